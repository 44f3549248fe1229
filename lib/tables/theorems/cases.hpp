// The equivalent pairs on which a claim is checked. A value that the generators of a group keep on
// every function is kept by the whole group, so the exhaustive part proves it for those widths.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "boolmatch/theorems.hpp"

namespace boolmatch {

inline constexpr unsigned most_exhaustive_inputs = 4;

/// `transform` wires f so that it computes g.
using Case = Counterexample;

struct Claim {
  std::string name;
  std::string statement;
  std::function<bool(const Case&)> holds;
  /// Wider cases are left out.
  unsigned widest = max_inputs;
};

/// Tries all the claims on the same cases, the narrowest and smallest first, and then on each of
/// `more` under a random transform.
std::vector<ClaimResult> check_claims(const std::vector<Claim>& claims, Equivalence equivalence,
                                      const TheoremOptions& options,
                                      std::span<const TruthTable> more = {});

/// The NPN classes as orbits, without the matcher. Classes and members are in ascending order.
std::vector<std::vector<TruthTable>> npn_classes(unsigned inputs);

}  // namespace boolmatch
