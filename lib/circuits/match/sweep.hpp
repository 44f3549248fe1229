// One sweep: rebuilds the miter gate by gate, and replaces each gate that is proved equal to an
// earlier node by that node.
#pragma once

#include "circuits/match/prover.hpp"

namespace boolmatch::wide {

/// A higher level gives the solver more conflicts. Past the budget, gates are only copied.
void sweep(Miter& miter, unsigned level, const Budget& budget, Effort& effort);

}  // namespace boolmatch::wide
