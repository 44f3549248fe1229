// Symmetric inputs, and the higher-order symmetry between whole classes of them (Huang et al.,
// 2013), which phase 4 of the paper uses.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/kernels/cube_map.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch {

/// Inputs in ascending order. `negated` marks those that swap with the first only if both are
/// negated.
using SymmetryClass = std::vector<Wire>;

/// Every input is in one class. `swap_keeps(i, j, negated)` tests one swap.
template <class Test>
std::vector<SymmetryClass> symmetry_classes(unsigned inputs, bool may_negate,
                                            const Test& swap_keeps) {
  std::vector<SymmetryClass> classes;
  for (unsigned input = 0; input < inputs; ++input) {
    Wire member{static_cast<std::uint16_t>(input), false};
    const auto home = std::ranges::find_if(classes, [&](const SymmetryClass& known) {
      if (swap_keeps(known.front().pin, input, false)) return true;
      member.negated = may_negate && swap_keeps(known.front().pin, input, true);
      return member.negated;
    });
    (home != classes.end() ? *home : classes.emplace_back()).push_back(member);
  }
  return classes;
}

/// A swap must keep each of the tables.
std::vector<SymmetryClass> symmetry_classes(std::span<const TruthTable> tables, bool may_negate);

/// The negation that changes f's phase in a class as a whole: of all its inputs, or of one if only
/// their XOR matters.
InputSet class_negation(const TruthTable& f, const SymmetryClass& inputs);

/// Exchanges two classes of one size, input by input.
CubeMap class_exchange(const SymmetryClass& a, const SymmetryClass& b);

/// Whether some exchange of the two classes, in any phase of each, keeps f.
bool interchangeable(const TruthTable& f, const SymmetryClass& a, const SymmetryClass& b);

}  // namespace boolmatch
