// All that `boolmatch match F G` does, for any two operands:
//
//   const Comparison result = compare(read_operand("block.v"), read_operand("netlist.blif"));
//   std::cout << report(result);
//
// It picks the matcher for tables, for tables with don't-cares or for circuits, and locks pins by
// name.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "boolmatch/circuit_match.hpp"
#include "boolmatch/operand.hpp"

namespace boolmatch {

enum class Engine {
  automatic,  ///< Tables wherever they can give the answer.
  tables,
  circuits,
};

struct CompareOptions {
  /// Its limits hold for the whole call. What it says of filters and inverters is for tables.
  MatchOptions match{};
  /// Further locks, by name. Each is `A` or `A=B`: a pin, a bus, or a pattern with `*`.
  std::vector<std::string> locks{};
  Engine engine = Engine::automatic;
  /// As in `CircuitMatchOptions`.
  bool partial = false;
  bool tie = false;
  std::function<void(const CircuitProgress&)> on_progress{};
  std::uint64_t seed = 0;
  std::vector<std::string> without{};
  bool ignore_initial_values = false;
};

struct Comparison : CircuitMatchResult {
  Operand f;
  Operand g;
  /// With all locks by number in `options.match`.
  CompareOptions options{};
  /// The one that gave the answer.
  Engine engine = Engine::tables;

  /// From the tables' matcher, as in `MatchResult`.
  bool fewest_unproved = false;
  /// About options that had no effect, and pins that a pattern could not lock.
  std::vector<std::string> warnings{};

  /// Some outputs are matched, but not all.
  bool is_partial() const { return wiring && !wiring->complete(); }
};

/// Throws InputError for a lock that names no pin, and for options that cannot go together.
BOOLMATCH_API Comparison compare(const Operand& f, const Operand& g,
                                 const CompareOptions& options = {});

/// The locks that those names stand for in a list of pairs, whose tables have the pins x0, x1, ...
/// and f.
BOOLMATCH_API void lock_table_pins(const std::vector<std::string>& locks, MatchOptions& options);

}  // namespace boolmatch
