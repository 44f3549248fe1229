// Of all the wirings of f that compute g, finds one with the fewest inverters.
#pragma once

#include "boolmatch/function.hpp"
#include "canon/automorphisms.hpp"

namespace boolmatch {

/// `wiring` is any valid transform, and `group` is f's. The search stops early at `at_least`
/// inverters. Throws LimitReached, also if it would need more than about 1 GiB.
Transform with_fewest_inverters(const Function& f, const Function& g, const Transform& wiring,
                                const Automorphisms& group, unsigned at_least,
                                const Deadline& deadline);

}  // namespace boolmatch
