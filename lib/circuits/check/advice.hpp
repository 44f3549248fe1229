// Tries the options that the user may have forgotten.
#pragma once

#include "circuits/check/trial.hpp"

namespace boolmatch::checking {

/// A reset, ignoring initial values, or both, if the designs are proved equivalent with that.
std::optional<Advice> find_advice(const Trial& trial, Budget& budget);

}  // namespace boolmatch::checking
