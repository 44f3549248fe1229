// The matcher knows one sink for each latch. So a latch's clock and force are mixed into its next
// state, and an output's z into its value, each under a further input that is locked: a selector.
// Two such sinks are equal for all values of the selectors just if all their parts are equal.
#pragma once

#include "boolmatch/circuit_match.hpp"

namespace boolmatch::wide {

/// They come before all other inputs.
inline constexpr std::size_t selectors = 5;

/// With `own_clocks`, each latch's clock is mixed in. Else `Circuit::clock` stays.
Circuit lowered(const Circuit& circuit, bool own_clocks);
CircuitMatchOptions lowered(CircuitMatchOptions options);
/// In the pins of the circuits as they were given.
CircuitMatchResult raised(CircuitMatchResult result);

}  // namespace boolmatch::wide
