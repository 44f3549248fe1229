// Phase 4: the form of Huang et al. (2013). It sorts by cofactor counts, groups symmetric and
// higher-order symmetric inputs, and then swaps and negates tied groups while that lowers the
// table. It is only semi-canonical: equal forms prove a match, different ones prove nothing.
#pragma once

#include "base/core/deadline.hpp"
#include "boolmatch/canonical.hpp"

namespace boolmatch {

/// Throws LimitReached.
CanonicalForm semi_canonical_form(const TruthTable& f, Equivalence equivalence,
                                  const Deadline& deadline);

}  // namespace boolmatch
