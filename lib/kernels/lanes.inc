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

/// Vector w holds word w of each table.
class LaneTables {
 public:
  /// Lanes past `count` repeat the last table.
  HWY_INLINE LaneTables(const Word* tables, std::size_t count, unsigned inputs)
      : words_(words_in(inputs)) {
    for (std::size_t lane = 0; lane < table_lanes; ++lane) {
      const Word* table = tables + std::min(lane, count - 1) * words_;
      for (std::size_t w = 0; w < words_; ++w) cells_[w * table_lanes + lane] = table[w];
    }
    for (unsigned i = inputs; i < word_inputs; ++i) {
      set(0, hn::Or(get(0), hn::ShiftLeftSame(get(0), 1 << i)));
    }
  }

  HWY_INLINE void store(Word* tables, std::size_t count) const {
    for (std::size_t lane = 0; lane < count; ++lane) {
      for (std::size_t w = 0; w < words_; ++w) *tables++ = cells_[w * table_lanes + lane];
    }
  }

  HWY_INLINE Lanes get(std::size_t w) const {
    return hn::Load(WideTag(), cells_ + w * table_lanes);
  }

  HWY_INLINE Lanes ones() const {
    Lanes sum = in_all_lanes(0);
    for (std::size_t w = 0; w < words_; ++w) sum = hn::Add(sum, hn::PopulationCount(get(w)));
    return sum;
  }

  /// Counts the ones among the near points, and the pairs that differ.
  HWY_INLINE void count(const Exchange& move, Lanes& ones, Lanes& unequal) const {
    ones = unequal = in_all_lanes(0);
    for (std::size_t w = 0; w < words_; w = move.after(w)) {
      const Lanes near = hn::And(get(w + move.near), in_all_lanes(move.bits));
      ones = hn::Add(ones, hn::PopulationCount(near));
      unequal = hn::Add(unequal, hn::PopulationCount(change(move, w)));
    }
  }

  /// The lanes whose table the move keeps, and those where it clears the first bit that it changes.
  HWY_INLINE void try_out(const Exchange& move, Lanes& kept, Lanes& lowered) const {
    kept = in_all_lanes(~Word{0});
    Lanes first_was_one = in_all_lanes(0);
    for (std::size_t w = 0; w < words_; w = move.after(w)) {
      const Lanes changed = change(move, w);
      const Lanes first = hn::And(hn::And(changed, hn::Sub(in_all_lanes(0), changed)), kept);
      const Lanes earlier = hn::Xor(get(w + move.near), in_all_lanes(all_if(move.near > move.far)));
      first_was_one = hn::Or(first_was_one, hn::And(first, earlier));
      kept = hn::And(kept, where_zero(changed));
    }
    lowered = hn::Not(where_zero(first_was_one));
  }

  HWY_INLINE void apply(const Exchange& move, Lanes mask) {
    // For a word or two, the test would cost more in missed branches than it saves.
    if (words_ > 4 && is_zero(WideTag(), mask)) return;
    if (move.near == move.far) {
      for (std::size_t w = 0; w < words_; ++w) {
        const Lanes changed = hn::And(change(move, w), mask);
        set(w, hn::Xor(hn::Xor(get(w), changed), hn::ShiftLeftSame(changed, move.distance)));
      }
      return;
    }
    for (std::size_t w = 0; w < words_; w = move.after(w)) {
      const Lanes changed = hn::And(change(move, w), mask);
      set(w + move.near, hn::Xor(get(w + move.near), changed));
      set(w + move.far, hn::Xor(get(w + move.far), hn::ShiftLeftSame(changed, move.distance)));
    }
  }

  HWY_INLINE void negate(Lanes mask) {
    for (std::size_t w = 0; w < words_; ++w) set(w, hn::Xor(get(w), mask));
  }

 private:
  HWY_INLINE void set(std::size_t w, Lanes value) {
    hn::Store(value, WideTag(), cells_ + w * table_lanes);
  }

  HWY_INLINE Lanes change(const Exchange& move, std::size_t w) const {
    const Lanes far = hn::ShiftRightSame(get(w + move.far), move.distance);
    return hn::And(hn::Xor(get(w + move.near), far), in_all_lanes(move.bits));
  }

