// Orders and maxima of small keys, without the unpredictable branches of a sort.

using KeyTag = hn::CappedTag<std::int32_t, 8>;
constexpr std::size_t key_lanes = lanes_of<KeyTag>;
// `sort_inputs` loads whole vectors from arrays of 24, and `find_key` reads one byte of a mask.
static_assert(max_dimension % key_lanes == 0 && key_lanes <= 8);

InputSet sort_inputs(const PerInput<std::int32_t>& primary, const PerInput<std::int32_t>& secondary,
                     unsigned inputs, std::uint8_t* order) {
  const KeyTag tag;
  PerInput<std::int32_t> smaller;
  PerInput<std::int32_t> place;
  for (unsigned first = 0; first < inputs; first += key_lanes) {
    const auto own_primary = hn::LoadU(tag, primary.data() + first);
    const auto own_secondary = hn::LoadU(tag, secondary.data() + first);
    const auto own_input = hn::Iota(tag, static_cast<std::int32_t>(first));
    // A true comparison is -1, so subtracting it counts.
    auto below = hn::Zero(tag);
    auto before = hn::Zero(tag);
    for (unsigned j = 0; j < inputs; ++j) {
      const auto less = [&](auto other, auto own)
                            HWY_ATTR { return hn::VecFromMask(tag, hn::Lt(other, own)); };
      const auto other_primary = hn::Set(tag, primary[j]);
      const auto other_secondary = hn::Set(tag, secondary[j]);
      const auto earlier = less(hn::Set(tag, static_cast<std::int32_t>(j)), own_input);
      below = hn::Sub(
          below, less(other_primary, hn::Sub(own_primary, less(other_secondary, own_secondary))));
      before = hn::Sub(
          before, less(other_primary, hn::Sub(own_primary, less(other_secondary,
                                                                hn::Sub(own_secondary, earlier)))));
    }
    hn::StoreU(below, tag, smaller.data() + first);
    hn::StoreU(before, tag, place.data() + first);
  }
  InputSet starts = 1 | input_bit(inputs);
  for (unsigned i = 0; i < inputs; ++i) {
    order[place[i]] = static_cast<std::uint8_t>(i);
    starts |= input_bit(smaller[i]);
  }
  return starts;
}

std::int32_t highest_key(const std::int32_t* keys, std::size_t count) {
  const hn::CappedTag<std::int32_t, 16> tag;
  constexpr std::size_t lanes = lanes_of<decltype(tag)>;
  if (count < lanes) return *std::max_element(keys, keys + count);
  auto highest = hn::LoadU(tag, keys);
  for (std::size_t at = lanes; at < count; at += lanes) {
    highest = hn::Max(highest, hn::LoadU(tag, keys + at));
  }
  return hn::GetLane(hn::MaxOfLanes(tag, highest));
}

std::size_t find_key(const std::int32_t* keys, std::size_t count, std::int32_t wanted,
                     std::uint32_t avoided, std::uint32_t* places) {
  const KeyTag tag;
  std::size_t found = 0;
  for (std::uint32_t at = 0; at < count; at += key_lanes) {
    if ((at & avoided) != 0) continue;
    std::array<std::uint8_t, 8> equal{};
    hn::StoreMaskBits(tag, hn::Eq(hn::LoadU(tag, keys + at), hn::Set(tag, wanted)), equal.data());
    for (unsigned rest = equal[0]; rest != 0; rest &= rest - 1) {
      const std::uint32_t place = at + std::countr_zero(rest);
      if (place < count && (place & avoided) == 0) places[found++] = place;
    }
  }
  return found;
}
