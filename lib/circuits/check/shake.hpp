// Thins out the candidates for an invariant, by states that no short run reaches.
#pragma once

#include "circuits/check/equalities.hpp"

namespace boolmatch::checking {

/// Splits the classes by states like those of `row`, in which the buses that seem to pair have
/// random values. That may lose true equalities. Says whether a class has split.
bool shake(Machine& machine, EqualityProver& prover, Row row, Equalities& equalities);

}  // namespace boolmatch::checking
