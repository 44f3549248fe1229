// The sensitivity signatures in the form that the filters use: both sides from one pass, and
// domains as tables.
#pragma once

#include <array>
#include <string>

#include "boolmatch/signatures.hpp"

namespace boolmatch {

inline constexpr std::array<Side, 3> all_sides = {Side::one, Side::zero, Side::both};

/// The side that these points are on once the output is negated, if it is.
constexpr Side side_after(Side side, bool negated) {
  return !negated || side == Side::both ? side : side == Side::one ? Side::zero : Side::one;
}

/// The paper's superscript: "0", "1" or nothing.
constexpr const char* superscript(Side side) {
  return side == Side::zero ? "0" : side == Side::one ? "1" : "";
}

class SensitivityVectors {
 public:
  explicit SensitivityVectors(const TruthTable& f);
  const OrderedSensitivityVector& operator[](Side side) const {
    return vectors_[static_cast<std::size_t>(side)];
  }

 private:
  std::array<OrderedSensitivityVector, 3> vectors_;
};

/// "{3, 2x4, 1x3}": values in descending order, each with its count if that is more than 1.
std::string describe(const OrderedSensitivityVector& vector);

TruthTable domain_table(const TruthTable& f, unsigned k, Side side);

}  // namespace boolmatch
