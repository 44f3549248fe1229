// Transforms as kitty and CIRCT spell them, for code that replaces their exact canonisation.
// All of these need one output.
#pragma once

#include <cstdint>
#include <vector>

#include "boolmatch/canonical.hpp"

namespace boolmatch {

/// With the form in front, the tuple that `kitty::create_from_npn_config` takes.
struct KittyConfig {
  /// Bit i negates input i of the original table. The bit above those negates the output.
  std::uint32_t phase = 0;
  std::vector<std::uint8_t> perm{};
};

BOOLMATCH_API KittyConfig to_kitty(const Transform& transform);

/// With the form in front, the fields of `circt::NPNClass`.
struct CirctConfig {
  std::vector<unsigned> input_permutation{};
  /// Bit i negates input i of the form.
  unsigned input_negation = 0;
  unsigned output_negation = 0;
};

BOOLMATCH_API CirctConfig to_circt(const Transform& transform);

/// `smallest_form`, with the transform that has the least input mask and then the least output
/// mask. CIRCT breaks ties so, and compares the masks to tell whether two tables differ by a
/// permutation alone.
BOOLMATCH_API CanonicalForm circt_form(const TruthTable& table,
                                       Equivalence equivalence = Equivalence::npn);

}  // namespace boolmatch
