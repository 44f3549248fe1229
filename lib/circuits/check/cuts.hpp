// Each reader cuts a loop at more nets than it must, since it does not know the other design.
#pragma once

#include "circuits/check/evidence.hpp"

namespace boolmatch::checking {

/// Takes back the cuts that have no namesake, if the others still cut every loop of both designs.
void keep_paired_cuts(CheckEvidence& question);

}  // namespace boolmatch::checking
