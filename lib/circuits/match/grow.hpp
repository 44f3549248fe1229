// Builds a wiring one output at a time. Each step takes the pair of outputs that leaves the fewest
// inputs to place, and asks the wiring solver for those alone. If that fails, the inputs that were
// placed last are set free again, since the outputs so far may not have fixed them.
#pragma once

#include "circuits/match/judge.hpp"
#include "circuits/match/survey.hpp"

namespace boolmatch::wide {

/// Goes on from `start`, whose outputs passed simulation, or from nothing if it is null.
void grow(Survey& survey, Judge& judge, const Wiring* start, Work work);

}  // namespace boolmatch::wide
