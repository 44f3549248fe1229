// Several small tables at once, one in each lane. Where a single table would take a branch that
// depends on its bits, the lanes all make the same move under a mask. Lanes have 16 bits: that
// holds every count, and leaves only four inputs whose moves need shifts.

using LaneTag = hn::CappedTag<std::int16_t, 32>;
using Lanes = hn::Vec<LaneTag>;
constexpr std::size_t table_lanes = lanes_of<LaneTag>;
/// The number of inputs that vary inside one lane.
constexpr unsigned lane_inputs = 4;
constexpr std::size_t rows_a_word = 4;

constexpr std::size_t rows_in(unsigned inputs) { return std::size_t{1} << (inputs - lane_inputs); }

HWY_INLINE Lanes in_all_lanes(Word value) {
  return hn::Set(LaneTag(), static_cast<std::int16_t>(value));
}
HWY_INLINE Lanes where_less(Lanes a, Lanes b) { return hn::VecFromMask(LaneTag(), hn::Lt(a, b)); }
HWY_INLINE Lanes where_equal(Lanes a, Lanes b) { return hn::VecFromMask(LaneTag(), hn::Eq(a, b)); }
HWY_INLINE Lanes where_zero(Lanes a) { return where_equal(a, in_all_lanes(0)); }
HWY_INLINE Lanes negated_where(Lanes mask, Lanes a) { return hn::Sub(hn::Xor(a, mask), mask); }

/// The counts of ones in each lane's two bytes. A scalar has their sum in its low byte.
HWY_INLINE Lanes partial_counts(Lanes bits) {
#if HWY_TARGET == HWY_SCALAR
  const hn::RebindToUnsigned<LaneTag> tag;
#else
  const hn::Repartition<std::uint8_t, LaneTag> tag;
#endif
  return hn::BitCast(LaneTag(), hn::PopulationCount(hn::BitCast(tag, bits)));
}

/// So many partial counts can be added before a byte overflows into its sign.
constexpr std::size_t most_partial_counts = 8;

HWY_INLINE Lanes whole_counts(Lanes partial) {
  return hn::Add(hn::And(partial, in_all_lanes(0xff)), hn::ShiftRight<8>(partial));
}

/// Where in a word's memory its piece for row r lies.
constexpr std::size_t piece_of_row(std::size_t r) {
  return std::endian::native == std::endian::little ? r : rows_a_word - 1 - r;
}

/// Spreads a word for each lane over four rows. Compilers vectorise the loop over the lanes,
/// unless they unroll it first.
HWY_INLINE void split_words(const Word* words, Lanes* rows) {
  std::int16_t pieces[table_lanes][rows_a_word];
  alignas(64) std::int16_t cells[rows_a_word][table_lanes];
  std::memcpy(pieces, words, sizeof pieces);
  UNROLLED(1)
  for (std::size_t lane = 0; lane < table_lanes; ++lane) {
    for (std::size_t r = 0; r < rows_a_word; ++r) cells[r][lane] = pieces[lane][piece_of_row(r)];
  }
  for (std::size_t r = 0; r < rows_a_word; ++r) rows[r] = hn::Load(LaneTag(), cells[r]);
}

HWY_INLINE void join_words(const Lanes* rows, Word* words) {
  std::int16_t pieces[table_lanes][rows_a_word];
  alignas(64) std::int16_t cells[rows_a_word][table_lanes];
  for (std::size_t r = 0; r < rows_a_word; ++r) hn::Store(rows[r], LaneTag(), cells[r]);
  UNROLLED(1)
  for (std::size_t lane = 0; lane < table_lanes; ++lane) {
    for (std::size_t r = 0; r < rows_a_word; ++r) pieces[lane][piece_of_row(r)] = cells[r][lane];
  }
  std::memcpy(words, pieces, sizeof pieces);
}

/// A flip or a swap, as the pairs of points that it exchanges (a "delta swap"): the `bits` of row
/// `near`, and the bits `distance` above them in row `far`. Both rows then step through the table
/// by the numbers that have no bit of theirs.
struct Exchange {
  std::size_t near;
  std::size_t far;
  int distance;
  Word bits;

