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

/// For tables of 9 inputs or more, where a vector popcount is one instruction.
[[maybe_unused]] std::uint32_t cofactor_counts_by_vectors(const Word* table, unsigned inputs,
                                                          std::uint32_t* ones) {
  const WideTag tag;
  constexpr unsigned vector_inputs = word_inputs + std::countr_zero(lanes_of<WideTag>);
  hn::Vec<WideTag> low[word_inputs];
  hn::Vec<WideTag> high[max_dimension + 1];
  auto total = hn::Zero(tag);
  for (auto& sum : low) sum = total;
  for (unsigned i = vector_inputs; i <= inputs; ++i) high[i] = total;
  for (std::size_t w = 0; w < words_in(inputs);) {
    const auto bits = hn::LoadU(tag, table + w);
    total = hn::Add(total, hn::PopulationCount(bits));
    UNROLLED(6)
    for (unsigned i = 0; i < word_inputs; ++i) {
      low[i] = hn::Add(low[i], hn::PopulationCount(hn::And(bits, hn::Set(tag, literal_word[i]))));
    }
    w += lanes_of<WideTag>;
    const unsigned starting = word_inputs + std::countr_zero(w);
    for (unsigned i = vector_inputs; i < starting; ++i) high[i] = hn::Add(high[i], total);
    high[starting] = hn::Sub(high[starting], total);
  }
  for (unsigned i = 0; i < word_inputs; ++i) ones[i] = sum_of_lanes(tag, low[i]);
  for (unsigned i = word_inputs; i < inputs; ++i) {
    ones[i] = sum_of_lanes(tag, i < vector_inputs ? hn::And(total, literal(tag, 0, i)) : high[i]);
  }
  return sum_of_lanes(tag, total);
}

std::uint32_t cofactor_counts(const Word* table, unsigned inputs, std::uint32_t* ones) {
#if HWY_TARGET == HWY_AVX3_DL
  if (inputs > 8) return cofactor_counts_by_vectors(table, inputs, ones);
#endif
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
  constexpr std::size_t lanes = lanes_of<WideTag>;
  const std::size_t words = words_in(inputs);
  for (; wanted != 0; wanted &= wanted - 1) {
    const unsigned input = lowest_input(wanted);
    const std::size_t stride = input_bit(input) >> word_inputs;
    auto sum = hn::Zero(tag);
    if (stride >= lanes) {
      for (std::size_t w = 0; w < words; w = ((w | stride) + lanes) & ~stride) {
        const auto change = hn::Xor(hn::LoadU(tag, table + w), hn::LoadU(tag, table + w + stride));
        sum = hn::Add(sum, hn::PopulationCount(change));
      }
    } else if (stride != 0 || words == lanes) {
      const auto ones = literal(tag, 0, input);
      for (std::size_t w = 0; w < words; w += lanes) {
        const auto change = difference(tag, table, w, input_bit(input));
        sum = hn::Add(sum, hn::PopulationCount(hn::And(change, ones)));
      }
    } else {
      const auto ones = hn::Set(tag, literal_word[input]);
      for (std::size_t w = 0; w < words; w += 2 * lanes) {
        // Each difference fills only half the bits, so two share one count.
        const auto a = hn::LoadU(tag, table + w);
        const auto b = hn::LoadU(tag, table + w + lanes);
        const auto of_a = hn::And(ones, hn::Xor(a, hn::ShiftLeftSame(a, 1 << input)));
        const auto of_b = hn::AndNot(ones, hn::Xor(b, hn::ShiftRightSame(b, 1 << input)));
        sum = hn::Add(sum, hn::PopulationCount(hn::Or(of_a, of_b)));
      }
    }
    edges[input] = sum_of_lanes(tag, sum);
  }
}
