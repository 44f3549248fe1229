// Guesses the phases of a class whose inputs never matter under fair bits, such as a one-hot state.
// Wherever one of them was seen to matter, the others mostly rest at the same values, and partners
// are taken to rest alike.
#pragma once

#include "circuits/match/analysis/survey.hpp"

namespace boolmatch::wide {

/// Phases the class, if the witnesses of both circuits are clear enough. Returns whether they were.
bool anchor(Survey& survey, Colouring& colouring, ClassId part);

}  // namespace boolmatch::wide
