// Measures sensitivity under conditions that mean the same in both circuits: inputs whose cell is
// phased may be held at a value or biased towards it, and the others vary freely.
#pragma once

#include <functional>
#include <vector>

#include "circuits/match/survey.hpp"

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

/// Random lanes under the setting, for one input or for all.
Lanes draw(const Partition& in, const Setting& setting, std::size_t side, Pin input,
           Random& random);
Block draw(const Partition& in, const Setting& setting, std::size_t side, Random& random);

/// Counts rises, falls and ones, scored so that the noise is the same everywhere. The lanes must be
/// independent, and drawn alike for both sides.
Probe measure(Survey& survey, const Colouring& colouring, bool flip_all, std::size_t blocks,
              const std::function<Block(std::size_t side)>& next_block);
/// The same under a setting.
Probe sample(Survey& survey, const Colouring& colouring, const Setting& setting, std::size_t blocks,
             Random& random);
/// A score from which a pair is plainly seen in one block.
inline constexpr std::uint32_t visible_score = 64;

/// The same counts over all points, for the outputs with at most `width` inputs that are not held.
Probe count_exactly(Survey& survey, const Colouring& colouring, const Setting& setting,
                    std::size_t width);

/// The directions in which the inputs of open cells can move each output, for as many cells as the
/// budget pays for. It sees inputs that matter too seldom for any sample.
Probe prove_directions(Survey& survey, const Colouring& colouring, const Budget& budget);
/// The values of the outputs whose inputs are all settled, on patterns for g.
Probe compare_settled(Survey& survey, const Colouring& colouring, const Block& patterns);

}  // namespace boolmatch::wide
