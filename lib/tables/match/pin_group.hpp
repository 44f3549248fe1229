// A function's automorphisms as signed permutations of its pins, in a stabiliser chain. A pin is an
// input, or after those a list of alike outputs.
#pragma once

#include <cstdint>
#include <vector>

#include "tables/canon/automorphisms.hpp"

namespace boolmatch {

/// Twice a pin, plus 1 if it is negated.
using PinLiteral = std::uint16_t;

/// For each pin, the literal whose role it takes.
using PinMap = std::vector<PinLiteral>;

inline PinLiteral image_of(const PinMap& map, PinLiteral literal) {
  return map[literal / 2] ^ (literal & 1);
}

/// Follows `first`, and then `second`.
PinMap chained(const PinMap& first, const PinMap& second);
PinMap identity_map(std::size_t pins);

struct PinOrbit {
  /// One literal of each pin. The group takes the first to each of the others.
  std::vector<PinLiteral> literals;
  /// Whether it also takes them to their negations.
  bool mirrored = false;

  bool is_fixed() const { return literals.size() == 1 && !mirrored; }
};

/// The subgroup that fixes the base inputs of all earlier levels.
struct ChainLevel {
  /// One element for each literal that this level's base can go to. The last level has none.
  std::vector<PinMap> moves;
  /// Of all the pins.
  std::vector<PinOrbit> orbits;
  /// The pins that the next level fixes and this one does not, from the base on.
  std::vector<unsigned> settled;
};

/// Throws LimitReached.
std::vector<ChainLevel> stabiliser_chain(const Automorphisms& group, unsigned inputs,
                                         const Deadline& deadline);

}  // namespace boolmatch
