// The parts of `check_theorems` that the program and the tests reach on their own.
#pragma once

#include "tables/match/filter.hpp"
#include "tables/theorems/cases.hpp"

namespace boolmatch {

/// That the filter keeps the polarity under which a pair matches. `filter` must outlive the claim.
Claim soundness_of(const Filter& filter);

/// Runs phases 1 to 3 of Algorithm 4 as the paper prints them on every equivalent ordered pair of
/// up to `options.exhaustive_inputs` inputs.
ClaimResult check_algorithm4_as_printed(const TheoremOptions& options);

}  // namespace boolmatch
