// Puts findings into words and into the pins' names.
#pragma once

#include <vector>

#include "circuits/match/judge.hpp"
#include "circuits/match/search.hpp"

namespace boolmatch::wide {

/// For each output that the wiring leaves open, the nearest output of f on the judge's patterns.
std::vector<Leftover> leftovers(const Problem& problem, const Judge& judge, const Wiring& wiring);
/// The inputs of f that lie in the cone of no connected output.
std::vector<std::size_t> free_inputs(const Problem& problem, const Wiring& wiring);

Reason by_output_counts(const Problem& problem);
/// For the only drivers that the locks allow, which the judge has ruled out.
Reason by_failing_input(const Problem& problem, Judge& judge, const Drivers& drivers);
/// For an exact search that was exhausted.
Reason by_search(Survey& survey, const SearchResult& result);
Reason by_exhaustion(const Problem& problem, const Judge& judge);

}  // namespace boolmatch::wide
