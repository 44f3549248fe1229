// Checks that share nothing with the circuit matcher but `Circuit::simulate`.
#pragma once

#include <string>

#include "builder.hpp"

namespace boolmatch::circuit_fuzz {

/// What is wrong with the result by itself, or nothing. Wirings are simulated at every point up to
/// 16 sources, and else at random ones.
std::string complaint(const Circuit& f, const Circuit& g, const CircuitMatchOptions& options,
                      const CircuitMatchResult& result);

/// The most sinks of g that any wiring gives, by trying each. Needs at most 6 sources. Gives
/// nothing if there is no way to drive f.
std::optional<std::size_t> most_matched(const Circuit& f, const Circuit& g,
                                        const CircuitMatchOptions& options);

}  // namespace boolmatch::circuit_fuzz
