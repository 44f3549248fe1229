// Families that defeat a plain search: origins that all tie, and many outputs with small supports.
#pragma once

#include "generators.hpp"

namespace boolmatch::fuzz {

/// An XOR of blocks (a ^ b)(c ^ d) ^ a ^ c on shuffled inputs. Its spectrum is flat, and lies on
/// sets of one size.
TruthTable flat_form(unsigned inputs, Rng& rng);
/// The top input chooses between two of those.
TruthTable flat_choice(unsigned inputs, Rng& rng);

/// These two keep the flat part to 13 inputs, since form 1 of a wider one takes seconds.
TruthTable tied_origins(unsigned inputs, Rng& rng);
Function tied_outputs(unsigned inputs, unsigned outputs, Rng& rng);

/// Each output is one small gate of inputs of its own and of a few that all share: wires, gates
/// side by side, or a bus with controls. At times the last output is a flag over all the others.
Function bit_slices(unsigned inputs, unsigned outputs, Rng& rng);
/// Each output picks a data input by the sum of its own number and the select inputs.
Function rotator(unsigned inputs, unsigned outputs, Rng& rng);
/// Each output is 1 at one point, and the points are often closed under XOR.
Function decoder(unsigned inputs, unsigned outputs, Rng& rng);

}  // namespace boolmatch::fuzz
