// The Walsh spectrum, and the hashed sums over it that colour inputs and points. The loops see 64
// numbers as 8 rows of 8, or as 4 rows of 16 where a vector holds that many. The lowest inputs pick
// the column, and the others up to input 5 the row.

using NumberTag = hn::CappedTag<std::uint32_t, 16>;
using Numbers = hn::Vec<NumberTag>;
constexpr std::size_t number_lanes = lanes_of<NumberTag>;
constexpr unsigned column_inputs = number_lanes > 8 ? 4 : 3;
constexpr unsigned row_inputs = word_inputs - column_inputs;
constexpr std::size_t columns = input_bit(column_inputs);
constexpr std::size_t rows = input_bit(row_inputs);
static_assert(number_lanes <= columns);

/// The spectra of all functions of 3 inputs.
alignas(32) constexpr auto byte_spectra = [] {
  std::array<std::array<std::uint32_t, 8>, 256> spectra{};
  for (unsigned table = 0; table < 256; ++table) {
    for (unsigned u = 0; u < 8; ++u) {
      for (unsigned x = 0; x < 8; ++x) {
        spectra[table][u] += ((table >> x) + std::popcount(u & x)) % 2 == 0 ? 1 : ~0U;
      }
    }
  }
  return spectra;
}();

template <std::size_t Rows>
HWY_INLINE void butterflies(Numbers (&row)[Rows]) {
  UNROLLED(3)
  for (std::size_t stride = 1; stride < Rows; stride *= 2) {
    UNROLLED(8)
    for (std::size_t r = 0; r < Rows; ++r) {
      if ((r & stride) != 0) continue;
      const Numbers low = row[r];
      row[r] = hn::Add(low, row[r + stride]);
      row[r + stride] = hn::Sub(low, row[r + stride]);
    }
  }
}

template <std::size_t Rows>
void transform_pass(std::uint32_t* values, std::size_t size, std::size_t stride) {
  const NumberTag tag;
  for (std::size_t block = 0; block < size; block += Rows * stride) {
    for (std::size_t at = block; at < block + stride; at += number_lanes) {
      Numbers row[Rows];
      for (std::size_t r = 0; r < Rows; ++r) row[r] = hn::LoadU(tag, values + at + r * stride);
      butterflies(row);
      for (std::size_t r = 0; r < Rows; ++r) hn::StoreU(row[r], tag, values + at + r * stride);
    }
  }
}

/// The Walsh-Hadamard transform along the inputs from `first` on.
void transform_inputs(std::uint32_t* values, unsigned inputs, unsigned first) {
  // The low inputs are done block by block, while the block is in the cache.
  constexpr unsigned cached_inputs = 15;
  const std::size_t size = std::size_t{1} << inputs;
  if (inputs > cached_inputs && first < cached_inputs) {
    for (std::size_t at = 0; at < size; at += input_bit(cached_inputs)) {
      transform_inputs(values + at, cached_inputs, first);
    }
    first = cached_inputs;
  }
  for (; first + 3 <= inputs; first += 3) transform_pass<8>(values, size, std::size_t{1} << first);
  if (first + 2 == inputs) transform_pass<4>(values, size, std::size_t{1} << first);
  if (first + 1 == inputs) transform_pass<2>(values, size, std::size_t{1} << first);
}

/// The spectrum of the row whose table is the low end of `bits`.
HWY_INLINE Numbers row_spectrum(Word bits, std::size_t column) {
  const std::uint32_t* of_first_byte = byte_spectra[bits & 0xff].data() + column;
#if HWY_MAX_BYTES > 32
  const hn::Half<NumberTag> half;
  const auto low = hn::Load(half, of_first_byte);
  const auto high = hn::Load(half, byte_spectra[(bits >> 8) & 0xff].data());
  return hn::Combine(NumberTag(), hn::Sub(low, high), hn::Add(low, high));
#else
  return hn::Load(NumberTag(), of_first_byte);
#endif
}

void walsh_spectrum(const Word* table, unsigned inputs, std::uint32_t* spectrum) {
  const NumberTag tag;
  for (std::size_t w = 0; w < words_in(inputs); ++w) {
    for (std::size_t column = 0; column < columns; column += number_lanes) {
      Numbers row[rows];
      for (std::size_t r = 0; r < rows; ++r) {
        row[r] = row_spectrum(table[w] >> (columns * r), column);
      }
      butterflies(row);
      for (std::size_t r = 0; r < rows; ++r) {
        hn::StoreU(row[r], tag, spectrum + 64 * w + columns * r + column);
      }
    }
  }
  transform_inputs(spectrum, inputs, word_inputs);
}

