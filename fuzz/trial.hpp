// One input of the fuzzer. A property draws its transforms and locks from the seed, so a trial
// replays on its own.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "boolmatch/transform.hpp"

namespace boolmatch::fuzz {

struct Trial {
  Equivalence equivalence = Equivalence::npn;
  std::uint64_t seed = 0;
  /// They have the same numbers of pins. g is not scrambled yet, so that both shrink alike.
  Function f;
  Function g;
  std::string_view family{};
};

/// Depends on these three alone. Each input past 8 makes a width half as likely.
Trial make_trial(std::uint64_t seed, std::uint64_t index, unsigned widest);

/// `npn:SEED:INPUTS:F:G`, with commas between the tables of several outputs.
std::string to_text(const Trial& trial);
/// Throws std::invalid_argument or InputError.
Trial parse_trial(const std::string& text);

}  // namespace boolmatch::fuzz
