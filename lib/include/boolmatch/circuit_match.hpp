// Boolean matching for circuits of any width. Pins are numbered as in `Circuit::sources` and
// `Circuit::sinks`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "boolmatch/match.hpp"
#include "boolmatch/wiring.hpp"

namespace boolmatch {

struct CircuitProgress {
  std::string_view stage{};
  std::size_t inputs_placed = 0;
  std::size_t outputs_proved = 0;
};

struct CircuitMatchOptions {
  Equivalence equivalence = Equivalence::npn;
  /// No pin may stand in two locks.
  std::vector<Lock> locked_inputs{};
  std::vector<Lock> locked_outputs{};
  /// Where not all outputs of g can be had, give the wiring with the most that were found.
  bool partial = false;
  /// Inputs of f may be tied to a constant or to each other, and its outputs may be unused or used
  /// twice.
  bool tie = false;
  Limits limits{};
  /// Called often, on the calling thread.
  std::function<void(const CircuitProgress&)> on_progress{};
  /// A limit that is the same on every CPU, in steps of very roughly a nanosecond.
  std::uint64_t most_work = UINT64_MAX;
  /// After the proof, spend a little on interchangeable pins and a second wiring.
  bool seeks_others = true;
  /// Another seed takes another path, to the same verdict or to none.
  std::uint64_t seed = 0;
  /// Methods to switch off, by name. An unknown one throws an InputError that lists the names.
  std::vector<std::string> without{};
  /// A latch with an initial value may pair with one that has none.
  bool ignore_initial_values = false;
};

/// The proved fact that rules out every wiring.
struct Reason {
  /// `pin-counts`, `failing-input`, `supports`, `cones` or `search`; and for tables, `signature`.
  std::string kind{};
  /// For people, in the pins' names.
  std::string text{};
  /// An output of g that the fact is about.
  std::optional<std::size_t> output{};
  /// For `failing-input`: a value for each source of g on which that output differs.
  std::vector<bool> input{};
};

/// An output of g that a partial wiring leaves open.
struct Leftover {
  std::size_t output = 0;
  /// The output of f that agrees with it most often under the wiring. Open if f has none to spare.
  Connection nearest{};
  /// A value for each source of g on which the two differ. Empty if none was found.
  std::vector<bool> input{};
  /// The share of random inputs on which they differ.
  double rate = 0;
};

struct CircuitMatchResult {
  /// About all of g's outputs, also where `wiring` is partial.
  Verdict verdict = Verdict::undecided;
  /// The method that found the answer, or that was running when a limit was reached.
  std::string_view stage{};
  /// Every output that it connects is proved. Set for `equivalent`, and under `partial` if some
  /// output was matched.
  std::optional<Wiring> wiring{};
  /// With `undecided`: a wiring that passed simulation and is not proved.
  std::optional<Wiring> candidate{};
  /// Set just when the verdict is `different`.
  std::optional<Reason> reason{};

  /// Another valid wiring was proved to exist. False says nothing.
  bool one_of_many = false;
  /// Sets of f's pins that were proved able to trade places, perhaps with inverters.
  std::vector<std::vector<std::size_t>> interchangeable_inputs{};
  std::vector<std::vector<std::size_t>> interchangeable_outputs{};

  /// For a partial wiring: the outputs that it leaves open, the inputs of f that no matched output
  /// depends on, and whether it was proved that no wiring matches more.
  std::vector<Leftover> leftovers{};
  std::vector<std::size_t> free_inputs{};
  bool optimal = false;
  /// With `one_of_many`, unless the interchangeable pins show it: a second wiring.
  std::optional<Wiring> another{};
  /// What the call took, in the steps of `most_work`.
  std::uint64_t work = 0;
  /// What each method took and won. Only the times differ from run to run.
  MatchStatistics statistics{};
};

/// A latch of f pairs with a latch of g: state and next state move and negate together, and their
/// initial values, clocks and forces must agree. Boxes pair whole, with their own type. Without
/// `tie`, the side with fewer inputs is padded with unused ones. Equal names are tried first and
/// never assumed. Unless a limit is reached, the result is the same on every CPU.
BOOLMATCH_API CircuitMatchResult match(const Circuit& f, const Circuit& g,
                                       const CircuitMatchOptions& options = {});

}  // namespace boolmatch
