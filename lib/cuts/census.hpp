// Counts the cuts of a circuit by class.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "boolmatch/limits.hpp"
#include "boolmatch/transform.hpp"
#include "formats/parsed_circuit.hpp"

namespace boolmatch {

struct CensusOptions {
  unsigned cut_size = 4;
  unsigned cuts_per_gate = 50;
  /// Cuts whose function depends on fewer leaves are not counted.
  unsigned min_inputs = 2;
  Equivalence equivalence = Equivalence::npn;
  unsigned threads = 1;
  /// For each canonical form.
  Limits limits{};
  /// Gets the function of each cut that is counted, in the order of the gates.
  std::function<void(const TruthTable&)> on_cut{};
  /// Gets the number of gates done.
  std::function<void(std::size_t)> on_progress{};
};

struct CutClass {
  TruthTable form{};
  std::size_t cuts = 0;
  /// The gates that have a cut in this class but none in a more frequent one.
  std::size_t new_gates = 0;
  /// The first gate with a cut in this class, and that cut's function.
  Node example = 0;
  TruthTable example_table{};
};

struct Census {
  /// Most frequent first, then in order of first appearance.
  std::vector<CutClass> classes{};
  /// Those that an output or a latch depends on.
  std::size_t gates = 0;
  std::size_t capped_gates = 0;
  std::size_t cuts = 0;
  /// Cuts that reached a limit, and are in no class.
  std::size_t undecided = 0;
};

/// A cut's function is taken over the leaves that it depends on. Throws InputError when the
/// classes outgrow 2 GiB.
Census take_census(const ParsedCircuit& circuit, const CensusOptions& options);

}  // namespace boolmatch
