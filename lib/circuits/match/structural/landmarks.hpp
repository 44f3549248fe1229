// The nodes of g, found by their values on a few patterns or by the inputs that they read. A gate
// of f that takes the same values under some wiring probably is that node.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "circuits/match/structural/layout.hpp"

namespace boolmatch::wide {

inline constexpr std::size_t trace_lanes = 256;

/// One node's values in the patterns, or a set of inputs folded into as many bits.
struct alignas(32) Trace : std::array<Word, trace_lanes / 64> {
  template <class Operation>
  Trace with(const Trace& other, Operation operation) const {
    Trace result;
    for (std::size_t w = 0; w < size(); ++w) result[w] = operation((*this)[w], other[w]);
    return result;
  }
  Trace operator&(const Trace& other) const { return with(other, std::bit_and()); }
  Trace operator|(const Trace& other) const { return with(other, std::bit_or()); }
  Trace negated_if(bool condition) const {
    return with(*this, [&](Word word, Word) { return word ^ all_if(condition); });
  }
  bool any() const { return ((*this)[0] | (*this)[1] | (*this)[2] | (*this)[3]) != 0; }
  bool first() const { return (front() & 1) != 0; }
  std::size_t count() const {
    std::size_t ones = 0;
    for (const Word word : *this) ones += static_cast<std::size_t>(std::popcount(word));
    return ones;
  }
  /// How often it takes its rarer value.
  std::size_t minority() const { return std::min(count(), trace_lanes - count()); }
  /// With fewer lanes of one value, two traces could agree by chance.
  bool telling() const { return minority() >= 2; }
  std::uint64_t hash() const {
    std::uint64_t sum = 0;
    for (const Word word : *this) sum = (std::rotl(sum, 29) + word) * 0x9e3779b97f4a7c15;
    return sum;
  }
};

/// The set that holds just this input's node, or nothing for the constant.
inline Trace reach_of(Node input) {
  Trace reach{};
  if (input != 0) reach[input % trace_lanes / 64] = Word{1} << input % 64;
  return reach;
}

class Landmarks {
 public:
  struct Mark {
    std::uint64_t key = 0;
    /// 0 if there is none.
    Node node = 0;
    /// Of all nodes with this key, as if their first values were 0.
    std::uint8_t uses = 0;
    /// In eighths. A gate with few inputs has many look-alikes, and so says less.
    std::uint8_t weight = 0;
  };

  /// The last few `points` are among the patterns.
  Landmarks(const Net& g, const Layout& layout, std::span<const Assignment> points, Rng& random,
            Worker& worker);

  /// The patterns of an input or a constant.
  Trace trace(Signal driver) const { return inputs_[driver.node()].negated_if(driver.negated()); }
  const Mark& by_values(const Trace& values) const { return marks_[slot(key_of(values))]; }
  const Mark& by_reach(const Trace& reach) const { return marks_[slot(~reach.hash())]; }

 private:
  static std::uint64_t key_of(const Trace& values) {
    return values.negated_if(values.first()).hash();
  }
  std::size_t slot(std::uint64_t key) const {
    std::size_t at = key >> shift_;
    while (marks_[at].node != 0 && marks_[at].key != key) at = (at + 1) & (marks_.size() - 1);
    return at;
  }

  std::vector<Trace> inputs_;
  std::vector<Mark> marks_;
  unsigned shift_;
};

}  // namespace boolmatch::wide
