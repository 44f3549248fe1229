// Swaps and flips of inputs: applying them, and testing whether they keep a table.

/// Where a swap of two inputs moves a point.
template <class Tag>
HWY_INLINE hn::Vec<Tag> unequal(Tag tag, std::size_t offset, unsigned i, unsigned j) {
  return hn::Xor(literal(tag, offset, i), literal(tag, offset, j));
}

template <class Tag>
HWY_INLINE hn::Vec<Tag> load_swapped(Tag tag, const Word* table, std::size_t offset, unsigned i,
                                     unsigned j) {
  const auto change = difference(tag, table, offset, input_bit(i) | input_bit(j));
  return hn::Xor(hn::LoadU(tag, table + offset), hn::And(change, unequal(tag, offset, i, j)));
}

/// For a swap that involves an input which varies between the words of one vector.
template <class Tag>
HWY_INLINE void swap_across_lanes(Tag tag, Word* table, std::size_t words, unsigned i, unsigned j) {
  const std::size_t stride = ((input_bit(i) | input_bit(j)) >> word_inputs) & ~(lanes_of<Tag> - 1);
  for (std::size_t w = 0; w < words; w += lanes_of<Tag>) {
    const std::size_t partner = w ^ stride;
    if (partner < w) continue;
    // The two vectors read each other, so both are loaded before either is stored.
    const auto here = load_swapped(tag, table, w, i, j);
    if (partner != w) hn::StoreU(load_swapped(tag, table, partner, i, j), tag, table + partner);
    hn::StoreU(here, tag, table + w);
  }
}

/// Exchanges the points where only `low` is 1 with those where only `high` is.
template <class Tag>
HWY_INLINE void swap_inputs(Tag tag, Word* table, std::size_t words, unsigned low, unsigned high) {
  constexpr std::size_t lanes = lanes_of<Tag>;
  const std::size_t low_stride = input_bit(low) >> word_inputs;
  const std::size_t high_stride = input_bit(high) >> word_inputs;
  if (((low_stride | high_stride) & (lanes - 1)) != 0) {
    return swap_across_lanes(tag, table, words, low, high);
  }
  if (high_stride == 0) {
    const int distance = (1 << high) - (1 << low);
    const auto moving = hn::Set(tag, literal_word[low] & ~literal_word[high]);
    for (std::size_t w = 0; w < words; w += lanes) {
      const auto bits = hn::LoadU(tag, table + w);
      const auto change = hn::And(hn::Xor(bits, hn::ShiftRightSame(bits, distance)), moving);
      hn::StoreU(hn::Xor(bits, hn::Xor(change, hn::ShiftLeftSame(change, distance))), tag,
                 table + w);
    }
    return;
  }
  const int distance = low_stride == 0 ? 1 << low : 0;
  const auto moving = hn::Set(tag, low_stride == 0 ? ~literal_word[low] : ~Word{0});
  const std::size_t skipped = low_stride | high_stride;
  for (std::size_t w = 0; w < words; w = ((w | skipped) + lanes) & ~skipped) {
    const auto with_low = hn::LoadU(tag, table + w + low_stride);
    const auto with_high = hn::LoadU(tag, table + w + high_stride);
    const auto change = hn::And(hn::Xor(hn::ShiftRightSame(with_low, distance), with_high), moving);
    hn::StoreU(hn::Xor(with_low, hn::ShiftLeftSame(change, distance)), tag, table + w + low_stride);
    hn::StoreU(hn::Xor(with_high, change), tag, table + w + high_stride);
  }
}

template <class Tag>
void pull_back_by_swaps(Tag tag, const Word* table, unsigned inputs, const CubeMap& map,
                        bool negate, Word* result) {
  const std::size_t words = words_in(inputs);
  const auto negation = hn::Set(tag, all_if(negate) & used_bits(inputs));
  const InputSet in_word = map.origin & first_inputs(word_inputs);
  for (std::size_t w = 0; w < words; w += lanes_of<Tag>) {
    hn::StoreU(hn::Xor(load_shifted(tag, table, w, map.origin ^ in_word), negation), tag,
               result + w);
  }
  for (InputSet rest = in_word; rest != 0; rest &= rest - 1) {
    const unsigned input = lowest_input(rest);
    for (std::size_t w = 0; w < words; w += lanes_of<Tag>) {
      hn::StoreU(flipped_in_word(tag, hn::LoadU(tag, result + w), input), tag, result + w);
    }
  }
  PerInput<std::uint8_t> held = CubeMap().source;
  PerInput<std::uint8_t> place = held;
  for (unsigned p = 0; p < inputs; ++p) {
    const std::uint8_t from = place[map.source[p]];
    if (from == p) continue;
    swap_inputs(tag, result, words, p, from);
    held[from] = held[p];
    place[held[p]] = from;
  }
}

