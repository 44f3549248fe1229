// The automorphism group of a function, with the wiring of its outputs filled in.
#pragma once

#include <cstdint>
#include <vector>

#include "boolmatch/transform.hpp"
#include "tables/canon/cones.hpp"

namespace boolmatch {

struct Automorphisms {
  /// Together with the exchanges of alike outputs, these generate the group.
  std::vector<Transform> generators;
  /// Each output is in one list, with those that equal it or, if allowed, its complement. `negated`
  /// tells which are the complement of the list's first.
  std::vector<std::vector<Wire>> alike_outputs;
  /// Their product is the order of the group, without the exchanges of alike outputs.
  std::vector<std::uint32_t> order_factors;
};

/// Throws LimitReached.
Automorphisms find_automorphisms(const Cones& cones, Equivalence equivalence,
                                 const Deadline& deadline);

}  // namespace boolmatch
