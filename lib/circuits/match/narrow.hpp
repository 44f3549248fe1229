// Circuits that fit into truth tables have the table matcher as an exact last resort.
#pragma once

#include <optional>

#include "circuits/match/problem.hpp"

namespace boolmatch::wide {

/// Needs equal numbers of outputs and no latches. Gives nothing if no wiring without ties exists.
std::optional<Wiring> match_as_tables(const Problem& problem, const CircuitMatchOptions& options,
                                      Effort& effort);

}  // namespace boolmatch::wide
