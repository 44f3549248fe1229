// A table's top 16 bits are a cofactor over the four lowest inputs, and the least that they can be
// is looked up. Only the choices of the top inputs that reach it go on to the kernel, which tries
// all orders and phases of the other four. The way to the winner is then found with its help.
#include "tables/canon/smallest.hpp"

#include <algorithm>
#include <array>

#include "base/core/contract.hpp"
#include "base/kernels/kernels.hpp"
#include "boolmatch/canonical.hpp"
#include "tables/canon/small_forms.hpp"

namespace boolmatch {
namespace {

/// The counts of ones in the blocks of 2^open bits, each in its own block.
Word block_counts(Word table, unsigned open) {
  for (unsigned i = 0; i < open; ++i) {
    table = (table & ~literal_word[i]) + ((table & literal_word[i]) >> (1U << i));
  }
  return table;
}

/// Places the lowest `open` inputs, from the top one down, so that the table becomes `target`. The
/// blocks that the placed inputs cut it into keep their counts of ones from then on. Of several
/// ways, the first in this order is the one that callers have always been given.
bool reach(Word table, Word target, unsigned open, bool may_negate, CubeMap& map) {
  if (open == 0) return table == target;
  const unsigned top = open - 1;
  const Word wanted = block_counts(target, top);
  for (unsigned input = open; input-- > 0;) {
    Word moved = swap_in_word(table, input, top);
    std::swap(map.source[input], map.source[top]);
    for (unsigned phase = 0; phase < (may_negate ? 2 : 1); ++phase) {
      if (block_counts(moved, top) == wanted && reach(moved, target, top, may_negate, map)) {
        return true;
      }
      if (!may_negate) break;
      moved = flip_in_word(moved, top);
      map.origin ^= input_bit(map.source[top]);
    }
    std::swap(map.source[input], map.source[top]);
  }
  return false;
}

/// For 5 or 6 inputs.
class TopInputs {
 public:
  TopInputs(unsigned inputs, Equivalence equivalence)
      : inputs_(inputs),
        may_negate_(equivalence != Equivalence::p),
        of_cofactors_(may_negate_ ? Equivalence::np : Equivalence::p) {}

  /// Finds the least that the top 16 bits can be, and the sets of top inputs that reach it. Their
  /// order and phases only move the blocks, so each set is looked at once.
  void survey(Word table, unsigned open, unsigned below, InputSet chosen) {
    if (open > widest_looked_up) {
      for (unsigned input = 0; input < below; ++input) {
        survey(swap_in_word(table, input, open - 1), open - 1, input, chosen | input_bit(input));
      }
      return;
    }
    Word least = ~Word{0};
    for (unsigned block = 0; block < (may_negate_ ? 2 * (inputs_ - 4) : 1); ++block) {
      least = std::min(least, least_cofactor(table, block));
    }
    if (least < least_top_) promising_ = 0;
    if (least <= least_top_) promising_ |= Word{1} << chosen;
    least_top_ = std::min(least, least_top_);
  }

  /// Goes through the ways to place the inputs above the lowest four, in the order of `reach`.
  void place(Word table, unsigned open, unsigned path, InputSet chosen) {
    if (open == widest_looked_up) return keep_if_least(table, path);
    const unsigned top = open - 1;
    for (unsigned input = open; input-- > 0;) {
      // The place of an input that has gone to the top holds the one that was there.
      const InputSet with = chosen | input_bit(contains(chosen, input) ? open : input);
      if (top == widest_looked_up && ((promising_ >> with) & 1) == 0) continue;
      const Word moved = swap_in_word(table, input, top);
      place(moved, top, path << 4 | input << 1, with);
      if (may_negate_) place(flip_in_word(moved, top), top, path << 4 | input << 1 | 1, with);
    }
  }

