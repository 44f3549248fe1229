// Augmenting paths on rows of bits. The searches ask at every step, so it allocates nothing.
#include "tables/dontcare/output_pairs.hpp"

#include <algorithm>
#include <array>

namespace boolmatch::dontcare {

bool OutputPairs::place(unsigned output, std::vector<Wire>& owners, Word* free,
                        Word* unvisited) const {
  const Word* plain = row(output, false);
  const Word* negated = row(output, true);
  for (Word* wanted : {free, unvisited}) {
    for (std::size_t w = 0; w < words_; ++w) {
      while (const Word open = (plain[w] | negated[w]) & wanted[w]) {
        const Word bit = open & -open;
        const std::size_t partner = 64 * w + std::countr_zero(bit);
        wanted[w] ^= bit;
        if (wanted != free && !place(owners[partner].pin, owners, free, unvisited)) continue;
        owners[partner] = {static_cast<std::uint16_t>(output), (plain[w] & bit) == 0};
        return true;
      }
    }
  }
  return false;
}

bool OutputPairs::pair_off(std::vector<Wire>& owners) const {
  owners.resize(outputs_);
  std::array<Word, max_outputs / 64> free;
  std::array<Word, max_outputs / 64> unvisited;
  std::fill_n(free.begin(), words_, ~Word{0});
  for (unsigned output = 0; output < outputs_; ++output) {
    std::fill_n(unvisited.begin(), words_, ~Word{0});
    if (!place(output, owners, free.data(), unvisited.data())) return false;
  }
  return true;
}

}  // namespace boolmatch::dontcare
