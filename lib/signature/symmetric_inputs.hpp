// Symmetric inputs, and the higher-order symmetry between whole classes of them (Huang et al.,
// 2013), which phase 4 of the paper uses.
#pragma once

#include <span>
#include <vector>

#include "boolmatch/transform.hpp"
#include "kernels/cube_map.hpp"

namespace boolmatch {

/// Inputs in ascending order. `negated` marks those that swap with the first only if both are
/// negated.
using SymmetryClass = std::vector<Wire>;

/// Every input is in one class. A swap must keep each of the tables.
std::vector<SymmetryClass> symmetry_classes(std::span<const TruthTable> tables, bool may_negate);

/// The negation that changes f's phase in a class as a whole: of all its inputs, or of one if only
/// their XOR matters.
InputSet class_negation(const TruthTable& f, const SymmetryClass& inputs);

/// Exchanges two classes of one size, input by input.
CubeMap class_exchange(const SymmetryClass& a, const SymmetryClass& b);

/// Whether some exchange of the two classes, in any phase of each, keeps f.
bool interchangeable(const TruthTable& f, const SymmetryClass& a, const SymmetryClass& b);

}  // namespace boolmatch
