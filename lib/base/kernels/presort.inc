// The presort of form 1 on tables in lanes. The widths that mappers use most get code of their own,
// unrolled so that each move has constant rows and shifts.

/// Calls `body` with 0 to `count - 1`. `Count` is that count, or 0 to get a loop.
template <unsigned Count, class Body>
HWY_INLINE void repeat(unsigned count, const Body& body) {
  if constexpr (Count == 0) {
    for (unsigned k = 0; k < count; ++k) body(k);
  } else {
    if constexpr (Count > 1) repeat<Count - 1>(0, body);
    body(Count - 1);
  }
}

/// Batcher's merge exchange, a sorting network for any number of keys.
struct Network {
  unsigned size = 0;
  std::array<std::array<std::uint8_t, 2>, 41> pairs{};
};

constexpr auto networks = [] {
  std::array<Network, widest_in_lanes + 1> all{};
  for (unsigned keys = 0; keys < all.size(); ++keys) {
    const unsigned top = std::bit_ceil(keys) / 2;
    for (unsigned p = top; p > 0; p /= 2) {
      for (unsigned q = top, side = 0, gap = p; gap > 0; gap = q - p, q /= 2, side = p) {
        for (unsigned low = 0; low + gap < keys; ++low) {
          if ((low & p) != side) continue;
          all[keys].pairs[all[keys].size++] = {static_cast<std::uint8_t>(low),
                                               static_cast<std::uint8_t>(low + gap)};
        }
      }
    }
  }
  return all;
}();

template <unsigned Inputs>
class LanePresorter {
 public:
  HWY_INLINE LanePresorter(const Word* tables, std::size_t count, unsigned inputs,
                           const LaneRules& rules)
      : tables_(tables, count, inputs), negate_inputs_(in_all_lanes(all_if(rules.negate_inputs))) {
    fix_phases(rules.negate_output);
    sort();
    find_ties();
    if (rules.descend && !is_zero(LaneTag(), hn::Not(settled_))) descend();
  }

  HWY_INLINE void store(Word* tables, std::size_t count, LaneFacts* facts) const {
    tables_.store(tables, count);
    const Lanes none = in_all_lanes(0);
    Lanes order[rows_a_word] = {none, none, none, none};
    Lanes rest = none;
    for_each_input([&](unsigned p) HWY_ATTR {
      const Lanes input = hn::And(second_key_[p], in_all_lanes(0xf));
      order[p / 4] = hn::Or(order[p / 4], hn::ShiftLeftSame(input, static_cast<int>(p % 4 * 4)));
      rest = hn::Sub(rest, unphased(p));
    });
    const auto flag = [](Lanes mask, Word bit) HWY_ATTR {
      return hn::And(mask, in_all_lanes(bit >> LaneFacts::count_shift));
    };
    rest = hn::Or(rest, flag(negated_, LaneFacts::negated_bit));
    rest = hn::Or(rest, flag(balanced_, LaneFacts::free_polarity_bit));
    rest = hn::Or(rest, flag(settled_, LaneFacts::settled_bit));
    const Lanes bits[rows_a_word] = {origin_, starts_, rest, none};
    Word packed[2][table_lanes];
    join_words(order, packed[0]);
    join_words(bits, packed[1]);
    for (std::size_t lane = 0; lane < count; ++lane)
      facts[lane] = {packed[0][lane], packed[1][lane]};
  }

 private:
  static constexpr int influence_shift = 4;

  template <class Body>
  HWY_INLINE void for_each_input(const Body& body) const {
    repeat<Inputs>(tables_.inputs(), body);
  }

  HWY_INLINE Lanes unphased(unsigned position) const {
    return hn::And(where_zero(bias_[position]), negate_inputs_);
  }

  HWY_INLINE Lanes tied_with_previous(unsigned p) const {
    const Lanes other =
        hn::ShiftRight<influence_shift>(hn::Xor(second_key_[p], second_key_[p - 1]));
    return where_zero(hn::Or(hn::Xor(bias_[p], bias_[p - 1]), other));
  }

  /// For a few words, the test would cost more in missed branches than it saves.
  static HWY_INLINE bool may_skip(Lanes mask) { return Inputs == 0 && is_zero(LaneTag(), mask); }

