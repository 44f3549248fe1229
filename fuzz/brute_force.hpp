// Every transform between two small functions, found by trying them all.
#pragma once

#include <vector>

#include "boolmatch/transform.hpp"

namespace boolmatch::fuzz {

/// Needs at most 6 inputs and the same numbers of pins.
std::vector<Transform> all_wirings(const Function& f, const Function& g, Equivalence equivalence);

}  // namespace boolmatch::fuzz
