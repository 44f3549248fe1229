// Exact canonical forms: two functions are equivalent just when their forms are equal.
#pragma once

#include <optional>

#include "boolmatch/function.hpp"
#include "boolmatch/limits.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch {

/// Forms are safe to store as keys: within a version they are the same on every CPU and in every
/// release.
inline constexpr unsigned canonical_form_version = 1;

struct CanonicalForm {
  Function form;
  /// Wires `form` so that it computes the function that was given.
  Transform transform;
};

/// Allocates nothing for one output of up to 6 inputs.
BOOLMATCH_API CanonicalForm canonical_form(const Function& function,
                                           Equivalence equivalence = Equivalence::npn);
/// Empty when a limit is reached.
BOOLMATCH_API std::optional<CanonicalForm> canonical_form(const Function& function,
                                                          Equivalence equivalence,
                                                          const Limits& limits);

/// The numerically smallest table of the class, which is what kitty and CIRCT store. Needs at most
/// 6 inputs. Slower than `canonical_form`, and a different representative.
BOOLMATCH_API CanonicalForm smallest_form(const TruthTable& table,
                                          Equivalence equivalence = Equivalence::npn);

}  // namespace boolmatch
