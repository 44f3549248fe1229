// An exact key for a function's class, by whichever search suits it. The function is split into
// parts that share no input; each part is labelled alone, and the parts are then sorted. Keys hold
// within one release only, so they serve where no form is shown.
#pragma once

#include "tables/canon/cones.hpp"
#include "tables/canon/search.hpp"

namespace boolmatch {

struct ExactKey {
  /// Among functions of one width with as many locks, equal just for equivalent ones.
  std::vector<Word> words;
  /// Wires the function that the words stand for so that it computes the one that was given.
  Transform transform;
};

/// Up to this size form 1 is quick for any function, and quicker than splitting it.
constexpr bool is_small(unsigned inputs, std::size_t outputs) {
  return inputs <= 10 && outputs << inputs <= std::size_t{1} << 14;
}

/// Throws LimitReached.
ExactKey exact_key(const Cones& cones, Equivalence equivalence, const SearchContext& context,
                   InputAutomorphisms* automorphisms = nullptr);

}  // namespace boolmatch
