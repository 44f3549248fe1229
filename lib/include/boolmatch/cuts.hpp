// What a circuit is made of: its cuts counted by class, and the places that compute a given
// function.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "boolmatch/circuit.hpp"
#include "boolmatch/limits.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch {

inline constexpr unsigned max_cut_size = 16;

/// The circuit's own names for its signals. It must not outlive the circuit.
class BOOLMATCH_API NetNames {
 public:
  explicit NetNames(const Circuit& circuit);

  /// Whether a pin or a net carries just this signal.
  bool has(Signal signal) const { return !names_[signal.code()].empty(); }
  /// Its net, else `!` and its complement's net. A gate inside a cell or a cover has neither, and
  /// is called after the net that it leads to, with `$` and its number.
  std::string operator()(Signal signal) const;
  /// The net that the gate computes or is a part of.
  std::string owner(Node gate) const;

 private:
  std::vector<std::string> names_;
  std::vector<Node> owners_;
};

struct CensusOptions {
  /// 2 to `max_cut_size`.
  unsigned cut_size = 4;
  /// Up to 1,000. By default 50, or 20 for cuts of over 8 leaves.
  std::optional<unsigned> cuts_per_gate{};
  /// Cuts whose function depends on fewer leaves are not counted.
  unsigned min_inputs = 2;
  Equivalence equivalence = Equivalence::npn;
  unsigned threads = 1;
  /// For each canonical form. Cancelling throws LimitError.
  Limits limits{};
  /// Gets each cut that is counted, in the order of the gates: the gate, its function, and the leaf
  /// of each of the function's inputs.
  std::function<void(Node, const TruthTable&, std::span<const Node>)> on_cut{};
  /// Gets the number of gates done.
  std::function<void(std::size_t)> on_progress{};
};

struct CutClass {
  TruthTable form{};
  std::size_t cuts = 0;
  /// The gates that have a cut in this class but none in a more frequent one.
  std::size_t new_gates = 0;
  /// The first gate with a cut in this class, by `NetNames::owner`, and that cut's function.
  std::string example{};
  TruthTable example_table{};
};

struct Census {
  /// Most frequent first, then in order of first appearance.
  std::vector<CutClass> classes{};
  /// Those that an output or a latch depends on.
  std::size_t gates = 0;
  /// Those with more cuts than the cap.
  std::size_t capped_gates = 0;
  std::size_t cuts = 0;
  /// Cuts that reached a limit, and are in no class.
  std::size_t undecided = 0;
  /// As it was taken, with the cap filled in and without the callbacks.
  CensusOptions options{};
};

/// A cut's function is taken over the leaves that it depends on. Throws InputError when the classes
/// outgrow 2 GiB.
BOOLMATCH_API Census take_census(const Circuit& circuit, const CensusOptions& options = {});

struct FindOptions {
  Equivalence equivalence = Equivalence::npn;
  /// For the whole search.
  Limits limits{};
  /// Gets the number of gates done.
  std::function<void(std::size_t)> on_progress{};
};

struct Occurrence {
  /// Each is a net of the circuit. The leaves are in the order of their nodes.
  std::vector<Signal> leaves{};
  std::vector<Signal> roots{};
  /// The roots as functions of the leaves.
  Function function{};
  /// Wires that function, padded if need be, so that it computes the one that was sought.
  Transform transform{};
};

struct Places {
  /// In the order of their roots.
  std::vector<Occurrence> places{};
  /// No limit can have hidden a place.
  bool complete = true;
};

/// Every set of nets, in the logic that an output or a latch depends on, that cuts off roots which
/// compute `function`. Throws InputError unless that has at most 16 inputs in use, no constant
/// output, and outputs that hang together by shared inputs.
BOOLMATCH_API Places find_places(const Circuit& circuit, const Function& function,
                                 const FindOptions& options = {});

}  // namespace boolmatch
