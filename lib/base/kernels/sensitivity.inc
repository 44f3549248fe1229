// Algorithm 1, bit-sliced: adding the n Boolean differences into five bit planes counts the local
// sensitivity of a whole vector of points at once.

template <class Tag>
struct SensitivityPlanes {
  hn::Vec<Tag> plane[sensitivity_bits];

  HWY_INLINE SensitivityPlanes(Tag tag, const Word* table, unsigned inputs, std::size_t offset) {
    for (auto& bits : plane) bits = hn::Zero(tag);
    // Unrolled, so that each direction has its own constant shifts.
    UNROLLED(12)
    for (unsigned input = 0; input < max_dimension; input += 2) {
      if (input >= inputs) break;
      // A full adder takes two directions at once.
      const auto a = difference(tag, table, offset, input_bit(input));
      const auto b =
          input + 1 < inputs ? difference(tag, table, offset, input_bit(input + 1)) : hn::Zero(tag);
      auto carry = hn::Or(hn::And(a, b), hn::And(hn::Xor(a, b), plane[0]));
      plane[0] = hn::Xor(hn::Xor(a, b), plane[0]);
      UNROLLED(4)
      for (unsigned bit = 1; bit < sensitivity_bits; ++bit) {
        const auto next = hn::And(plane[bit], carry);
        plane[bit] = hn::Xor(plane[bit], carry);
        carry = next;
      }
    }
  }

  /// Those of `points` whose local sensitivity is k.
  HWY_INLINE hn::Vec<Tag> at_level(unsigned k, hn::Vec<Tag> points) const {
    UNROLLED(5)
    for (unsigned step = 1; step <= sensitivity_bits; ++step) {
      const unsigned b = sensitivity_bits - step;
      points = contains(k, b) ? hn::And(plane[b], points) : hn::AndNot(plane[b], points);
    }
    return points;
  }
};

template <class Tag>
void sensitivity_histogram(Tag tag, const Word* table, unsigned inputs,
                           SensitivityHistogram& histogram) {
  // A level's points are counted in the low half of a lane, and its ones in the high half.
  hn::Vec<Tag> counts[max_dimension + 1];
  for (unsigned k = 0; k <= inputs; ++k) counts[k] = hn::Zero(tag);
  const auto used = hn::Set(tag, used_bits(inputs));
  for (std::size_t w = 0; w < words_in(inputs); w += lanes_of<Tag>) {
    const SensitivityPlanes<Tag> planes(tag, table, inputs, w);
    const auto values = hn::LoadU(tag, table + w);
    UNROLLED(25)
    for (unsigned k = 0; k <= max_dimension; ++k) {
      if (k > inputs) break;
      const auto level = planes.at_level(k, used);
      const auto ones = hn::ShiftLeft<32>(hn::PopulationCount(hn::And(level, values)));
      counts[k] = hn::Add(counts[k], hn::Add(ones, hn::PopulationCount(level)));
    }
  }
  histogram = {};
  for (unsigned k = 0; k <= inputs; ++k) {
    const Word both = hn::GetLane(hn::SumOfLanes(tag, counts[k]));
    histogram[1][k] = static_cast<std::uint32_t>(both >> 32);
    histogram[0][k] = static_cast<std::uint32_t>(both) - histogram[1][k];
  }
}

void sensitivity_histogram(const Word* table, unsigned inputs, SensitivityHistogram& histogram) {
  if (fills_wide_vector(inputs)) return sensitivity_histogram(WideTag(), table, inputs, histogram);
  sensitivity_histogram(NarrowTag(), table, inputs, histogram);
}

template <class Tag>
void sensitivity_domain(Tag tag, const Word* table, unsigned inputs, unsigned k, Word* domain) {
  const auto used = hn::Set(tag, k <= inputs ? used_bits(inputs) : 0);
  for (std::size_t w = 0; w < words_in(inputs); w += lanes_of<Tag>) {
    hn::StoreU(SensitivityPlanes<Tag>(tag, table, inputs, w).at_level(k, used), tag, domain + w);
  }
}

void sensitivity_domain(const Word* table, unsigned inputs, unsigned k, Word* domain) {
  if (fills_wide_vector(inputs)) return sensitivity_domain(WideTag(), table, inputs, k, domain);
  sensitivity_domain(NarrowTag(), table, inputs, k, domain);
}
