#include "tables/dontcare/bounds.hpp"

#include <bit>

#include "base/core/access.hpp"
#include "base/kernels/kernels.hpp"

namespace boolmatch::dontcare {

Known known_points(const TruthTable& value, const TruthTable* care) {
  return care == nullptr ? Known{~value, value} : Known{~value & *care, value & *care};
}

bool InputBounds::meets(const InputBounds& other, bool input_negated, bool output_negated) const {
  for (unsigned entry = 0; entry < low.size(); ++entry) {
    const unsigned theirs = entry_after(entry, input_negated, output_negated);
    if (low[entry] > other.high[theirs] || other.low[theirs] > high[entry]) return false;
  }
  return true;
}

InputBounds input_bounds(const Known& known, unsigned input) {
  const unsigned inputs = known[0].inputs();
  const TruthTable lower_half = ~TruthTable::variable(inputs, input);
  const auto count = [](const TruthTable& t) { return static_cast<std::uint32_t>(t.count_ones()); };
  // Both are seen from the end of each edge where the input is 0.
  Known here;
  Known there;
  InputBounds bounds;
  const auto edges = static_cast<std::uint32_t>(known[0].size() / 2);
  for (unsigned v = 0; v < 2; ++v) {
    here[v] = known[v] & lower_half;
    there[v] = pulled_back(known[v], CubeMap::translation(input_bit(input))) & lower_half;
    bounds.high[5 - v] = edges - (bounds.low[4 + v] = count(here[v]));
    bounds.high[7 - v] = edges - (bounds.low[6 + v] = count(there[v]));
  }
  for (unsigned entry = 0; entry < 4; ++entry) {
    bounds.low[entry] = count(here[entry / 2] & there[entry % 2]);
  }
  // An edge may be (a, b) unless one end surely has the other value.
  for (unsigned entry = 0; entry < 4; ++entry) {
    bounds.high[entry] =
        edges + bounds.low[3 - entry] - bounds.low[5 - entry / 2] - bounds.low[7 - entry % 2];
  }
  return bounds;
}

void count_blocks(std::span<const Word> table, unsigned block_inputs, std::vector<Word>& counts) {
  const std::size_t words = word_count(block_inputs);
  counts.resize(table.size() / words);
  for (std::size_t b = 0; b < counts.size(); ++b) {
    counts[b] = block_inputs > word_inputs ? kernels().count_ones(&table[b * words], block_inputs)
                                           : count_in_word(table[b], block_inputs);
  }
}

bool blocks_fit(std::span<const Word> ones, std::span<const Word> zeros, unsigned block_inputs,
                bool crossed) {
  const BlockTest test(block_inputs);
  const bool in_word = block_inputs < word_inputs;
  for (std::size_t w = 0; w < ones.size(); ++w) {
    const Word other = !crossed  ? zeros[w]
                       : in_word ? flip_in_word(zeros[w], block_inputs)
                                 : zeros[w ^ 1];
    if ((block_inputs == 0 ? ones[w] & other : (ones[w] + other + test.bias) & test.overflow) !=
        0) {
      return false;
    }
  }
  return true;
}

std::vector<PointBounds> point_bounds(const Known& known) {
  std::vector<std::uint16_t> values(known[0].size());
  for (std::size_t x = 0; x < values.size(); ++x) {
    values[x] = static_cast<std::uint16_t>((known[0][x] ? 1 : 0) | (known[1][x] ? 0x100 : 0));
  }
  std::vector<PointBounds> points(values.begin(), values.end());
  for (std::size_t step = 1; step < values.size(); step *= 2) {
    for (std::size_t base = 0; base < values.size(); base += 2 * step) {
      for (std::size_t x = base; x < base + step; ++x) {
        points[x] += PointBounds{values[x + step]} << 16;
        points[x + step] += PointBounds{values[x]} << 16;
      }
    }
  }
  return points;
}

}  // namespace boolmatch::dontcare
