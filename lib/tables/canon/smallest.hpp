// The numerically smallest table of a class.
#pragma once

#include "base/kernels/words.hpp"
#include "tables/canon/relabelling.hpp"

namespace boolmatch {

struct Smallest {
  Word table = 0;
  Relabelling way;
};

/// For up to 4 inputs, without the lookup table that is built from it.
Smallest smallest_of_four(Word table, unsigned inputs, Equivalence equivalence);

}  // namespace boolmatch
