// From a Record to the tables or circuits that it speaks of.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "aig.hpp"
#include "boolmatch/verifier.hpp"
#include "design.hpp"
#include "table.hpp"

namespace boolmatch::verifier {

constexpr int max_inputs = 24;
constexpr std::size_t max_outputs = 4096;
constexpr std::size_t max_table_bits = std::size_t{1} << 31;  // of one side

// Two functions, and the transforms that may join them.
struct Problem {
  int inputs = 0;  // of the wider side; the other is padded
  Equivalence equivalence = Equivalence::npn;
  bool tie = false, partial = false;
  // Either tables, with a care set for each or for none, or circuits.
  std::vector<Table> f, g, f_care, g_care;
  std::shared_ptr<const Circuit> f_circuit, g_circuit;
  // No pin is in two pairs.
  std::vector<std::pair<int, int>> locked_inputs, locked_outputs;
  // Only where both sides have latches.
  std::optional<Clocks> clocks;
  // An input of g that is worth simulating, or nothing.
  std::string hint;
  // How many of the first inputs are selectors, which the record does not count.
  int selectors = 0;
  // If there is one, it is the whole problem.
  std::shared_ptr<const CheckRecord> check;

  bool has_circuits() const { return f_circuit != nullptr; }
  bool has_latches() const {
    return has_circuits() && !(f_circuit->latches.empty() && g_circuit->latches.empty());
  }
  bool has_care_sets() const { return !f_care.empty() || !g_care.empty(); }
  // The search on tables would wire other inputs to the selectors.
  bool needs_circuits() const { return has_latches() || (tie && selectors > 0); }
  // Tables do not tell their pads from other inputs that they ignore.
  std::size_t f_inputs() const { return has_circuits() ? f_circuit->sources() : inputs; }
  std::size_t f_outputs() const { return has_circuits() ? f_circuit->sinks.size() : f.size(); }
  std::size_t g_outputs() const { return has_circuits() ? g_circuit->sinks.size() : g.size(); }
  // Whether a transform that serves all of g need not use each pin of f just once.
  bool spares_pins() const { return tie || (partial && f_outputs() != g_outputs()); }
};

inline bool needs_inverter(const Clocks& clocks) { return clocks.f_negated != clocks.g_negated; }

// One to one, as "different" and "optimal" mean it.
inline bool latches_can_pair(const Problem& problem) {
  return !problem.has_circuits() ||
         problem.f_circuit->latches.size() == problem.g_circuit->latches.size();
}

// A value for each of the problem's inputs, with 0 for the pads of g that `bits` leaves out.
// Nothing if it is too long, or leaves out more than pads.
std::optional<std::vector<bool>> input_of_g(std::string_view bits, const Problem& problem);

// Those of `Options::circuits`, or two null pointers.
using GivenCircuits = std::pair<std::shared_ptr<const Circuit>, std::shared_ptr<const Circuit>>;
GivenCircuits read_circuits(const Options& options);

// A record, and what format 3 holds beyond the public struct.
struct Parsed {
  Record record{};
  GivenCircuits circuits{};
  int selectors = 0;
  std::shared_ptr<const CheckRecord> check{};
};

// Throws Error if a value of the record is malformed.
Problem problem_of(const Parsed& parsed, const GivenCircuits& given);

// A match of format 3 as one of format 2, whose first inputs are selectors. See selectors.cpp.
Parsed with_selectors(Record record, const Design& f, const Design& g);
// Numbers the inputs as the record does.
void drop_selectors(Result& result, int selectors);
// Keeps lane 0, and sets the selectors in the others so that any signal that differs shows.
void vary_selectors(std::span<Word> selectors);

// Hex, perhaps after 0x, or binary after 0b. With a prefix, leading zeros may be missing.
Table table_of(std::string_view text, int inputs);
// The width that the table's length calls for. One hex digit counts as 2 inputs.
int inputs_of(std::string_view table);

// Runs `read`, and names the field in any error.
template <class Read>
auto in_field(std::string_view key, const Read& read) {
  try {
    return read();
  } catch (const Error& error) {
    throw Error('"' + std::string(key) + "\": " + error.what());
  }
}

}  // namespace boolmatch::verifier
