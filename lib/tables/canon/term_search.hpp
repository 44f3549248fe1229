// A second exact search, for the functions on which that of form 1 is slow: many outputs with small
// supports, and origins that tie. It works on lists of terms and never lists the origins. A branch
// picks an input or the parity of one set of inputs, and all other phases follow by linear algebra.
// Its results are canonical within one release only.
#pragma once

#include <optional>

#include "tables/canon/cones.hpp"
#include "tables/canon/search.hpp"

namespace boolmatch {

/// What to do about an output with too many terms. Leaving some out keeps the search exact, but can
/// hide what tells two inputs apart.
enum class DenseOutputs { give_up, shorten };

/// A map of the inputs under which equivalent functions have one arrangement. Whether it gives up
/// is the same throughout a class. Throws LimitReached.
std::optional<CubeMap> search_terms(const Cones& cones, Equivalence equivalence, DenseOutputs dense,
                                    const SearchContext& context,
                                    InputAutomorphisms* automorphisms = nullptr);

}  // namespace boolmatch
