#include "tables/theorems/definitions.hpp"

#include <algorithm>
#include <bit>

namespace boolmatch::plain {

Point wired_point(const Transform& transform, Point x) {
  Point y = 0;
  for (unsigned i = 0; const Wire wire : transform.in()) {
    y |= ((x >> wire.pin & 1) ^ Point{wire.negated}) << i++;
  }
  return y;
}

Function apply(const Transform& transform, const Function& f) {
  std::vector<TruthTable> g(f.outputs(), TruthTable(f.inputs()));
  for (Point x = 0; x < f[0].size(); ++x) {
    const Point y = wired_point(transform, x);
    for (unsigned j = 0; const Wire wire : transform.out()) {
      g[j++].set(x, f[wire.pin][y] != wire.negated);
    }
  }
  return Function(std::move(g));
}

Sensitivities::Sensitivities(const TruthTable& f) : f_(f), local_(f.size()) {
  for (Point x = 0; x < local_.size(); ++x) {
    for (unsigned i = 0; i < f.inputs(); ++i) local_[x] += f[x] != f[x ^ 1U << i];
  }
}

unsigned Sensitivities::maximum(Side side) const {
  unsigned largest = 0;
  for (Point x = 0; x < local_.size(); ++x) {
    if (on_side(x, side)) largest = std::max(largest, local(x));
  }
  return largest;
}

std::uint64_t Sensitivities::sum(Side side) const {
  std::uint64_t total = 0;
  for (Point x = 0; x < local_.size(); ++x) total += on_side(x, side) ? local(x) : 0;
  return total;
}

std::vector<std::uint8_t> Sensitivities::ordered(Side side) const {
  std::vector<std::uint8_t> values;
  values.reserve(local_.size());
  for (Point x = 0; x < local_.size(); ++x) {
    if (on_side(x, side)) values.push_back(local_[x]);
  }
  std::ranges::sort(values, std::greater());
  return values;
}

std::vector<Point> Sensitivities::domain(unsigned k, Side side) const {
  std::vector<Point> points;
  for (Point x = 0; x < local_.size(); ++x) {
    if (in_domain(x, k, side)) points.push_back(x);
  }
  return points;
}

std::uint64_t Sensitivities::edges(unsigned k, Side side) const {
  std::uint64_t ends = 0;
  for (Point x = 0; x < local_.size(); ++x) {
    if (!in_domain(x, k, side)) continue;
    for (unsigned i = 0; i < f_.inputs(); ++i) ends += in_domain(x ^ 1U << i, k, side);
  }
  return ends / 2;
}

std::uint64_t Sensitivities::hamming_sum(unsigned k, Side side) const {
  constexpr std::size_t most_points_paired = 256;
  const std::vector<Point> points = domain(k, side);
  std::uint64_t total = 0;
  if (points.size() <= most_points_paired) {
    for (std::size_t a = 0; a < points.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) total += std::popcount(points[a] ^ points[b]);
    }
    return total;
  }
  // The same sum, taken input by input: a pair differs in x_i if just one of the two has it set.
  for (unsigned i = 0; i < f_.inputs(); ++i) {
    const std::uint64_t set = std::ranges::count_if(points, [i](Point x) { return x >> i & 1; });
    total += set * (points.size() - set);
  }
  return total;
}

}  // namespace boolmatch::plain
