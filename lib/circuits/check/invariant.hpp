// Proves what pairing has left over, by an invariant over registers and inner signals.
#pragma once

#include "circuits/check/trial.hpp"

namespace boolmatch::checking {

struct Invariant {
  CheckEvidence::Induction proof;
  /// As `CheckEvidence::images` needs them.
  Relation partners;
  /// Those of the trial's pairs that the invariant bears out.
  Relation relation;
};

/// The trial may be that of another question about the same designs.
std::optional<Invariant> find_invariant(const Product& product, const Trial& trial, Budget& budget,
                                        Work work);

}  // namespace boolmatch::checking
