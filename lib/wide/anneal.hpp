// Looks for drivers by simulated annealing on the number of wrong lanes. SAT stalls at a dozen free
// inputs, but a wiring that is partly right mostly agrees more often than one that is not.
#pragma once

#include "wide/wiring_solver.hpp"

namespace boolmatch::wide {

/// Needs `tie`, and for each output choices that differ in phase only. `target` is the output of g
/// that is new. Gives drivers from the choices that pass the judge's patterns, or nothing.
std::optional<Drivers> anneal(const Problem& problem, const Judge& judge, const Choices& choices,
                              Pin target, Work work, Effort& effort);

}  // namespace boolmatch::wide
