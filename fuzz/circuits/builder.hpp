// Circuits with known answers: random blocks, and copies of them that are built and wired
// otherwise.
#pragma once

#include <cstddef>

#include "base/core/rng.hpp"
#include "boolmatch/circuit_match.hpp"

namespace boolmatch::circuit_fuzz {

struct Shape {
  std::size_t inputs = 0;
  std::size_t outputs = 0;
  std::size_t latches = 0;
};

/// Loose gates, and word-wide adders, comparators, selectors and parities.
Circuit random_block(Shape shape, Rng& rng);

/// The same function from other gates, with the pins permuted and negated as far as allowed.
Circuit disguised(const Circuit& circuit, Equivalence equivalence, Rng& rng);

/// Inverts one sink where `rarity` random inputs have random values.
Circuit with_fault(const Circuit& circuit, std::size_t sink, std::size_t rarity, Rng& rng);

/// Ties some inputs to a constant or to others, and leaves them out. The circuit has no latches.
Circuit with_ties(const Circuit& circuit, std::size_t ties, Equivalence equivalence, Rng& rng);

/// Adds inputs at the end, each of which disturbs the outputs unless it has one of its values.
Circuit with_mode_pins(const Circuit& circuit, std::size_t pins, Rng& rng);

}  // namespace boolmatch::circuit_fuzz