#if HWY_TARGET == HWY_AVX2
/// Up to 8 inputs a point fits a byte and the table two shuffles, so 32 points are looked up at
/// once, without a branch that depends on the map.
template <unsigned Inputs>
HWY_INLINE void pull_back_by_lookup(const Word* table, const CubeMap& map, Word negation,
                                    Word* result) {
  using Bytes = hn::Full256<std::uint8_t>;
  const Bytes tag;
  const hn::Full256<Word> word_tag;
  const auto lane = hn::Iota(tag, 0);
  auto points = hn::Set(tag, static_cast<std::uint8_t>(map.origin));
  for (unsigned p = 0; p < 5; ++p) {
    const auto moved = hn::Set(tag, static_cast<std::uint8_t>(input_bit(map.source[p])));
    const auto has_bit = hn::TestBit(lane, hn::Set(tag, static_cast<std::uint8_t>(input_bit(p))));
    points = hn::Xor(points, hn::IfThenElseZero(has_bit, moved));
  }
  const auto low =
      hn::BitCast(tag, Inputs == 6 ? hn::Set(word_tag, table[0]) : hn::LoadDup128(word_tag, table));
  const auto single_bits = hn::BitCast(tag, hn::Set(word_tag, 0x8040201008040201));
  std::array<std::uint32_t, 2 * words_in(Inputs)> halves{};
  for (unsigned half = 0; half < halves.size(); ++half) {
    InputSet shift = 0;
    for (unsigned p = 5; p < Inputs; ++p) shift |= ((half >> (p - 5)) & 1) << map.source[p];
    const auto point = hn::Xor(points, hn::Set(tag, static_cast<std::uint8_t>(shift)));
    const auto index = hn::ShiftRight<3>(point);
    auto bytes = hn::TableLookupBytes(low, index);
    if constexpr (Inputs == 8) {
      const auto high = hn::BitCast(tag, hn::LoadDup128(word_tag, table + 2));
      bytes = hn::IfThenElse(hn::TestBit(point, hn::Set(tag, 0x80)),
                             hn::TableLookupBytes(high, index), bytes);
    }
    const auto bit = hn::TableLookupBytes(single_bits, hn::And(point, hn::Set(tag, 7)));
    hn::StoreMaskBits(tag, hn::TestBit(bytes, bit), reinterpret_cast<std::uint8_t*>(&halves[half]));
  }
  for (std::size_t w = 0; w < words_in(Inputs); ++w) {
    result[w] = (halves[2 * w] | Word{halves[2 * w + 1]} << 32) ^ negation;
  }
}
#elif HWY_TARGET == HWY_AVX3_DL
/// Up to 10 inputs the table fits two registers, from which one instruction fetches the bytes that
/// hold 64 points. Highway 1.0 has no name for it.
template <unsigned Inputs>
HWY_INLINE void pull_back_by_lookup(const Word* table, const CubeMap& map, Word negation,
                                    Word* result) {
  constexpr std::size_t words = words_in(Inputs);
  constexpr auto readable = static_cast<__mmask8>(first_inputs(std::min<unsigned>(words, 8)));
  const __m512i low = _mm512_maskz_loadu_epi64(readable, table);
  const __m512i high = words > 8 ? _mm512_loadu_si512(table + 8) : low;
  // For each point of a word of the result, the byte and the bit where the table has it.
  __m512i byte[words];
  __m512i bit[words];
  byte[0] = _mm512_set1_epi8(static_cast<char>(map.origin >> 3));
  bit[0] = _mm512_set1_epi8(static_cast<char>(map.origin & 7));
  UNROLLED(10)
  for (unsigned p = 0; p < Inputs; ++p) {
    const InputSet step = input_bit(map.source[p]);
    const __mmask64 points = p < word_inputs ? literal_word[p] : ~Word{0};
    const __m512i byte_step = _mm512_maskz_set1_epi8(points, static_cast<char>(step >> 3));
    const __m512i bit_step = _mm512_maskz_set1_epi8(points, static_cast<char>(step & 7));
    const std::size_t offset = p < word_inputs ? 0 : words_in(p);
    UNROLLED(8)
    for (std::size_t w = 0; w < words_in(p); ++w) {
      byte[w + offset] = _mm512_xor_si512(byte[w], byte_step);
      bit[w + offset] = _mm512_xor_si512(bit[w], bit_step);
    }
  }
  const __m512i single_bits = _mm512_set1_epi64(static_cast<std::int64_t>(0x8040201008040201));
  UNROLLED(16)
  for (std::size_t w = 0; w < words; ++w) {
    result[w] = negation ^ _mm512_test_epi8_mask(_mm512_permutex2var_epi8(low, byte[w], high),
                                                 _mm512_shuffle_epi8(single_bits, bit[w]));
  }
}
#endif