  Smallest smallest() const {
    const auto least_under_four_inputs = kernels().least_under_four_inputs;
    const Placed* best = nullptr;
    Smallest result;
    for (const Placed* next = kept_.data(); next < kept_.data() + count_; ++next) {
      const auto same = [&](const Placed& earlier) { return earlier.table == next->table; };
      if (std::any_of(kept_.data(), next, same)) continue;
      const Word least = least_under_four_inputs(next->table, may_negate_);
      if (best != nullptr && least >= result.table) continue;
      best = next;
      result.table = least;
    }
    CubeMap& map = result.way.map;
    for (unsigned top = inputs_; top-- > widest_looked_up;) {
      const unsigned step = best->path >> (4 * (top - widest_looked_up));
      std::swap(map.source[(step >> 1) & 7], map.source[top]);
      map.origin ^= (step & 1) << map.source[top];
    }
    result.way.negated = best->path >> (4 * (inputs_ - widest_looked_up)) != 0;
    reach(best->table, result.table, widest_looked_up, may_negate_, map);
    return result;
  }

 private:
  struct Placed {
    Word table;
    /// Whether the output is negated, then four bits for each step: the input, and its phase.
    unsigned path;
  };

  Word least_cofactor(Word table, unsigned from_top) const {
    const Word cofactor = (table >> ((1U << inputs_) - 16 * (from_top + 1))) & 0xffff;
    return small_smallest_form(cofactor, widest_looked_up, of_cofactors_).form();
  }

  void keep_if_least(Word table, unsigned path) {
    Word start = least_cofactor(table, 0) << 16;
    if (start >> 16 != least_top_) return;
    // A cofactor that is 0 leaves every move open, so the next one reaches its least too.
    if (start == 0) start = least_cofactor(table, 1);
    if (start > least_start_) return;
    if (start < least_start_) count_ = 0;
    least_start_ = start;
    kept_[count_++] = {table, path};
  }

  const unsigned inputs_;
  const bool may_negate_;
  const Equivalence of_cofactors_;
  Word least_top_ = ~Word{0};
  /// A bit for each set of inputs.
  Word promising_ = 0;
  Word least_start_ = ~Word{0};
  /// Two polarities, and two phases for each of the two top inputs.
  std::array<Placed, std::size_t{2} * 12 * 10> kept_;
  std::size_t count_ = 0;
};

}  // namespace

Smallest smallest_of_four(Word table, unsigned inputs, Equivalence equivalence) {
  const bool may_negate = equivalence != Equivalence::p;
  Smallest best;
  for (const bool negated : {false, true}) {
    if (negated && equivalence != Equivalence::npn) break;
    const Word start = table ^ (all_if(negated) & used_bits(inputs));
    // The kernel would move the unused inputs too, so narrower tables try each target in turn.
    Smallest found{inputs < 4 ? 0 : kernels().least_under_four_inputs(start, may_negate),
                   {{}, negated}};
    if (negated && found.table >= best.table) break;
    while (!reach(start, found.table, inputs, may_negate, found.way.map)) ++found.table;
    if (!negated || found.table < best.table) best = found;
  }
  return best;
}

CanonicalForm smallest_form(const TruthTable& table, Equivalence equivalence) {
  const unsigned inputs = table.inputs();
  const Word word = table.words().front();
  if (inputs <= widest_looked_up) {
    return small_smallest_form(word, inputs, equivalence).unpacked(inputs);
  }
  require(inputs <= word_inputs, "smallest_form", "at most 6 inputs");
  TopInputs top(inputs, equivalence);
  const Word negated = word ^ used_bits(inputs);
  top.survey(word, inputs, inputs, 0);
  if (equivalence == Equivalence::npn) top.survey(negated, inputs, inputs, 0);
  top.place(word, inputs, 0, 0);
  if (equivalence == Equivalence::npn) top.place(negated, inputs, 1, 0);
  const Smallest found = top.smallest();
  return {TruthTable(inputs, found.table), transform_of(found.way, inputs)};
}

}  // namespace boolmatch
