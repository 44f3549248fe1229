// Which outputs of one function may still be which of the other, and in what polarity. Their order
// is never searched: they only have to keep a perfect matching.
#pragma once

#include <bit>
#include <optional>
#include <span>
#include <vector>

#include "base/kernels/words.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch::dontcare {

class OutputPairs {
 public:
  /// No pair yet.
  explicit OutputPairs(unsigned outputs)
      : outputs_(outputs), words_((outputs + 63) / 64), bits_(2 * words_ * outputs) {}

  unsigned outputs() const { return outputs_; }
  std::size_t words() const { return words_; }
  /// A bit for each partner of the output.
  Word* row(unsigned output, bool negated) { return &bits_[(2 * output + negated) * words_]; }
  const Word* row(unsigned output, bool negated) const {
    return &bits_[(2 * output + negated) * words_];
  }
  void add(unsigned output, unsigned partner, bool negated) {
    row(output, negated)[partner / 64] |= Word{1} << partner % 64;
  }

  /// Drops each pair that `keep(output, partner, negated)` refuses. Stops, with false, at an output
  /// that has no partner left.
  template <class Keep>
  bool narrow(const Keep& keep) {
    for (unsigned output = 0; output < outputs_; ++output) {
      Word left = 0;
      for (const bool negated : {false, true}) {
        Word* partners = row(output, negated);
        for (std::size_t w = 0; w < words_; ++w) {
          for (Word rest = partners[w]; rest != 0; rest &= rest - 1) {
            const unsigned bit = std::countr_zero(rest);
            if (!keep(output, 64 * w + bit, negated)) partners[w] ^= Word{1} << bit;
          }
          left |= partners[w];
        }
      }
      if (left == 0) return false;
    }
    return true;
  }

  /// Whether each output can have a partner of its own. If so, `owners` has the output for each
  /// partner, as a transform lists them.
  bool pair_off(std::vector<Wire>& owners) const;

 private:
  bool place(unsigned output, std::vector<Wire>& owners, Word* free, Word* unvisited) const;

  unsigned outputs_;
  std::size_t words_;
  std::vector<Word> bits_;
};

}  // namespace boolmatch::dontcare