void pull_back(const Word* table, unsigned inputs, const CubeMap& map, bool negate, Word* result) {
#if HWY_TARGET == HWY_AVX2 || HWY_TARGET == HWY_AVX3_DL
  const Word negation = all_if(negate) & used_bits(inputs);
  if (inputs <= 6) return pull_back_by_lookup<6>(table, map, negation, result);
  if (inputs == 7) return pull_back_by_lookup<7>(table, map, negation, result);
  if (inputs == 8) return pull_back_by_lookup<8>(table, map, negation, result);
#endif
#if HWY_TARGET == HWY_AVX3_DL
  if (inputs == 9) return pull_back_by_lookup<9>(table, map, negation, result);
  if (inputs == 10) return pull_back_by_lookup<10>(table, map, negation, result);
#endif
  if (fills_wide_vector(inputs)) {
    return pull_back_by_swaps(WideTag(), table, inputs, map, negate, result);
  }
  pull_back_by_swaps(NarrowTag(), table, inputs, map, negate, result);
}

bool keeps_swap(const Word* table, unsigned inputs, unsigned i, unsigned j, bool negated) {
  // The swap pairs each point where j is 0 and i is 1 (or 0, with negation) with one a fixed number
  // of words and of bits away. Most swaps fail within a few words, so vectors would not pay.
  const InputSet both = input_bit(i) | input_bit(j);
  const InputSet set_here = negated ? 0 : input_bit(i);
  const Word i_bits = i < word_inputs ? literal_word[i] ^ all_if(negated) : ~Word{0};
  const Word compared = j < word_inputs ? i_bits & ~literal_word[j] : i_bits;
  const auto distance = static_cast<int>(((both ^ set_here) - set_here) % 64);
  const std::size_t skipped = both >> word_inputs;
  const Word* here = table + (set_here >> word_inputs);
  const Word* there = table + ((both ^ set_here) >> word_inputs);
  for (std::size_t w = 0; w < words_in(inputs); w = ((w | skipped) + 1) & ~skipped) {
    if (((here[w] ^ std::rotr(there[w], distance)) & compared) != 0) return false;
  }
  return true;
}

template <class Tag>
HWY_INLINE bool keeps_shift(Tag tag, const Word* table, unsigned inputs, InputSet shift,
                            bool negate) {
  const auto negation = hn::Set(tag, all_if(negate) & used_bits(inputs));
  for (std::size_t w = 0; w < words_in(inputs); w += lanes_of<Tag>) {
    if (!is_zero(tag, hn::Xor(difference(tag, table, w, shift), negation))) return false;
  }
  return true;
}

bool keeps_shift(const Word* table, unsigned inputs, InputSet shift, bool negate) {
  return fills_wide_vector(inputs) ? keeps_shift(WideTag(), table, inputs, shift, negate)
                                   : keeps_shift(NarrowTag(), table, inputs, shift, negate);
}

using Words = hn::Vec<WideTag>;

/// The least of the words under all orders of their lowest `Inputs` inputs. Each choice of the top
/// input is a chain of its own, so that the CPU can run them side by side.
template <unsigned Inputs>
HWY_INLINE Words least_under_orders(Words words) {
  if constexpr (Inputs == 1) {
    return words;
  } else {
    Words least = least_under_orders<Inputs - 1>(words);
    UNROLLED(3)
    for (unsigned low = 0; low < Inputs - 1; ++low) {
      const int distance = (1 << (Inputs - 1)) - (1 << low);
      const Words change =
          hn::And(hn::Xor(words, hn::ShiftRightSame(words, distance)),
                  hn::Set(WideTag(), literal_word[low] & ~literal_word[Inputs - 1]));
      const Words moved = hn::Xor(hn::Xor(words, change), hn::ShiftLeftSame(change, distance));
      least = hn::Min(least, least_under_orders<Inputs - 1>(moved));
    }
    return least;
  }
}

/// The 16 phases lie across the lanes.
Word least_under_four_inputs(Word table, bool negate_inputs) {
  const WideTag tag;
  Words least = hn::Set(tag, table);
  for (std::size_t first = 0; first < (negate_inputs ? 16 : 1); first += lanes_of<WideTag>) {
    const Words phases = hn::And(hn::Iota(tag, first), hn::Set(tag, all_if(negate_inputs)));
    Words moved = hn::Set(tag, table);
    UNROLLED(4)
    for (unsigned i = 0; i < 4; ++i) {
      moved = hn::IfThenElse(hn::TestBit(phases, hn::Set(tag, input_bit(i))),
                             flipped_in_word(tag, moved, i), moved);
    }
    least = hn::Min(least, least_under_orders<4>(moved));
  }
  return hn::GetLane(hn::MinOfLanes(tag, least));
}
