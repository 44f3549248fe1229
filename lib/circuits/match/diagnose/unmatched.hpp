// What a partial wiring leaves open.
#pragma once

#include "circuits/match/judge.hpp"

namespace boolmatch::wide {

/// For each unmatched output of g, the nearest output of f on the judge's patterns.
std::vector<Leftover> unmatched_outputs(const Problem& problem, const Judge& judge,
                                        const Wiring& wiring);
/// The inputs of f that lie in the cone of no connected output.
std::vector<std::size_t> free_inputs(const Problem& problem, const Wiring& wiring);

}  // namespace boolmatch::wide
