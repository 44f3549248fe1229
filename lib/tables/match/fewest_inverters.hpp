// Of all the wirings of f that compute g, finds one with the fewest inverters.
#pragma once

#include "tables/canon/automorphisms.hpp"

namespace boolmatch {

/// Improves `wiring`, which is any valid transform; `group` is f's. The search stops early at
/// `at_least` inverters. If it throws LimitReached, `wiring` is the best so far.
void minimise_inverters(Transform& wiring, const Automorphisms& group, unsigned at_least,
                        const Deadline& deadline);

}  // namespace boolmatch
