// Asks the wiring solver to finish what a search has left open.
#pragma once

#include "circuits/match/cegar/wiring_solver.hpp"

namespace boolmatch::wide {

/// Looks for the phases that the drivers lack, and then for any wiring within the classes.
void repair(Survey& survey, Judge& judge, const Drivers& drivers, const Colouring& colouring,
            Work work);

}  // namespace boolmatch::wide
