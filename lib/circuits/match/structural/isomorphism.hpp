// Pairs the pins of two circuits that have nearly the same gates.
#pragma once

#include "circuits/match/problem.hpp"

namespace boolmatch::wide {

/// A guess, in which the pins without a partner are open. Empty if that is most of them.
std::optional<Wiring> isomorphic_wiring(const Problem& problem, Budget& budget, Work work);

}  // namespace boolmatch::wide
