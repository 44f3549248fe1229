// Algorithm 1, bit-sliced: adding the n Boolean differences into five bit planes counts the local
// sensitivity of a whole vector of points at once.

template <class Tag>
struct SensitivityPlanes {
  hn::Vec<Tag> plane[sensitivity_bits];

  HWY_INLINE SensitivityPlanes(Tag tag, const Word* table, unsigned inputs, std::size_t offset) {
    for (auto& bits : plane) bits = hn::Zero(tag);
    for (unsigned input = 0; input < inputs; ++input) {
      auto carry = difference(tag, table, offset, input_bit(input));
      for (auto& bits : plane) {
        const auto next = hn::And(bits, carry);
        bits = hn::Xor(bits, carry);
        carry = next;
      }
    }
  }

  /// Those of `points` whose local sensitivity is k.
  HWY_INLINE hn::Vec<Tag> at_level(unsigned k, hn::Vec<Tag> points) const {
    for (unsigned b = 0; b < sensitivity_bits; ++b) {
      points = contains(k, b) ? hn::And(plane[b], points) : hn::AndNot(plane[b], points);
    }
    return points;
  }
};

template <class Tag>
void sensitivity_histogram(Tag tag, const Word* table, unsigned inputs,
                           SensitivityHistogram& histogram) {
  hn::Vec<Tag> all[max_dimension + 1];
  hn::Vec<Tag> ones[max_dimension + 1];
  for (unsigned k = 0; k <= inputs; ++k) all[k] = ones[k] = hn::Zero(tag);
  const auto used = hn::Set(tag, used_bits(inputs));
  for (std::size_t w = 0; w < words_in(inputs); w += lanes_of<Tag>) {
    const SensitivityPlanes<Tag> planes(tag, table, inputs, w);
    const auto values = hn::LoadU(tag, table + w);
    for (unsigned k = 0; k <= inputs; ++k) {
      const auto level = planes.at_level(k, used);
      all[k] = hn::Add(all[k], hn::PopulationCount(level));
      ones[k] = hn::Add(ones[k], hn::PopulationCount(hn::And(level, values)));
    }
  }
  histogram = {};
  for (unsigned k = 0; k <= inputs; ++k) {
    histogram[1][k] = sum_of_lanes(tag, ones[k]);
    histogram[0][k] = sum_of_lanes(tag, all[k]) - histogram[1][k];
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
