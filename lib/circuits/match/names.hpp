// The first guess: pins of one name belong together.
#pragma once

#include "circuits/match/problem.hpp"

namespace boolmatch::wide {

/// Connects the pins whose name occurs just once on the other side, and no others. Unnamed pins
/// go by their place. The rules are not looked at.
Wiring namesakes(const Problem& problem);

}  // namespace boolmatch::wide