  HWY_INLINE void fix_phases(bool negate_output) {
    Lanes at_0[widest_in_lanes];
    Lanes influences[widest_in_lanes];
    const Lanes total = tables_.count(at_0, influences);
    const Lanes half = in_all_lanes(32 * words_in(tables_.inputs()));
    const Lanes may_negate = in_all_lanes(all_if(negate_output));
    negated_ = hn::And(where_less(half, total), may_negate);
    balanced_ = hn::And(where_equal(half, total), may_negate);
    tables_.negate(negated_);
    origin_ = in_all_lanes(0);
    for_each_input([&](unsigned i) HWY_ATTR {
      const Lanes bias = negated_where(negated_, hn::Sub(hn::Add(at_0[i], at_0[i]), total));
      const Lanes flip = hn::And(where_less(bias, in_all_lanes(0)), negate_inputs_);
      bias_[i] = negated_where(flip, bias);
      second_key_[i] =
          hn::Or(hn::ShiftLeft<influence_shift>(hn::Sub(influences[i], hn::ShiftRight<1>(half))),
                 in_all_lanes(i));
      origin_ = hn::Or(origin_, hn::And(flip, in_all_lanes(input_bit(i))));
      tables_.apply(Exchange::flip(i), flip);
    });
  }

  /// The tables follow the keys.
  HWY_INLINE void sort() {
    const Network& network = networks[tables_.inputs()];
    repeat<networks[Inputs].size>(network.size, [&](unsigned step) HWY_ATTR {
      const unsigned low = network.pairs[step][0];
      const unsigned high = network.pairs[step][1];
      // A true comparison is -1, so the second keys decide between equal biases.
      const Lanes swap = where_less(
          hn::Add(bias_[high], where_less(second_key_[high], second_key_[low])), bias_[low]);
      const Lanes smaller = hn::Min(bias_[low], bias_[high]);
      bias_[high] = hn::Max(bias_[low], bias_[high]);
      bias_[low] = smaller;
      const Lanes change = hn::And(hn::Xor(second_key_[low], second_key_[high]), swap);
      second_key_[low] = hn::Xor(second_key_[low], change);
      second_key_[high] = hn::Xor(second_key_[high], change);
      tables_.apply(Exchange::swap(low, high), swap);
    });
  }

  HWY_INLINE void find_ties() {
    starts_ = in_all_lanes(1 | input_bit(tables_.inputs()));
    settled_ = hn::Not(balanced_);
    for_each_input([&](unsigned p) HWY_ATTR {
      if (p == 0) {
        settled_ = hn::AndNot(unphased(0), settled_);
        return;
      }
      const Lanes tied = tied_with_previous(p);
      starts_ = hn::Or(starts_, hn::AndNot(tied, in_all_lanes(input_bit(p))));
      if (may_skip(hn::And(tied, settled_))) return;
      settled_ = hn::AndNot(hn::AndNot(tables_.kept_by(Exchange::swap(p - 1, p)), tied), settled_);
    });
  }

  HWY_INLINE void lower(const Exchange& move, Lanes allowed) {
    if (!may_skip(allowed)) tables_.apply(move, hn::And(tables_.lowered_by(move), allowed));
  }

  /// Makes the moves that the ties leave open wherever they lower the table. A second pass would
  /// cost more than the searches that it saves.
  HWY_INLINE void descend() {
    for_each_input([&](unsigned p) HWY_ATTR { lower(Exchange::flip(p), unphased(p)); });
    for_each_input([&](unsigned p) HWY_ATTR {
      if (p > 0) lower(Exchange::swap(p - 1, p), hn::AndNot(settled_, tied_with_previous(p)));
    });
  }

  LaneTables<Inputs> tables_;
  const Lanes negate_inputs_;
  Lanes bias_[widest_in_lanes];
  /// An input's influence, centred so that it fits, and then its number.
  Lanes second_key_[widest_in_lanes];
  Lanes origin_;
  Lanes starts_;
  Lanes negated_;
  Lanes balanced_;
  Lanes settled_;
};

template <unsigned Inputs>
HWY_FLATTEN void presort_groups(Word* tables, std::size_t count, unsigned inputs,
                                const LaneRules& rules, LaneFacts* facts) {
  for (std::size_t first = 0; first < count; first += table_lanes) {
    const std::size_t filled = std::min(table_lanes, count - first);
    Word* group = tables + first * words_in(inputs);
    LanePresorter<Inputs>(group, filled, inputs, rules).store(group, filled, facts + first);
  }
}

void presort_in_lanes(Word* tables, std::size_t count, unsigned inputs, const LaneRules& rules,
                      LaneFacts* facts) {
#if HWY_MAX_BYTES >= 32 && UNROLLS
  if (inputs == 6) return presort_groups<6>(tables, count, 6, rules, facts);
  if (inputs == 7) return presort_groups<7>(tables, count, 7, rules, facts);
  if (inputs == 8) return presort_groups<8>(tables, count, 8, rules, facts);
#endif
  presort_groups<0>(tables, count, inputs, rules, facts);
}