HWY_INLINE Numbers scrambled(Numbers value) {
  const NumberTag tag;
  value = hn::Mul(value, hn::Set(tag, form_v1::scramble_factors[0]));
  value = hn::Xor(value, hn::ShiftRight<form_v1::scramble_shifts[0]>(value));
  value = hn::Mul(value, hn::Set(tag, form_v1::scramble_factors[1]));
  return hn::Xor(value, hn::ShiftRight<form_v1::scramble_shifts[1]>(value));
}

/// Keeps the lanes whose column holds `input`.
HWY_INLINE Numbers in_columns_with(unsigned input, std::size_t column, Numbers values) {
  const NumberTag tag;
  const auto holds = hn::TestBit(hn::Iota(tag, column), hn::Set(tag, input_bit(input)));
  return hn::IfThenElseZero(holds, values);
}

/// The sums of the colours of each set of inputs, for one run of columns, block after block.
class SubsetColours {
 public:
  HWY_INLINE SubsetColours(const std::uint32_t* colours, unsigned inputs, std::size_t column,
                           std::uint32_t salt) {
    const NumberTag tag;
    row_[0] = hn::Set(tag, salt);
    for (unsigned i = 0; i < column_inputs; ++i) {
      row_[0] = hn::Add(row_[0], in_columns_with(i, column, hn::Set(tag, colours[i])));
    }
    for (unsigned r = 1; r < rows; ++r) {
      row_[r] = hn::Add(row_[r & (r - 1)], hn::Set(tag, colours[column_inputs + lowest_input(r)]));
    }
    std::uint32_t below = 0;
    for (unsigned i = word_inputs; i < inputs; ++i) {
      step_[i - word_inputs] = colours[i] - below;
      below += colours[i];
    }
  }

  /// Blocks must be entered in order, from 0.
  HWY_INLINE void enter(std::size_t block) {
    if (block != 0) block_colour_ += step_[std::countr_zero(block)];
  }
  HWY_INLINE Numbers of_row(std::size_t r) const {
    return hn::Add(row_[r], hn::Set(NumberTag(), block_colour_));
  }

 private:
  Numbers row_[rows];
  std::uint32_t step_[max_dimension - word_inputs];
  std::uint32_t block_colour_ = 0;
};

std::uint32_t subset_sums(const std::uint32_t* spectrum, unsigned inputs,
                          const std::uint32_t* colours, std::uint32_t salt, std::uint32_t* sums,
                          std::uint32_t* scratch) {
  const NumberTag tag;
  const std::size_t blocks = words_in(inputs);
  std::fill(sums, sums + inputs, 0);
  std::uint32_t total = 0;
  for (std::size_t column = 0; column < columns; column += number_lanes) {
    SubsetColours colour(colours, inputs, column, salt);
    Numbers by_row_input[row_inputs];
    for (Numbers& sum : by_row_input) sum = hn::Zero(tag);
    for (std::size_t block = 0; block < blocks; ++block) {
      colour.enter(block);
      Numbers row[rows];
      for (std::size_t r = 0; r < rows; ++r) {
        const Numbers values = hn::LoadU(tag, spectrum + 64 * block + columns * r + column);
        row[r] = scrambled(hn::Add(values, colour.of_row(r)));
      }
      // Folding the upper half onto the lower one gives one input's sum and halves the rest.
      UNROLLED(3)
      for (std::size_t i = row_inputs; i-- > 0;) {
        for (std::size_t r = 0; r < (1U << i); ++r) {
          by_row_input[i] = hn::Add(by_row_input[i], row[r + (1U << i)]);
          row[r] = hn::Add(row[r], row[r + (1U << i)]);
        }
      }
      hn::StoreU(row[0], tag, scratch + number_lanes * block);
    }
    for (unsigned i = inputs; i-- > word_inputs;) {
      const std::size_t half = number_lanes * words_in(i);
      Numbers sum = hn::Zero(tag);
      for (std::size_t at = 0; at < half; at += number_lanes) {
        const Numbers upper = hn::LoadU(tag, scratch + half + at);
        sum = hn::Add(sum, upper);
        hn::StoreU(hn::Add(hn::LoadU(tag, scratch + at), upper), tag, scratch + at);
      }
      sums[i] += sum_of_lanes(tag, sum);
    }
    const Numbers by_column = hn::LoadU(tag, scratch);
    for (unsigned i = 0; i < word_inputs; ++i) {
      sums[i] += sum_of_lanes(tag, i < column_inputs ? in_columns_with(i, column, by_column)
                                                     : by_row_input[i - column_inputs]);
    }
    total += sum_of_lanes(tag, by_column);
  }
  return total;
}

