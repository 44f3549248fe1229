// Mends a wiring by the number of lanes in which its outputs are wrong. One flip of an input shows
// where it matters, and so what every other driver would do: each step takes the best, or by chance
// a slightly worse one. It needs no inner gate in common.
#pragma once

#include "circuits/match/context.hpp"

namespace boolmatch::wide {

/// Moves only the inputs that may be tied, and hands what it finds to the judge. Returns its
/// best once it has worked in vain for `patience`.
Drivers anneal(const Context& context, const Drivers& start, Work patience);

}  // namespace boolmatch::wide
