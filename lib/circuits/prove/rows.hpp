// A word as its last adder receives it, and the proof that two such words are equal.
#pragma once

#include <array>
#include <vector>

#include "circuits/prove/prover.hpp"

namespace boolmatch::prove {

/// The sum of two rows of bits and a carry, without the last carry. Low columns come first.
struct Rows {
  Signal carry;
  std::vector<std::array<Signal, 2>> columns{};
  /// The bits of the word below these columns, which need no adding.
  std::vector<Signal> low{};

  std::size_t width() const { return low.size() + columns.size(); }
  /// Each bit with its place in the word.
  std::vector<std::pair<Signal, std::size_t>> addends() const {
    std::vector<std::pair<Signal, std::size_t>> all = {{carry, low.size()}};
    for (std::size_t at = 0; at < low.size(); ++at) all.emplace_back(low[at], at);
    for (std::size_t at = 0; at < columns.size(); ++at) {
      for (const Signal bit : columns[at]) all.emplace_back(bit, low.size() + at);
    }
    return all;
  }
};

/// The coefficients of a polynomial have so many bits.
inline constexpr std::size_t widest_word = 128;

/// Whether two words of one width are equal under all inputs. False says nothing.
bool proves_same_sum(const Circuit& circuit, const std::array<Rows, 2>& sums, const Quota& quota,
                     Budget& budget);

}  // namespace boolmatch::prove
