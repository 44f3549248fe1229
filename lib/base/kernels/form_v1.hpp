// Every arbitrary choice in version 1 of the canonical form: its hashes and its bounds. Any values
// would give an exact form, but only these give the one that users have stored, so none may change.
// docs/canonical-form.md has the steps that use them. The header lies here because the kernels
// compute with it too.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace boolmatch::form_v1 {

/// Colours the outputs and inputs of a function with several outputs or with locks.
constexpr std::uint64_t mix(std::uint64_t value) {
  value = (value ^ (value >> 31)) * 0x9e3779b97f4a7c15 + 0x2545f4914f6cdd1d;
  value = (value ^ (value >> 29)) * 0xd6e8feb86659fd93;
  return value ^ (value >> 32);
}

constexpr std::uint64_t mix(std::uint64_t first, std::uint64_t second) {
  return mix(mix(first) + second);
}

/// What one output says about an input is cut by this many bits, so that no sum of it overflows.
inline constexpr unsigned evidence_shift = 16;

/// Colours points, and sets of inputs in the spectrum. It has 32 bits to suit vector lanes.
inline constexpr std::array<std::uint32_t, 2> scramble_factors = {0x9e3779b1, 0x85ebca77};
inline constexpr std::array<int, 2> scramble_shifts = {15, 16};
constexpr std::uint32_t scramble(std::uint32_t value) {
  value *= scramble_factors[0];
  value ^= value >> scramble_shifts[0];
  value *= scramble_factors[1];
  return value ^ (value >> scramble_shifts[1]);
}

/// The colour of the inputs in the cell that starts at this position.
constexpr std::uint32_t cell_colour(unsigned position) { return scramble(position + 1); }

/// The gains that score origins are cut by this many bits: enough that few sums wrap around.
constexpr int gain_shift(unsigned inputs) { return static_cast<int>(inputs / 2 + 3); }

/// Up to this many candidates for the origin are first coloured by their neighbours alone.
inline constexpr std::size_t most_coloured_locally = 16;
/// Up to this many are searched rather than scored by the spectrum.
inline constexpr std::size_t most_searched_at_once = 2;
/// Past this many with the best score, the rarest score is looked for instead.
inline constexpr std::size_t most_with_best_score = 8;

/// Up to this many orders of the inputs are all tried, without a pass over the spectrum.
constexpr std::uint32_t most_orders_unrefined(unsigned inputs) {
  return inputs <= 8 ? 4 : inputs <= 10 ? 8 : 36;
}

}  // namespace boolmatch::form_v1
