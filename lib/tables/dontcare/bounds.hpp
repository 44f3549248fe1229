// With don't-cares, a count that the paper compares for equality is only known to lie in an
// interval: from the points that surely count to all that may. Two functions that share a filling
// have that filling's count in both their intervals, so intervals that do not meet rule a wiring
// out.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "base/kernels/cube_map.hpp"
#include "base/kernels/words.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch::dontcare {

/// The points of one output that are surely 0, and those that are surely 1.
using Known = std::array<TruthTable, 2>;

Known known_points(const TruthTable& value, const TruthTable* care);

/// What one input does. Entry 2a + b counts the edges with the value a where the input is 0 and b
/// where it is 1. Entry 4 + 2c + v counts the points with the value v where the input is c.
struct InputBounds {
  std::array<std::uint32_t, 8> low{};
  std::array<std::uint32_t, 8> high{};

  /// Where an entry goes when the input or the output is negated.
  static constexpr unsigned entry_after(unsigned entry, bool input_negated, bool output_negated) {
    if (entry >= 4) return entry ^ (input_negated ? 2 : 0) ^ (output_negated ? 1 : 0);
    const unsigned turned = input_negated ? (entry >> 1 | (entry & 1) << 1) : entry;
    return turned ^ (output_negated ? 3 : 0);
  }
  bool meets(const InputBounds& other, bool input_negated, bool output_negated) const;
};

InputBounds input_bounds(const Known& known, unsigned input);

/// The counts of a table's cofactors on its top inputs, which are blocks of 2^`block_inputs`
/// points. A block of a word or more has a word for its count; smaller ones have it in their own
/// bits.
void count_blocks(std::span<const Word> table, unsigned block_inputs, std::vector<Word>& counts);

template <class Words>
constexpr Words count_in_word(Words word, unsigned block_inputs) {
  for (unsigned i = 0; i < block_inputs; ++i) {
    word = (word & ~literal_word[i]) + ((word & literal_word[i]) >> (1U << i));
  }
  return word;
}

/// The ones of one side and the zeros of the other must fit in each block together. Their sum plus
/// `bias` reaches a bit of `overflow` just where they do not. Blocks of two points have no room for
/// that, and are not checked.
struct BlockTest {
  constexpr explicit BlockTest(unsigned block_inputs) {
    if (block_inputs < 2) return;
    const Word size = Word{1} << block_inputs;
    const Word every_block = block_inputs >= word_inputs ? 1 : ~Word{0} / used_bits(block_inputs);
    bias = (size - 1) * every_block;
    overflow = 2 * size * every_block;
  }
  Word bias = 0;
  Word overflow = 0;
};

/// Block b of the one is set against block b XOR 1 of the other if `crossed`.
bool blocks_fit(std::span<const Word> ones, std::span<const Word> zeros, unsigned block_inputs,
                bool crossed);

/// A point's value and its local sensitivity, as four bytes: whether it is surely 0, whether it is
/// surely 1, and how many of its neighbours are surely 0 and surely 1.
using PointBounds = std::uint32_t;

std::vector<PointBounds> point_bounds(const Known& known);

constexpr PointBounds complemented(PointBounds point) {
  return (point & 0x00ff00ff) << 8 | (point >> 8 & 0x00ff00ff);
}
/// What to add to the other side's bounds, so that `points_meet` can test the sum.
constexpr PointBounds as_obstacle(PointBounds point, unsigned inputs) {
  return complemented(point) + 0x7e7e + (0x7f - inputs) * 0x01010000;
}
constexpr bool points_meet(PointBounds point, PointBounds obstacle) {
  return ((point + obstacle) & 0x80808080) == 0;
}

/// For the theorem checker: each bound that prunes.
struct Bound {
  std::string_view name;
  std::string_view statement;
  /// Opens some points of f and of g, where `transform` wires f to g, and tells whether the bound
  /// still lets the transform pass.
  bool (*holds)(const TruthTable& f, const TruthTable& g, const Transform& transform);
};

std::span<const Bound> all_bounds();

}  // namespace boolmatch::dontcare
