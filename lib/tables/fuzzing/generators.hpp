// Seeded functions of the kinds that reach a matcher's deep search, for any width from 0 to 24.
#pragma once

#include <span>
#include <string_view>

#include "base/core/rng.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch::fuzz {

struct Family {
  std::string_view name;
  TruthTable (*make)(unsigned inputs, Rng& rng);
};

/// Functions with one output. Their structure lies in plain order: scramble it with a transform.
std::span<const Family> families();
/// Throws std::invalid_argument for an unknown name.
const Family& family(std::string_view name);

struct MultiOutputFamily {
  std::string_view name;
  Function (*make)(unsigned inputs, unsigned outputs, Rng& rng);
};

std::span<const MultiOutputFamily> multi_output_families();

/// Uniform over the transforms that the equivalence allows.
Transform random_transform(Equivalence equivalence, unsigned inputs, unsigned outputs, Rng& rng);

/// A small change that tends to keep cheap signatures. It may happen to be equivalent.
TruthTable near_miss(const TruthTable& f, Rng& rng);
Function near_miss(const Function& f, Rng& rng);

}  // namespace boolmatch::fuzz
