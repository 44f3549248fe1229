// The paper's definitions, one point at a time. They use no kernel, so the theorems and the kernels
// can both be checked against them.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "boolmatch/signatures.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch::plain {

using Point = std::uint32_t;

inline constexpr std::array sides = {Side::both, Side::zero, Side::one};

/// The point y at which the wired f is read to compute g(x).
Point wired_point(const Transform& transform, Point x);
/// What `transform.apply(f)` must return.
Function apply(const Transform& transform, const Function& f);

class Sensitivities {
 public:
  /// `f` must outlive this.
  explicit Sensitivities(const TruthTable& f);

  unsigned inputs() const { return f_.inputs(); }
  /// s(f, x).
  unsigned local(Point x) const { return local_[x]; }
  /// s, s0 or s1.
  unsigned maximum(Side side) const;
  /// The average sensitivity times the side's number of points.
  std::uint64_t sum(Side side) const;
  /// OSV, OSV0 or OSV1, in descending order.
  std::vector<std::uint8_t> ordered(Side side) const;

  /// Whether x lies in the K-sensitivity domain, and so is a vertex of the K-sensitivity graph.
  bool in_domain(Point x, unsigned k, Side side) const {
    return local_[x] == k && on_side(x, side);
  }
  std::vector<Point> domain(unsigned k, Side side) const;
  /// |E| of the K-sensitivity graph.
  std::uint64_t edges(unsigned k, Side side) const;
  /// AH of the K-sensitivity domain, times its number of unordered pairs.
  std::uint64_t hamming_sum(unsigned k, Side side) const;

 private:
  bool on_side(Point x, Side side) const {
    return side == Side::both || f_[x] == (side == Side::one);
  }

  const TruthTable& f_;
  std::vector<std::uint8_t> local_;
};

}  // namespace boolmatch::plain
