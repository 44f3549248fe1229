// The last few outputs of a wiring are often wide ANDs that a handful of misplaced inputs keep
// asleep. No single flip shows those, but the cheapest way to wake the output does.
#pragma once

#include <map>
#include <utility>

#include "circuits/match/judge.hpp"
#include "circuits/match/survey.hpp"

namespace boolmatch::wide {

/// How often an output of g has failed with one of f, so that one that is truly wrong holds up no
/// other.
using Setbacks = std::map<std::pair<Pin, Pin>, unsigned>;

/// Adds outputs to the judge's best or nearest wiring, if that lacks only a few. Work that succeeds
/// is not counted.
void touch_up(Survey& survey, Judge& judge, Setbacks& setbacks, Work work);

}  // namespace boolmatch::wide
