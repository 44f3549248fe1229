// What the kernels on truth tables share: a table seen as vectors of words.

using WideTag = hn::CappedTag<Word, 8>;
/// For tables of fewer words than a wide vector holds.
using NarrowTag = hn::CappedTag<Word, 1>;

template <class Tag>
constexpr std::size_t lanes_of = hn::MaxLanes(Tag());

// Tables of 9 inputs or more are taken to fill whole vectors.
static_assert(lanes_of<WideTag> <= 8);

constexpr std::size_t words_in(unsigned inputs) {
  return inputs <= word_inputs ? 1 : std::size_t{1} << (inputs - word_inputs);
}

HWY_INLINE bool fills_wide_vector(unsigned inputs) { return words_in(inputs) >= lanes_of<WideTag>; }

HWY_INLINE std::uint32_t popcount(Word word) { return __builtin_popcountll(word); }

template <class Tag>
HWY_INLINE std::uint32_t sum_of_lanes(Tag tag, hn::Vec<Tag> vector) {
  return static_cast<std::uint32_t>(hn::GetLane(hn::SumOfLanes(tag, vector)));
}

template <class Tag>
HWY_INLINE bool is_zero(Tag tag, hn::Vec<Tag> vector) {
  return hn::AllTrue(tag, hn::Eq(vector, hn::Zero(tag)));
}

/// The table of x[input] at the words from `offset` on.
template <class Tag>
HWY_INLINE hn::Vec<Tag> literal(Tag tag, std::size_t offset, unsigned input) {
  if (input < word_inputs) return hn::Set(tag, literal_word[input]);
  const auto index = hn::Add(hn::Iota(tag, 0), hn::Set(tag, offset));
  return hn::VecFromMask(tag, hn::TestBit(index, hn::Set(tag, Word{1} << (input - word_inputs))));
}

template <class Tag>
HWY_INLINE hn::Vec<Tag> flipped_in_word(Tag tag, hn::Vec<Tag> vector, unsigned input) {
  const auto ones = hn::Set(tag, literal_word[input]);
  return hn::Or(hn::ShiftRightSame(hn::And(vector, ones), 1 << input),
                hn::And(hn::ShiftLeftSame(vector, 1 << input), ones));
}

/// The table of f(x XOR shift) at the words from `offset` on.
template <class Tag>
HWY_INLINE hn::Vec<Tag> load_shifted(Tag tag, const Word* table, std::size_t offset,
                                     InputSet shift) {
  constexpr std::size_t lanes = lanes_of<Tag>;
  const std::size_t word_shift = shift >> word_inputs;
  auto vector = hn::LoadU(tag, table + (offset ^ (word_shift & ~(lanes - 1))));
  if constexpr (lanes > 1) {
    if ((word_shift & (lanes - 1)) != 0) {
      const auto order = hn::Xor(hn::Iota(tag, 0), hn::Set(tag, word_shift & (lanes - 1)));
      vector = hn::TableLookupLanes(vector, hn::IndicesFromVec(tag, order));
    }
  }
  for (InputSet rest = shift & first_inputs(word_inputs); rest != 0; rest &= rest - 1) {
    vector = flipped_in_word(tag, vector, lowest_input(rest));
  }
  return vector;
}

/// The Boolean difference in the direction `shift`, at the words from `offset` on.
template <class Tag>
HWY_INLINE hn::Vec<Tag> difference(Tag tag, const Word* table, std::size_t offset, InputSet shift) {
  return hn::Xor(hn::LoadU(tag, table + offset), load_shifted(tag, table, offset, shift));
}
