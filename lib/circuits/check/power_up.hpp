// Chooses GOLDEN's power-up state where its registers have no partners.
#pragma once

#include "circuits/check/equalities.hpp"

namespace boolmatch::checking {

/// Changes the machine's `power_up`, so that what holds once both designs have run for a while may
/// hold from the start. It is only a guess. Says whether anything has changed.
bool choose_power_up(Machine& machine, const Equalities& later, Budget& budget);

}  // namespace boolmatch::checking
