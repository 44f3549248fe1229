// Measures sensitivity under conditions that mean the same in both circuits: inputs whose class is
// phased may be held at a value or biased towards it, and the others vary freely.
#pragma once

#include <functional>
#include <vector>

#include "circuits/match/analysis/survey.hpp"

namespace boolmatch::wide {

struct Setting {
  struct Bias {
    /// Before each pin's phase is applied.
    bool centre = false;
    /// A lane is off the centre with probability 2^-rarity. 1 is a fair bit, and 0 means never.
    unsigned rarity = 1;
  };

  explicit Setting(std::size_t classes) : of_class(classes + 1) {}

  std::vector<Bias> of_class;
  /// Also flip the inputs that are settled.
  bool flip_all = false;
};

/// Holds the settled inputs at random values, or mostly at values under which open inputs were seen
/// to matter. `extra` are points of g worth a look.
Setting choose_setting(Survey& survey, const Colouring& colouring,
                       const std::vector<Assignment>& extra, Rng& random);

/// The inputs of a wide AND matter only near one point, which no sample hits. This guesses the
/// phases of a large class that `fair` has not seen, from the values that its witnesses share.
void phase_by_witnesses(Survey& survey, const Probe& fair, Colouring& colouring, Rng& random);

/// Random lanes under the setting, for one input or for all.
Lanes draw(const Partition& in, const Setting& setting, std::size_t side, Pin input, Rng& random);
Block draw(const Partition& in, const Setting& setting, std::size_t side, Rng& random);

/// Counts rises, falls and ones, scored so that the noise is the same everywhere. The lanes must be
/// independent, and drawn alike for both sides.
Probe measure(Survey& survey, const Colouring& colouring, bool flip_all, std::size_t blocks,
              const std::function<Block(std::size_t side)>& next_block);
/// The same under a setting.
Probe sample(Survey& survey, const Colouring& colouring, const Setting& setting, std::size_t blocks,
             Rng& random);
/// A score from which a pair is plainly seen in one block.
inline constexpr std::uint32_t visible_score = 64;

/// The same counts over all points, for the outputs with at most `width` inputs that are not held.
Probe count_exactly(Survey& survey, const Colouring& colouring, const Setting& setting,
                    std::size_t width);

/// The directions in which the inputs of open classes can move each output, for as many classes as
/// the quota pays for. It sees inputs that matter too seldom for any sample.
Probe prove_directions(Survey& survey, const Colouring& colouring, const Quota& quota);
/// The values of the outputs whose inputs are all settled, on patterns for g.
Probe compare_settled(Survey& survey, const Colouring& colouring, const Block& patterns);

/// A sample of the patterns in which a rare event happens. Gives nothing if no event is both rare
/// and within the work.
std::optional<Probe> sample_rare_event(Survey& survey, const Colouring& colouring,
                                       const Setting& setting, Work work, Rng& random);

/// The open inputs of f, the most telling first. The profiles are f's, under these classes.
Pins order_guesses(Survey& survey, const Colouring& colouring, Pins open,
                   std::span<const Profile* const> profiles);

}  // namespace boolmatch::wide
