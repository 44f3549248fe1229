// The group of transforms that leave a function unchanged.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "boolmatch/function.hpp"
#include "boolmatch/limits.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch {

struct Symmetries {
  /// In decimal, since it can pass 64 bits.
  std::string order;
  /// They generate the group. Empty for a group of order 1.
  std::vector<Transform> generators;
  /// Sets of inputs, any two of which can trade places while no other pin changes. Two whose
  /// `negated` differ must both be negated as they trade.
  std::vector<std::vector<Wire>> swappable;
};

/// Empty when a limit is reached.
BOOLMATCH_API std::optional<Symmetries> symmetries(const Function& function,
                                                   Equivalence equivalence = Equivalence::npn,
                                                   const Limits& limits = {});

}  // namespace boolmatch
