// The numerically smallest table of a class, by branch and bound. Inputs are placed from the top
// one down; the blocks that they cut the table into keep their counts of ones from then on, so
// packing each block's ones at its low end bounds what can still be reached.
#include <algorithm>
#include <array>
#include <bit>

#include "boolmatch/canonical.hpp"
#include "canon/canonizer.hpp"
#include "core/contract.hpp"

namespace boolmatch {
namespace {

class SmallestSearch {
 public:
  SmallestSearch(unsigned inputs, bool may_negate) : inputs_(inputs), may_negate_(may_negate) {}

  /// The lowest `open` inputs are still to be placed.
  void place(Word table, const Relabelling& relabelling, unsigned open) {
    if (found_ && lower_bound(table, open) >= smallest_) return;
    if (open == 0) {
      found_ = true;
      smallest_ = table;
      relabelling_ = relabelling;
      return;
    }
    const unsigned top = open - 1;
    std::array<Word, 2 * word_inputs> tried{};
    auto tried_end = tried.begin();
    for (unsigned input = open; input-- > 0;) {
      Word moved = swap_in_word(table, input, top);
      Relabelling next = relabelling;
      std::swap(next.map.source[input], next.map.source[top]);
      for (unsigned phase = 0; phase < (may_negate_ ? 2 : 1); ++phase) {
        if (std::find(tried.begin(), tried_end, moved) == tried_end) {
          *tried_end++ = moved;
          place(moved, next, top);
        }
        moved = flip_in_word(moved, top);
        next.map.origin ^= input_bit(next.map.source[top]);
      }
    }
  }

  CanonicalForm result() const {
    return {TruthTable(inputs_, smallest_), transform_of(relabelling_, inputs_)};
  }

 private:
  /// Stops at the first block that settles the comparison with the smallest table so far.
  Word lower_bound(Word table, unsigned open) const {
    Word bound = 0;
    for (unsigned shift = 1U << inputs_; shift > 0;) {
      shift -= 1U << open;
      const int ones = std::popcount((table >> shift) & used_bits(open));
      bound |= (ones == 0 ? 0 : ~Word{0} >> (64 - ones)) << shift;
      if (bound >> shift != smallest_ >> shift) break;
    }
    return bound;
  }

  unsigned inputs_;
  bool may_negate_;
  bool found_ = false;
  Word smallest_ = 0;
  Relabelling relabelling_;
};

}  // namespace

CanonicalForm smallest_form(const TruthTable& table, Equivalence equivalence) {
  const unsigned inputs = table.inputs();
  require(inputs <= word_inputs, "smallest_form", "at most 6 inputs");
  SmallestSearch search(inputs, equivalence != Equivalence::p);
  const Word word = table.words().front();
  search.place(word, {}, inputs);
  if (equivalence == Equivalence::npn) search.place(word ^ used_bits(inputs), {{}, true}, inputs);
  return search.result();
}

}  // namespace boolmatch
