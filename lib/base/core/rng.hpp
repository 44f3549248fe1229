// SplitMix64 with its own distributions, so that a seed means the same with every standard library.
// Draw once per statement: compilers evaluate arguments in different orders.
#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <string_view>
#include <utility>
#include <vector>

namespace boolmatch {

class Rng {
 public:
  explicit Rng(std::uint64_t seed) : state_(seed) {}
  /// A stream of its own for each name.
  Rng(std::uint64_t seed, std::string_view name) : state_(seed) {
    for (const char letter : name) state_ = word() + static_cast<unsigned char>(letter);
  }

  std::uint64_t word() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }
  /// Each bit is 1 with probability 2^-rarity.
  std::uint64_t sparse(unsigned rarity) {
    std::uint64_t bits = ~std::uint64_t{0};
    for (unsigned k = 0; k < rarity; ++k) bits &= word();
    return bits;
  }
  /// From 0 to `bound - 1`. Needs `0 < bound <= 2^32`.
  unsigned below(std::size_t bound) { return static_cast<unsigned>((word() >> 32) * bound >> 32); }
  /// Both ends included.
  unsigned between(unsigned low, unsigned high) { return low + below(high - low + 1); }
  bool one_in(unsigned cases) { return below(cases) == 0; }
  bool coin() { return one_in(2); }

  template <class List>
  const auto& pick(const List& list) {
    return list[below(list.size())];
  }
  template <class List>
  void shuffle(List& list) {
    for (std::size_t i = list.size(); i > 1; --i) std::swap(list[i - 1], list[below(i)]);
  }
  std::vector<unsigned> permutation(unsigned size) {
    std::vector<unsigned> order(size);
    std::iota(order.begin(), order.end(), 0U);
    shuffle(order);
    return order;
  }

 private:
  std::uint64_t state_;
};

}  // namespace boolmatch
