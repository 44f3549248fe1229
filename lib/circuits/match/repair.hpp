// What the wiring solver is asked: to finish what a search left open, or to try everything.
#pragma once

#include "circuits/match/wiring_solver.hpp"

namespace boolmatch::wide {

/// Looks for the phases that the drivers lack, and then for any wiring within the cells.
void repair(Survey& survey, Judge& judge, const Drivers& drivers, const Colouring& colouring,
            Work work);

/// The outputs of f that the rules and the sizes of the supports leave for an output of g.
std::vector<Connection> output_choices(Survey& survey, Pin g_output);

/// Every wiring that connects at least `least` outputs, unless there are too many to write down.
std::optional<Choices> all_choices(Survey& survey, std::size_t least);

}  // namespace boolmatch::wide