  static HWY_INLINE Exchange flip(unsigned i) {
    if (i < lane_inputs) return {0, 0, 1 << i, ~literal_word[i]};
    return {0, rows_in(i), 0, ~Word{0}};
  }

  static HWY_INLINE Exchange swap(unsigned low, unsigned high) {
    if (low >= lane_inputs) return {rows_in(low), rows_in(high), 0, ~Word{0}};
    if (high >= lane_inputs) return {rows_in(high), 0, 1 << low, ~literal_word[low]};
    return {0, 0, (1 << high) - (1 << low), literal_word[low] & ~literal_word[high]};
  }
};

/// Row r holds bits 16r to 16r + 15 of each table. `Inputs` is 0 where the width is only known at
/// run time.
template <unsigned Inputs>
class LaneTables {
 public:
  /// Lanes past `count` hold the constant 0.
  HWY_INLINE LaneTables(const Word* tables, std::size_t count, unsigned inputs) : inputs_(inputs) {
    alignas(64) Word cells[most_words][table_lanes];
    if (count < table_lanes) std::memset(cells, 0, words() * sizeof cells[0]);
    for (std::size_t lane = 0; lane < count; ++lane) {
      for (std::size_t w = 0; w < words(); ++w) cells[w][lane] = *tables++;
    }
    if (this->inputs() < word_inputs) {
      for (Word& word : cells[0]) word = replicated(word, inputs);
    }
    for (std::size_t w = 0; w < words(); ++w) split_words(cells[w], &rows_[rows_a_word * w]);
  }

  HWY_INLINE void store(Word* tables, std::size_t count) const {
    alignas(64) Word cells[most_words][table_lanes];
    for (std::size_t w = 0; w < words(); ++w) join_words(&rows_[rows_a_word * w], cells[w]);
    for (std::size_t lane = 0; lane < count; ++lane) {
      for (std::size_t w = 0; w < words(); ++w) *tables++ = cells[w][lane];
    }
  }

  HWY_INLINE unsigned inputs() const { return Inputs != 0 ? Inputs : inputs_; }

  /// Sets `at_0[i]` to the ones of the cofactor where input i is 0, and returns all the ones.
  HWY_INLINE Lanes count(Lanes* at_0, Lanes* influences) const {
    for (unsigned i = 0; i < lane_inputs; ++i) {
      // Each of these fills only half the bits of a row, so two rows share one count.
      const Lanes low = in_all_lanes(~literal_word[i]);
      const auto shared = [&](Lanes a, Lanes b)
                              HWY_ATTR { return hn::Or(hn::And(low, a), hn::AndNot(low, b)); };
      const int distance = 1 << i;
      at_0[i] = sum_over_pairs([&](std::size_t k) HWY_ATTR {
        return shared(rows_[2 * k], hn::ShiftLeftSame(rows_[2 * k + 1], distance));
      });
      influences[i] = sum_over_pairs([&](std::size_t k) HWY_ATTR {
        const Lanes a = rows_[2 * k];
        const Lanes b = rows_[2 * k + 1];
        return shared(hn::Xor(a, hn::ShiftRightSame(a, distance)),
                      hn::Xor(b, hn::ShiftLeftSame(b, distance)));
      });
    }
    Lanes ones[most_rows];
    for (std::size_t r = 0; r < rows(); ++r) ones[r] = whole_counts(partial_counts(rows_[r]));
    for (unsigned i = std::max(inputs(), word_inputs); i-- > lane_inputs;) {
      const std::size_t stride = rows_in(i);
      influences[i] = sum_over_pairs([&](std::size_t k) HWY_ATTR {
        const std::size_t r = k + (k & -stride);
        return hn::Xor(rows_[r], rows_[r + stride]);
      });
      // Folding the upper half onto the lower one sums this input out.
      Lanes sum = in_all_lanes(0);
      for (std::size_t r = 0; r < stride; ++r) {
        sum = hn::Add(sum, ones[r]);
        ones[r] = hn::Add(ones[r], ones[r + stride]);
      }
      at_0[i] = sum;
    }
    return ones[0];
  }

