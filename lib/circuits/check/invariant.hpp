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

/// Where every register has a partner, a failing point is more likely a bug than a state that is
/// never reached, and gets only a share of the work.
Work work_for_invariant(const Trial& trial, Work most);

/// The trial may be that of another question about the same designs.
std::optional<Invariant> find_invariant(const Product& product, const Trial& trial, Budget& budget,
                                        Work work);

}  // namespace boolmatch::checking
