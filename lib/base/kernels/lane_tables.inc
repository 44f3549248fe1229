// Several small tables at once, one in each lane. Where a single table would take a branch that
// depends on its bits, the lanes all make the same move under a mask.

using Lanes = hn::Vec<WideTag>;
constexpr std::size_t table_lanes = lanes_of<WideTag>;

HWY_INLINE Lanes in_all_lanes(Word value) { return hn::Set(WideTag(), value); }
HWY_INLINE Lanes where_less(Lanes a, Lanes b) { return hn::VecFromMask(WideTag(), hn::Lt(a, b)); }
HWY_INLINE Lanes where_equal(Lanes a, Lanes b) { return hn::VecFromMask(WideTag(), hn::Eq(a, b)); }
HWY_INLINE Lanes where_zero(Lanes a) { return where_equal(a, in_all_lanes(0)); }
HWY_INLINE Lanes negated_where(Lanes mask, Lanes a) { return hn::Sub(hn::Xor(a, mask), mask); }

/// A flip or a swap, as the pairs of points that it exchanges (a "delta swap"): the `bits` of word
/// `near`, and the bits `distance` above them in word `far`. Both words then step through the table
/// by the numbers that have no bit of theirs.
struct Exchange {
  std::size_t near;
  std::size_t far;
  int distance;
  Word bits;

  static HWY_INLINE Exchange flip(unsigned i) {
    if (i < word_inputs) return {0, 0, 1 << i, ~literal_word[i]};
    return {0, words_in(i), 0, ~Word{0}};
  }

  static HWY_INLINE Exchange swap(unsigned low, unsigned high) {
    if (low >= word_inputs) return {words_in(low), words_in(high), 0, ~Word{0}};
    if (high >= word_inputs) return {words_in(high), 0, 1 << low, ~literal_word[low]};
    return {0, 0, (1 << high) - (1 << low), literal_word[low] & ~literal_word[high]};
  }

  HWY_INLINE std::size_t after(std::size_t w) const {
    return ((w | near | far) + 1) & ~(near | far);
  }
};

/// Vector w holds word w of each table. `Inputs` is 0 where the width is only known at run time.
template <unsigned Inputs>
class LaneTables {
 public:
  /// Lanes past `count` repeat the last table.
  HWY_INLINE LaneTables(const Word* tables, std::size_t count, unsigned inputs) : inputs_(inputs) {
    alignas(64) Word cells[most_words][table_lanes];
    for (std::size_t lane = 0; lane < table_lanes; ++lane) {
      const Word* table = tables + std::min(lane, count - 1) * words();
      for (std::size_t w = 0; w < words(); ++w) cells[w][lane] = table[w];
    }
    for (std::size_t w = 0; w < words(); ++w) rows_[w] = hn::Load(WideTag(), cells[w]);
    for (unsigned i = this->inputs(); i < word_inputs; ++i) {
      rows_[0] = hn::Or(rows_[0], hn::ShiftLeftSame(rows_[0], 1 << i));
    }
  }

  HWY_INLINE void store(Word* tables, std::size_t count) const {
    alignas(64) Word cells[most_words][table_lanes];
    for (std::size_t w = 0; w < words(); ++w) hn::Store(rows_[w], WideTag(), cells[w]);
    for (std::size_t lane = 0; lane < count; ++lane) {
      for (std::size_t w = 0; w < words(); ++w) *tables++ = cells[w][lane];
    }
  }

  HWY_INLINE unsigned inputs() const { return Inputs != 0 ? Inputs : inputs_; }

  HWY_INLINE Lanes ones() const {
    Lanes sum = in_all_lanes(0);
    for (std::size_t w = 0; w < words(); ++w) sum = hn::Add(sum, hn::PopulationCount(rows_[w]));
    return sum;
  }

  /// Counts the ones among the near points, and the pairs that differ.
  HWY_INLINE void count(const Exchange& move, Lanes& ones, Lanes& unequal) const {
    ones = unequal = in_all_lanes(0);
    for (std::size_t w = 0; w < words(); w = move.after(w)) {
      const Lanes near = hn::And(rows_[w + move.near], in_all_lanes(move.bits));
      ones = hn::Add(ones, hn::PopulationCount(near));
      unequal = hn::Add(unequal, hn::PopulationCount(change(move, w)));
    }
  }