  HWY_INLINE Lanes kept_by(const Exchange& move) const {
    Lanes changed = in_all_lanes(0);
    for_each_pair(move, [&](std::size_t near, std::size_t far, int distance) HWY_ATTR {
      changed = hn::Or(changed, hn::Xor(rows_[near], shifted_right(rows_[far], distance)));
    });
    return where_zero(hn::And(changed, in_all_lanes(move.bits)));
  }

  /// The lanes where the move makes the table a smaller number, or nearly so: rows count as signed.
  HWY_INLINE Lanes lowered_by(const Exchange& move) const {
    const Lanes bits = in_all_lanes(move.bits);
    Lanes near_is_less = in_all_lanes(0);
    for_each_pair(move, [&](std::size_t near, std::size_t far, int distance) HWY_ATTR {
      // A true comparison is -1, so the rows before decide between equal ones.
      near_is_less = where_less(hn::SaturatedAdd(hn::And(rows_[near], bits), near_is_less),
                                hn::And(shifted_right(rows_[far], distance), bits));
    });
    return move.near > move.far ? hn::Not(near_is_less) : near_is_less;
  }

  HWY_INLINE void apply(const Exchange& move, Lanes mask) {
    mask = hn::And(mask, in_all_lanes(move.bits));
    if (move.near == move.far) {
      for (std::size_t r = 0; r < rows(); ++r) {
        const Lanes row = rows_[r];
        const Lanes changed = hn::And(hn::Xor(row, hn::ShiftRightSame(row, move.distance)), mask);
        rows_[r] = hn::Xor(hn::Xor(row, changed), hn::ShiftLeftSame(changed, move.distance));
      }
      return;
    }
    for_each_pair(move, [&](std::size_t near, std::size_t far, int distance) HWY_ATTR {
      const Lanes far_row = rows_[far];
      const Lanes changed = hn::And(hn::Xor(rows_[near], shifted_right(far_row, distance)), mask);
      rows_[near] = hn::Xor(rows_[near], changed);
      rows_[far] = hn::Xor(far_row, distance == 0 ? changed : hn::ShiftLeftSame(changed, distance));
    });
  }

  HWY_INLINE void negate(Lanes mask) {
    for (std::size_t r = 0; r < rows(); ++r) rows_[r] = hn::Xor(rows_[r], mask);
  }

 private:
  static constexpr std::size_t most_words = words_in(Inputs != 0 ? Inputs : widest_in_lanes);
  static constexpr std::size_t most_rows = rows_a_word * most_words;

  static HWY_INLINE Lanes shifted_right(Lanes bits, int distance) {
    return distance == 0 ? bits : hn::ShiftRightSame(bits, distance);
  }

  /// Moves of whole rows get a loop of their own, without shifts.
  template <class Body>
  HWY_INLINE void for_each_pair(const Exchange& move, const Body& body) const {
    const std::size_t skipped = move.near | move.far;
    const auto loop = [&](int distance) HWY_ATTR {
      for (std::size_t r = 0; r < rows(); r = ((r | skipped) + 1) & ~skipped) {
        body(r + move.near, r + move.far, distance);
      }
    };
    if (move.distance == 0) return loop(0);
    loop(move.distance);
  }

  /// Counts the ones of `bits(k)`, for half as many k as there are rows.
  template <class Bits>
  HWY_INLINE Lanes sum_over_pairs(const Bits& bits) const {
    const std::size_t run = std::min(rows() / 2, most_partial_counts);
    Lanes sum = in_all_lanes(0);
    for (std::size_t first = 0; first < rows() / 2; first += run) {
      Lanes partial = in_all_lanes(0);
      for (std::size_t k = 0; k < run; ++k)
        partial = hn::Add(partial, partial_counts(bits(first + k)));
      sum = hn::Add(sum, whole_counts(partial));
    }
    return sum;
  }

  HWY_INLINE std::size_t words() const { return words_in(inputs()); }
  HWY_INLINE std::size_t rows() const { return rows_a_word * words(); }

  Lanes rows_[most_rows];
  const unsigned inputs_;
};
