// The last step of the canonical form: individualisation and refinement, as in nauty. The tree
// branches first on the origin, then on blocks of twins. Each leaf is an order of the inputs, and
// the form is the leaf with the smallest traces and tables. Two leaves with the same tables give an
// automorphism, whose orbits prune the rest. Hashes only guide the search: a collision can make it
// longer, never wrong.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "boolmatch/transform.hpp"
#include "tables/canon/origins.hpp"

namespace boolmatch {

/// The spans point into the context's memory.
struct Labelling {
  CubeMap map;
  /// For each output of the form, the problem's output that it is, and whether negated.
  std::span<const Wire> outputs;
  /// The form's tables, one after the other.
  std::span<const Word> tables;
};

/// The maps of the inputs that keep the function, if its outputs are rewired to suit.
struct InputAutomorphisms {
  std::vector<CubeMap> generators;
  /// Their product is the order of the group.
  std::vector<std::uint32_t> order_factors;

  /// Turns those of a function that was pulled back through `map` into those of the function.
  void carry_back(const CubeMap& map, unsigned inputs) {
    const CubeMap back = map.inverse(inputs);
    for (CubeMap& generator : generators)
      generator = map.then(generator, inputs).then(back, inputs);
  }
};

/// Throws LimitReached.
Labelling search(const Problem& problem, const Origins& origins, const SearchContext& context,
                 InputAutomorphisms* automorphisms = nullptr);

}  // namespace boolmatch
