// Measures sensitivity under conditions that mean the same in both circuits: inputs whose cell is
// phased may be held at a value or biased towards it, and the others vary freely.
#pragma once

#include <optional>
#include <vector>

#include "wide/survey.hpp"

namespace boolmatch::wide {

struct Setting {
  struct Bias {
    /// Before each pin's phase is applied.
    bool centre = false;
    /// A lane is off the centre with probability 2^-rarity. 1 is a fair bit, and 0 means never.
    unsigned rarity = 1;
  };

  explicit Setting(std::size_t cells) : of_cell(cells + 1) {}

  std::vector<Bias> of_cell;
  /// Also flip the inputs that are settled.
  bool flip_all = false;
};

/// Holds the settled inputs at random values, or mostly at values under which open inputs were seen
/// to matter. `extra` are points of g worth a look.
Setting choose_setting(Survey& survey, const Colouring& colouring, const std::vector<Point>& extra,
                       Random& random);

/// Counts rises, falls and ones on random lanes, scored so that the noise is the same everywhere.
Probe sample(Survey& survey, const Colouring& colouring, const Setting& setting, std::size_t blocks,
             Random& random);
/// A score from which a pair is plainly seen in one block.
inline constexpr std::uint32_t visible_score = 64;

/// The same counts over all points, for the outputs with at most `width` inputs that are not held.
Probe count_exactly(Survey& survey, const Colouring& colouring, const Setting& setting,
                    std::size_t width);

}  // namespace boolmatch::wide
