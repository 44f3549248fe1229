// The pins of an operand by their kind, and those that have a namesake on the other side.
#pragma once

#include <string>
#include <vector>

#include "boolmatch/match.hpp"
#include "boolmatch/operand.hpp"

namespace boolmatch::comparing {

struct PinGroup {
  std::vector<std::string> names{};
  /// The names are the user's, and not x0, x1, ... for want of any.
  bool are_named = false;
  /// The number of the first in a wiring.
  unsigned first = 0;
};

struct PinGroups {
  PinGroup inputs{};
  PinGroup outputs{};
  PinGroup flops{};
};

PinGroups pin_groups(const Operand& operand);

/// The pairs of pins that the user named alike.
std::vector<Lock> namesakes(const PinGroup& f, const PinGroup& g);

}  // namespace boolmatch::comparing
