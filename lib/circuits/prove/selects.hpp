// Behind a multiplexer, a word's sums are hard to tell from other nodes, and synthesis may have
// mixed them with the choice. In the cofactors by its selects, they are what is claimed.
#pragma once

#include "circuits/prove/prover.hpp"

namespace boolmatch::prove {

/// All claims for each value of the selects in turn. Nothing if no node near many claims switches
/// off much of the circuit. A case that fails shows nothing, since it may never occur.
std::optional<Miter> cases_of(const Miter& miter, Budget& budget);
/// Marks the claims that are proved in all cases, and returns whether there are any.
bool adopt_cases(Miter& miter, const std::vector<Claim>& cases);

}  // namespace boolmatch::prove
