// Hex text to words. Reading is the largest cost of classifying wide random tables.

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128

HWY_INLINE bool parse_table(const char* digits, std::size_t words, Word* table) {
  for (std::size_t w = words; w-- > 0;) {
    Word word = 0;
    for (unsigned d = 0; d < 16; ++d, ++digits) {
      const auto decimal = static_cast<std::uint8_t>(*digits - '0');
      const auto letter = static_cast<std::uint8_t>((*digits | 0x20) - 'a');
      if (decimal >= 10 && letter >= 6) return false;
      word = word << 4 | (decimal < 10 ? decimal : letter + 10);
    }
    table[w] = word;
  }
  return true;
}

#else

template <class Tag>
HWY_INLINE bool parse_table(Tag tag, const char* digits, std::size_t words, Word* table) {
  constexpr std::size_t step = lanes_of<Tag> / 16;
  const hn::Repartition<std::uint16_t, Tag> pair_tag;
  const hn::Repartition<Word, Tag> word_tag;
  alignas(16) static constexpr std::uint8_t reversed_pairs[16] = {14, 12, 10, 8, 6, 4, 2, 0};
  auto faults = hn::Zero(tag);
  for (std::size_t w = words; w > 0; w -= step, digits += lanes_of<Tag>) {
    const auto text = hn::LoadU(tag, reinterpret_cast<const std::uint8_t*>(digits));
    const auto decimal = hn::Sub(text, hn::Set(tag, '0'));
    const auto letter = hn::Sub(hn::Or(text, hn::Set(tag, 0x20)), hn::Set(tag, 'a'));
    faults = hn::Or(faults, hn::Min(hn::SaturatedSub(decimal, hn::Set(tag, 9)),
                                    hn::SaturatedSub(letter, hn::Set(tag, 5))));
    const auto pairs = hn::BitCast(pair_tag, hn::Min(decimal, hn::Add(letter, hn::Set(tag, 10))));
    const auto bytes = hn::BitCast(tag, hn::Or(hn::ShiftLeft<4>(pairs), hn::ShiftRight<8>(pairs)));
    alignas(32) Word packed[2 * step];
    hn::Store(
        hn::BitCast(word_tag, hn::TableLookupBytes(bytes, hn::LoadDup128(tag, reversed_pairs))),
        word_tag, packed);
    for (std::size_t s = 0; s < step; ++s) table[w - 1 - s] = packed[2 * s];
  }
  return is_zero(tag, faults);
}

HWY_INLINE bool parse_table(const char* digits, std::size_t words, Word* table) {
  if (words == 1) return parse_table(hn::CappedTag<std::uint8_t, 16>(), digits, 1, table);
  return parse_table(hn::CappedTag<std::uint8_t, 32>(), digits, words, table);
}

#endif

bool parse_hex(const char* digits, std::size_t words, std::span<Word> tables, std::size_t stride) {
  bool valid = true;
  for (std::size_t at = 0, offset = 0; at < tables.size(); at += words, offset += stride) {
    valid &= parse_table(digits + offset, words, &tables[at]);
  }
  return valid;
}