/// Multiplies by -1, 0 or 1.
HWY_INLINE Numbers times_sign(Numbers numbers, Numbers of) {
#if HWY_TARGET == HWY_AVX2
  return Numbers{_mm256_sign_epi32(numbers.raw, of.raw)};
#else
  const NumberTag tag;
  const Numbers sign =
      hn::BitCast(tag, hn::BroadcastSignBit(hn::BitCast(hn::RebindToSigned<NumberTag>(), of)));
  return hn::IfThenZeroElse(hn::Eq(of, hn::Zero(tag)), hn::Sub(hn::Xor(numbers, sign), sign));
#endif
}

/// The Walsh-Hadamard transform along the inputs that vary inside one vector.
template <class Tag>
HWY_INLINE void transform_lanes(Tag tag, std::uint32_t* values, std::size_t size) {
  if constexpr (lanes_of<Tag> > 1) {
    const auto lane = hn::Iota(tag, 0);
    for (std::size_t at = 0; at < size; at += lanes_of<Tag>) {
      auto vector = hn::LoadU(tag, values + at);
      UNROLLED(4)
      for (std::uint32_t stride = 1; stride < lanes_of<Tag>; stride *= 2) {
        const auto bit = hn::Set(tag, stride);
        const auto partner = hn::Xor(lane, bit);
        // Within 16 bytes, a shuffle of bytes is the quicker one.
        const auto bytes =
            hn::Add(hn::Mul(hn::And(partner, hn::Set(tag, 3)), hn::Set(tag, 0x04040404)),
                    hn::Set(tag, 0x03020100));
        const auto other = stride < 4
                               ? hn::TableLookupBytes(vector, bytes)
                               : hn::TableLookupLanes(vector, hn::IndicesFromVec(tag, partner));
        vector = hn::Add(other, times_sign(vector, hn::Sub(partner, lane)));
      }
      hn::StoreU(vector, tag, values + at);
    }
  }
}

void negate_where(const Word* table, std::uint32_t* values, std::size_t size) {
  const NumberTag tag;
  for (std::size_t at = 0; at < size; at += number_lanes) {
    const Word from_here = table[at / 64] >> (at % 64);
    const std::array<std::uint8_t, 8> bits = {static_cast<std::uint8_t>(from_here),
                                              static_cast<std::uint8_t>(from_here >> 8)};
    const Numbers sign = hn::VecFromMask(tag, hn::LoadMaskBits(tag, bits.data()));
    hn::StoreU(hn::Sub(hn::Xor(hn::LoadU(tag, values + at), sign), sign), tag, values + at);
  }
}

void point_scores(const std::uint32_t* spectrum, unsigned inputs, const std::uint32_t* colours,
                  DroppedInputs dropped, unsigned low_inputs, const Word* negated,
                  std::int32_t* signed_scores) {
  auto* scores = reinterpret_cast<std::uint32_t*>(signed_scores);
  const int shrink = form_v1::gain_shift(inputs + dropped.count);
  const NumberTag tag;
  const hn::RebindToSigned<NumberTag> signed_tag;
  const std::size_t size = std::size_t{1} << low_inputs;
  std::fill(scores, scores + size, 0);
  for (std::size_t column = 0; column < columns; column += number_lanes) {
    SubsetColours colour(colours, inputs, column, dropped.colour);
    for (std::size_t block = 0; block < words_in(inputs); ++block) {
      colour.enter(block);
      // The points wanted are 0 in the high inputs, so those inputs are simply summed out.
      std::uint32_t* folded = scores + ((64 * block) & (size - 1)) + column;
      for (std::size_t r = 0; r < rows; ++r) {
        const Numbers values = hn::LoadU(tag, spectrum + 64 * block + columns * r + column);
        const Numbers magnitude =
            hn::ShiftLeftSame(hn::BitCast(tag, hn::Abs(hn::BitCast(signed_tag, values))),
                              static_cast<int>(dropped.count));
        const Numbers hash = scrambled(hn::Add(magnitude, colour.of_row(r)));
        const Numbers term = times_sign(
            hn::BitCast(tag, hn::ShiftRightSame(hn::BitCast(signed_tag, hash), shrink)), values);
        hn::StoreU(hn::Add(hn::LoadU(tag, folded + columns * r), term), tag, folded + columns * r);
      }
    }
  }
  transform_lanes(tag, scores, size);
  transform_inputs(scores, low_inputs, std::countr_zero(number_lanes));
  if (negated != nullptr) negate_where(negated, scores, size);
}
