// Counts of ones in a table, its cofactors and its Boolean differences. Up to 8 inputs the scalar
// instruction beats a vector count and its horizontal sum.

std::uint32_t count_ones(const Word* table, unsigned inputs) {
  std::uint32_t total = 0;
  if (inputs <= 8) {
    for (std::size_t w = 0; w < words_in(inputs); ++w) total += popcount(table[w]);
    return total;
  }
  const WideTag tag;
  auto sum = hn::Zero(tag);
  for (std::size_t w = 0; w < words_in(inputs); w += lanes_of<WideTag>) {
    sum = hn::Add(sum, hn::PopulationCount(hn::LoadU(tag, table + w)));
  }
  return sum_of_lanes(tag, sum);
}

/// Adds the cofactor counts of a table of 6 to 8 inputs to `ones`.
template <unsigned Inputs>
HWY_INLINE std::uint32_t add_cofactor_counts(const Word* table,
                                             std::array<std::uint32_t, 8>& ones) {
  std::uint32_t total = 0;
  for (std::size_t w = 0; w < words_in(Inputs); ++w) {
    const std::uint32_t count = popcount(table[w]);
    total += count;
    for (unsigned i = 0; i < word_inputs; ++i) ones[i] += popcount(table[w] & literal_word[i]);
    for (unsigned i = word_inputs; i < Inputs; ++i) {
      if (contains(w, i - word_inputs)) ones[i] += count;
    }
  }
  return total;
}

std::uint32_t cofactor_counts(const Word* table, unsigned inputs, std::uint32_t* ones) {
  std::array<std::uint32_t, 8> low{};
  std::uint32_t total = 0;
  if (inputs <= 6) {
    total = add_cofactor_counts<6>(table, low);
  } else if (inputs == 7) {
    total = add_cofactor_counts<7>(table, low);
  } else {
    // An input above the eighth is 1 in runs of blocks: note the total where each run starts and
    // where it ends, two updates a block on average.
    std::fill(ones + 8, ones + inputs, 0);
    const std::size_t blocks = words_in(inputs) / 4;
    for (std::size_t block = 1; block <= blocks; ++block) {
      total += add_cofactor_counts<8>(table + 4 * (block - 1), low);
      const unsigned starting = 8 + std::countr_zero(block);
      for (unsigned i = 8; i < starting; ++i) ones[i] += total;
      if (starting < inputs) ones[starting] -= total;
    }
  }
  std::copy(low.begin(), low.end(), ones);
  return total;
}

template <unsigned Inputs>
HWY_INLINE void small_influences(const Word* table, std::uint32_t* edges) {
  for (unsigned i = 0; i < word_inputs; ++i) {
    std::uint32_t count = 0;
    for (std::size_t w = 0; w < words_in(Inputs); ++w) {
      count += popcount((table[w] ^ (table[w] << (1U << i))) & literal_word[i]);
    }
    edges[i] = count;
  }
  for (unsigned i = word_inputs; i < Inputs; ++i) {
    const std::size_t stride = words_in(i);
    std::uint32_t count = 0;
    for (std::size_t w = 0; w < words_in(Inputs); ++w) {
      if ((w & stride) == 0) count += popcount(table[w] ^ table[w + stride]);
    }
    edges[i] = count;
  }
}

void influences(const Word* table, unsigned inputs, InputSet wanted, std::uint32_t* edges) {
  if (inputs <= 6) return small_influences<6>(table, edges);
  if (inputs == 7) return small_influences<7>(table, edges);
  if (inputs == 8) return small_influences<8>(table, edges);
  const WideTag tag;
  for (; wanted != 0; wanted &= wanted - 1) {
    const unsigned input = lowest_input(wanted);
    const std::size_t stride = input_bit(input) >> word_inputs;
    std::uint32_t count = 0;
    if (stride == 0) {
      const auto ones = hn::Set(tag, literal_word[input]);
      auto sum = hn::Zero(tag);
      for (std::size_t w = 0; w < words_in(inputs); w += 2 * lanes_of<WideTag>) {
        // Each difference fills only half the bits, so two share one count.
        const auto a = hn::LoadU(tag, table + w);
        const auto b = hn::LoadU(tag, table + w + lanes_of<WideTag>);
        const auto of_a = hn::And(ones, hn::Xor(a, hn::ShiftLeftSame(a, 1 << input)));
        const auto of_b = hn::AndNot(ones, hn::Xor(b, hn::ShiftRightSame(b, 1 << input)));
        sum = hn::Add(sum, hn::PopulationCount(hn::Or(of_a, of_b)));
      }
      count = sum_of_lanes(tag, sum);
    } else {
      for (std::size_t w = 0; w < words_in(inputs); w = ((w | stride) + 1) & ~stride) {
        count += popcount(table[w] ^ table[w + stride]);
      }
    }
    edges[input] = count;
  }
}