  alignas(64) Word cells_[words_in(widest_in_lanes) * table_lanes];
  /// Of another type than the cells, so that the compiler knows that no store changes it.
  unsigned words_;
};

class LanePresorter {
 public:
  HWY_INLINE LanePresorter(const Word* tables, std::size_t count, unsigned inputs,
                           const LaneRules& rules)
      : tables_(tables, count, inputs), inputs_(inputs), rules_(rules) {
    fix_phases();
    sort();
    find_ties();
    if (rules.descend && !is_zero(WideTag(), hn::Not(settled_))) descend();
  }

  HWY_INLINE void store(Word* tables, std::size_t count, LaneFacts* facts) const {
    tables_.store(tables, count);
    alignas(64) Word packed[2][table_lanes];
    Lanes order = in_all_lanes(0);
    Lanes bits = hn::Or(origin_, hn::ShiftLeft<LaneFacts::starts_shift>(starts_));
    for (unsigned p = inputs_; p-- > 0;) {
      order = hn::Or(hn::ShiftLeft<4>(order), hn::And(key_[p], in_all_lanes(0xf)));
      bits = hn::Add(bits, hn::And(unphased(p), in_all_lanes(Word{1} << LaneFacts::count_shift)));
    }
    bits = hn::Or(bits, hn::And(negated_, in_all_lanes(LaneFacts::negated_bit)));
    bits = hn::Or(bits, hn::And(balanced_, in_all_lanes(LaneFacts::free_polarity_bit)));
    bits = hn::Or(bits, hn::And(settled_, in_all_lanes(LaneFacts::settled_bit)));
    hn::Store(order, WideTag(), packed[0]);
    hn::Store(bits, WideTag(), packed[1]);
    for (std::size_t lane = 0; lane < count; ++lane)
      facts[lane] = {packed[0][lane], packed[1][lane]};
  }

 private:
  // A key holds an input's bias, made positive by `no_bias`, then its influence, then its number.
  static constexpr int bias_shift = 20;
  static constexpr int influence_shift = 4;
  static constexpr Word no_bias = Word{1} << widest_in_lanes;

  HWY_INLINE Lanes unphased(unsigned position) const {
    return hn::And(where_equal(hn::ShiftRight<bias_shift>(key_[position]), in_all_lanes(no_bias)),
                   in_all_lanes(all_if(rules_.negate_inputs)));
  }

  HWY_INLINE Lanes tied_with_previous(unsigned position) const {
    return where_zero(hn::ShiftRight<influence_shift>(hn::Xor(key_[position], key_[position - 1])));
  }

  HWY_INLINE void fix_phases() {
    const Lanes half = in_all_lanes(32 * words_in(inputs_));
    const Lanes total = tables_.ones();
    const Lanes may_negate = in_all_lanes(all_if(rules_.negate_output));
    negated_ = hn::And(where_less(half, total), may_negate);
    balanced_ = hn::And(where_equal(half, total), may_negate);
    tables_.negate(negated_);
    const Lanes ones = hn::Add(half, negated_where(negated_, hn::Sub(total, half)));
    origin_ = in_all_lanes(0);
    for (unsigned i = 0; i < inputs_; ++i) {
      Lanes at_0;
      Lanes influence;
      tables_.count(Exchange::flip(i), at_0, influence);
      const Lanes at_1 = hn::Sub(ones, at_0);
      const Lanes flip =
          hn::And(where_less(at_0, at_1), in_all_lanes(all_if(rules_.negate_inputs)));
      const Lanes bias = hn::Add(negated_where(flip, hn::Sub(at_0, at_1)), in_all_lanes(no_bias));
      key_[i] = hn::Or(hn::ShiftLeft<bias_shift>(bias),
                       hn::Or(hn::ShiftLeft<influence_shift>(influence), in_all_lanes(i)));
      origin_ = hn::Or(origin_, hn::And(flip, in_all_lanes(input_bit(i))));
      tables_.apply(Exchange::flip(i), flip);
    }
  }