  HWY_INLINE Lanes kept_by(const Exchange& move) const {
    Lanes changed = in_all_lanes(0);
    for (std::size_t w = 0; w < words(); w = move.after(w))
      changed = hn::Or(changed, change(move, w));
    return where_zero(changed);
  }

  /// The lanes where the first bit that the move changes is 1.
  HWY_INLINE Lanes lowered_by(const Exchange& move) const {
    Lanes kept = in_all_lanes(~Word{0});
    Lanes first_was_one = in_all_lanes(0);
    for (std::size_t w = 0; w < words(); w = move.after(w)) {
      const Lanes changed = change(move, w);
      const Lanes first = hn::And(hn::And(changed, hn::Sub(in_all_lanes(0), changed)), kept);
      const Lanes earlier =
          hn::Xor(rows_[w + move.near], in_all_lanes(all_if(move.near > move.far)));
      first_was_one = hn::Or(first_was_one, hn::And(first, earlier));
      kept = hn::And(kept, where_zero(changed));
    }
    return hn::Not(where_zero(first_was_one));
  }

  HWY_INLINE void apply(const Exchange& move, Lanes mask) {
    // For a word or two, the test would cost more in missed branches than it saves.
    if (Inputs == 0 && is_zero(WideTag(), mask)) return;
    if (move.near == move.far) {
      for (std::size_t w = 0; w < words(); ++w) {
        const Lanes changed = hn::And(change(move, w), mask);
        rows_[w] = hn::Xor(hn::Xor(rows_[w], changed), hn::ShiftLeftSame(changed, move.distance));
      }
      return;
    }
    for (std::size_t w = 0; w < words(); w = move.after(w)) {
      const Lanes changed = hn::And(change(move, w), mask);
      rows_[w + move.near] = hn::Xor(rows_[w + move.near], changed);
      rows_[w + move.far] = hn::Xor(rows_[w + move.far], hn::ShiftLeftSame(changed, move.distance));
    }
  }

  HWY_INLINE void negate(Lanes mask) {
    for (std::size_t w = 0; w < words(); ++w) rows_[w] = hn::Xor(rows_[w], mask);
  }

 private:
  static constexpr std::size_t most_words = words_in(Inputs != 0 ? Inputs : widest_in_lanes);

  HWY_INLINE Lanes change(const Exchange& move, std::size_t w) const {
    const Lanes far = hn::ShiftRightSame(rows_[w + move.far], move.distance);
    return hn::And(hn::Xor(rows_[w + move.near], far), in_all_lanes(move.bits));
  }

  HWY_INLINE std::size_t words() const { return words_in(inputs()); }

  Lanes rows_[most_words];
  const unsigned inputs_;
};

/// The least of the words under all orders of their lowest `Inputs` inputs. Each choice of the top
/// input is a chain of its own, so that the CPU can run them side by side.
template <unsigned Inputs>
HWY_INLINE Lanes least_under_orders(Lanes words) {
  if constexpr (Inputs == 1) {
    return words;
  } else {
    Lanes least = least_under_orders<Inputs - 1>(words);
    UNROLLED(3)
    for (unsigned low = 0; low < Inputs - 1; ++low) {
      const Exchange move = Exchange::swap(low, Inputs - 1);
      const Lanes change = hn::And(hn::Xor(words, hn::ShiftRightSame(words, move.distance)),
                                   in_all_lanes(move.bits));
      const Lanes moved = hn::Xor(hn::Xor(words, change), hn::ShiftLeftSame(change, move.distance));
      least = hn::Min(least, least_under_orders<Inputs - 1>(moved));
    }
    return least;
  }
}

/// The 16 phases lie across the lanes.
Word least_under_four_inputs(Word table, bool negate_inputs) {
  const WideTag tag;
  Lanes least = in_all_lanes(table);
  for (std::size_t first = 0; first < (negate_inputs ? 16 : 1); first += table_lanes) {
    const Lanes phases = hn::And(hn::Iota(tag, first), in_all_lanes(all_if(negate_inputs)));
    Lanes moved = in_all_lanes(table);
    UNROLLED(4)
    for (unsigned i = 0; i < 4; ++i) {
      moved = hn::IfThenElse(hn::TestBit(phases, in_all_lanes(input_bit(i))),
                             flipped_in_word(tag, moved, i), moved);
    }
    least = hn::Min(least, least_under_orders<4>(moved));
  }
  return hn::GetLane(hn::MinOfLanes(tag, least));
}
