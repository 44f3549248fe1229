// Guesses the phases of a class whose inputs never matter under fair bits, such as a one-hot state.
// Wherever one of them was seen to matter, the others mostly rest at the same values, and partners
// are taken to rest alike.
#include <algorithm>

#include "circuits/match/refine/probes.hpp"

namespace boolmatch::wide {

bool anchor(Survey& survey, Colouring& colouring, ClassId part) {
  // A smaller class is soon guessed, and a larger one takes too long to compare.
  constexpr std::size_t least_pins = 6;
  constexpr std::size_t most_pins = 256;
  const std::size_t size = colouring.in.at(part).size[side_f];
  if (colouring.in.at(part).phased || size < least_pins || size > most_pins) return false;
  Both<std::vector<Role>> roles;
  for (const std::size_t side : both_sides) {
    const std::span<const Pin> pins = colouring.in.pins(part, side);
    std::vector<std::size_t> ones(pins.size());
    std::size_t witnesses = 0;
    for (const Pin pin : pins) {
      for (const Dependence::Edge& edge : survey.dependence(side).edges(pin)) {
        if (!edge.witness) continue;
        survey.worker().spend(5 * pins.size());
        ++witnesses;
        for (std::size_t at = 0; at < pins.size(); ++at)
          ones[at] += edge.witness.value(pins[at]) ? 1 : 0;
      }
    }
    for (const std::size_t count : ones) {
      if (3 * std::min(count, witnesses - count) >= witnesses) return false;
      roles[side].push_back({0, true, 2 * count > witnesses});
    }
  }
  return colouring.in.split(part, roles, ++colouring.clock);
}

}  // namespace boolmatch::wide
