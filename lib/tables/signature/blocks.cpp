// Block sensitivity and certificate complexity, for 64 points at a time. Both are read off one
// array: for each set B of inputs, the points at which flipping all of B changes f.
#include <algorithm>
#include <bit>

#include "base/core/contract.hpp"
#include "boolmatch/signatures.hpp"

namespace boolmatch {
namespace {

using Points = std::uint64_t;
/// One entry for each set of inputs.
using BySet = std::vector<Points>;

BySet sensitive_blocks(const TruthTable& f, std::size_t word) {
  static constexpr std::array<Points, 6> input_is_0 = {0x5555555555555555, 0x3333333333333333,
                                                       0x0f0f0f0f0f0f0f0f, 0x00ff00ff00ff00ff,
                                                       0x0000ffff0000ffff, 0x00000000ffffffff};
  BySet flipped(f.size());
  for (std::size_t block = 0; block < flipped.size(); ++block) {
    if (block % 64 == 0) {
      flipped[block] = f.words()[word ^ (block / 64)];
      continue;
    }
    const int input = std::countr_zero(block);
    const Points rest = flipped[block & (block - 1)];
    const Points low = input_is_0[input];
    flipped[block] = (rest & low) << (1 << input) | (rest >> (1 << input) & low);
  }
  for (Points& points : flipped) points ^= f.words()[word];
  return flipped;
}

/// From the points where k disjoint sensitive blocks fit in each set, those where k + 1 do.
BySet pack_one_more(const BySet& blocks, const BySet& packed) {
  BySet more(blocks.size());
  for (std::size_t set = 1; set < blocks.size(); ++set) {
    // The set's lowest input is in no block, or in one that takes `part` of the rest too.
    const std::size_t rest = set & (set - 1);
    Points points = more[rest] | (blocks[set ^ rest] & packed[rest]);
    for (std::size_t part = rest; part != 0; part = (part - 1) & rest) {
      points |= blocks[set ^ rest ^ part] & packed[rest ^ part];
    }
    more[set] = points;
  }
  return more;
}

void count_in(Points points, std::size_t word, std::vector<std::uint8_t>& counts) {
  for (; points != 0; points &= points - 1) ++counts[64 * word + std::countr_zero(points)];
}

OrderedSensitivityVector histogram(const TruthTable& f, const std::vector<std::uint8_t>& values,
                                   Side side) {
  OrderedSensitivityVector vector;
  for (std::size_t x = 0; x < values.size(); ++x) {
    if (side == Side::both || f[x] == (side == Side::one)) ++vector.count[values[x]];
  }
  return vector;
}

}  // namespace

std::vector<std::uint8_t> block_sensitivities(const TruthTable& f) {
  require(f.inputs() <= max_block_inputs, "block sensitivity", "at most 12 inputs");
  std::vector<std::uint8_t> values(f.size());
  for (std::size_t word = 0; word < f.words().size(); ++word) {
    const BySet blocks = sensitive_blocks(f, word);
    for (BySet packed(f.size(), ~Points{0}); packed.back() != 0;) {
      packed = pack_one_more(blocks, packed);
      count_in(packed.back(), word, values);
    }
  }
  return values;
}

// Inputs outside a certificate are a set that holds no sensitive block.
std::vector<std::uint8_t> certificate_complexities(const TruthTable& f) {
  require(f.inputs() <= max_block_inputs, "certificate complexity", "at most 12 inputs");
  std::vector<std::uint8_t> values(f.size());
  for (std::size_t word = 0; word < f.words().size(); ++word) {
    BySet holds_block = sensitive_blocks(f, word);
    for (std::size_t input = 1; input < f.size(); input *= 2) {
      for (std::size_t set = input; set < f.size(); set = (set + 1) | input) {
        holds_block[set] |= holds_block[set ^ input];
      }
    }
    std::array<Points, max_block_inputs + 1> all_of_size_do;
    all_of_size_do.fill(~Points{0});
    for (std::size_t set = 0; set < f.size(); ++set) {
      all_of_size_do[std::popcount(set)] &= holds_block[set];
    }
    for (unsigned size = 1; size <= f.inputs(); ++size)
      count_in(all_of_size_do[size], word, values);
  }
  return values;
}

OrderedSensitivityVector ordered_block_sensitivity_vector(const TruthTable& f, Side side) {
  return histogram(f, block_sensitivities(f), side);
}

OrderedSensitivityVector ordered_certificate_vector(const TruthTable& f, Side side) {
  return histogram(f, certificate_complexities(f), side);
}

}  // namespace boolmatch