  /// Batcher's merge exchange, a sorting network for any number of keys. The tables follow.
  HWY_INLINE void sort() {
    const unsigned top = std::bit_ceil(inputs_) / 2;
    for (unsigned p = top; p > 0; p /= 2) {
      for (unsigned q = top, side = 0, gap = p; gap > 0; gap = q - p, q /= 2, side = p) {
        for (unsigned low = 0; low + gap < inputs_; ++low) {
          if ((low & p) != side) continue;
          const Lanes swap = where_less(key_[low + gap], key_[low]);
          const Lanes change = hn::And(hn::Xor(key_[low], key_[low + gap]), swap);
          key_[low] = hn::Xor(key_[low], change);
          key_[low + gap] = hn::Xor(key_[low + gap], change);
          tables_.apply(Exchange::swap(low, low + gap), swap);
        }
      }
    }
  }

  HWY_INLINE void find_ties() {
    starts_ = in_all_lanes(1 | input_bit(inputs_));
    settled_ = hn::Not(inputs_ == 0 ? balanced_ : hn::Or(balanced_, unphased(0)));
    for (unsigned p = 1; p < inputs_; ++p) {
      const Lanes tied = tied_with_previous(p);
      starts_ = hn::Or(starts_, hn::AndNot(tied, in_all_lanes(input_bit(p))));
      if (inputs_ > 8 && is_zero(WideTag(), hn::And(tied, settled_))) continue;
      Lanes twins;
      Lanes lowered;
      tables_.try_out(Exchange::swap(p - 1, p), twins, lowered);
      settled_ = hn::AndNot(hn::AndNot(twins, tied), settled_);
    }
  }

  HWY_INLINE Lanes lower(const Exchange& move, Lanes allowed) {
    if (inputs_ > 7 && is_zero(WideTag(), allowed)) return allowed;
    Lanes kept;
    Lanes lowered;
    tables_.try_out(move, kept, lowered);
    lowered = hn::And(lowered, allowed);
    tables_.apply(move, lowered);
    return lowered;
  }

  /// Makes the moves that the ties leave open wherever they lower the table.
  HWY_INLINE void descend() {
    constexpr unsigned most_passes = 3;
    for (unsigned pass = 0; pass < most_passes; ++pass) {
      Lanes moved = in_all_lanes(0);
      for (unsigned p = 0; p < inputs_; ++p) {
        const Lanes open = unphased(p);
        if (is_zero(WideTag(), open)) break;
        moved = hn::Or(moved, lower(Exchange::flip(p), open));
      }
      for (unsigned p = 1; p < inputs_; ++p) {
        const Lanes open = hn::AndNot(settled_, tied_with_previous(p));
        moved = hn::Or(moved, lower(Exchange::swap(p - 1, p), open));
      }
      if (is_zero(WideTag(), moved)) break;
    }
  }

  LaneTables tables_;
  Lanes key_[widest_in_lanes];
  Lanes origin_;
  Lanes starts_;
  Lanes negated_;
  Lanes balanced_;
  Lanes settled_;
  const unsigned inputs_;
  const LaneRules rules_;
};

void presort_in_lanes(Word* tables, std::size_t count, unsigned inputs, const LaneRules& rules,
                      LaneFacts* facts) {
  for (std::size_t first = 0; first < count; first += table_lanes) {
    const std::size_t filled = std::min(table_lanes, count - first);
    Word* group = tables + first * words_in(inputs);
    LanePresorter(group, filled, inputs, rules).store(group, filled, facts + first);
  }
}

/// The least of the words under all orders of their lowest `Inputs` inputs. Each choice of the top
/// input is a chain of its own, so that the CPU can run them side by side.
template <unsigned Inputs>
HWY_INLINE Lanes least_under_orders(Lanes words) {
  if constexpr (Inputs == 1) {
    return words;
  } else {
    Lanes least = least_under_orders<Inputs - 1>(words);
#pragma GCC unroll 3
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
#pragma GCC unroll 4
    for (unsigned i = 0; i < 4; ++i) {
      moved = hn::IfThenElse(hn::TestBit(phases, in_all_lanes(input_bit(i))),
                             flipped_in_word(tag, moved, i), moved);
    }
    least = hn::Min(least, least_under_orders<4>(moved));
  }
  return hn::GetLane(hn::MinOfLanes(tag, least));
}
