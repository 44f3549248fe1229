// Checks the values of a record. What is merely false is left to the verdict.
#include "problem.hpp"

#include <algorithm>
#include <bit>
#include <set>
#include <string>

#include "aiger.hpp"

namespace boolmatch::verifier {
namespace {

using Pairs = std::vector<std::pair<int, int>>;

bool is_hex_with_prefix(std::string_view text) {
  return text.size() > 2 && (text.starts_with("0x") || text.starts_with("0X"));
}

// A table in bare hex can start with 0b too, but then its length is a power of two.
bool is_binary(std::string_view text) {
  return text.size() > 2 && text.starts_with("0b") && !std::has_single_bit(text.size());
}

std::vector<Table> tables_of(const std::vector<std::string>& texts, int inputs, bool may_be_none) {
  if ((texts.empty() && !may_be_none) || texts.size() > max_outputs) {
    throw Error("expected 1 to " + std::to_string(max_outputs) + " tables");
  }
  if (texts.size() > max_table_bits >> inputs) throw Error("more than 2^31 bits of tables");
  std::vector<Table> tables;
  tables.reserve(texts.size());
  for (const std::string& text : texts) tables.push_back(table_of(text, inputs));
  return tables;
}

std::vector<Table> care_of(const std::vector<std::string>& texts, int inputs, std::size_t outputs) {
  if (!texts.empty() && texts.size() != outputs) throw Error("expected a table for each output");
  return tables_of(texts, inputs, true);
}

Pairs checked_locks(const Pairs& locks, std::size_t f_pins, std::size_t g_pins) {
  const std::set<std::pair<int, int>> distinct(locks.begin(), locks.end());
  std::set<int> f_locked;
  std::set<int> g_locked;
  for (const auto& [f_pin, g_pin] : distinct) {
    if (std::min(f_pin, g_pin) < 0 || std::cmp_greater_equal(f_pin, f_pins) ||
        std::cmp_greater_equal(g_pin, g_pins)) {
      throw Error("a pin does not exist");
    }
    if (!f_locked.insert(f_pin).second || !g_locked.insert(g_pin).second) {
      throw Error("a pin is locked to two others");
    }
  }
  return {distinct.begin(), distinct.end()};
}

void check_member(const Record& record, bool circuits) {
  if (record.claim == Claim::different || record.claim == Claim::partial) {
    throw Error("a member record cannot have the verdict \"different\" or \"partial\"");
  }
  if (!record.locked_inputs.empty() || !record.locked_outputs.empty()) {
    throw Error("a member record cannot have locked pins");
  }
  if (circuits || record.tie || record.partial || !record.f_care.empty() ||
      !record.g_care.empty()) {
    throw Error("a member record cannot have circuits, ties, open outputs or care sets");
  }
}

void set_tables(Problem& problem, const Record& record) {
  const int inputs = problem.inputs = record.inputs;
  if (inputs < 0 || inputs > max_inputs) {
    throw Error("\"inputs\": expected 0 to " + std::to_string(max_inputs));
  }
  const bool may_be_none = record.claim == Claim::undecided;
  problem.f = in_field("f", [&] { return tables_of(record.f, inputs, may_be_none); });
  problem.g = in_field("g", [&] { return tables_of(record.g, inputs, may_be_none); });
  problem.f_care =
      in_field("f_care", [&] { return care_of(record.f_care, inputs, record.f.size()); });
  problem.g_care =
      in_field("g_care", [&] { return care_of(record.g_care, inputs, record.g.size()); });
}

void set_circuits(Problem& problem, const Parsed& parsed, const GivenCircuits& given) {
  const Record& record = parsed.record;
  if (!record.f_care.empty() || !record.g_care.empty()) {
    throw Error("care sets go with tables, not with circuits");
  }
  std::tie(problem.f_circuit, problem.g_circuit) = given.first ? given : parsed.circuits;
  if (!problem.has_circuits()) {
    if (!record.f.empty() || !record.g.empty()) {
      throw Error("f and g must both be tables or both be circuits");
    }
    problem.f_circuit = std::make_shared<Circuit>(parse_aiger(record.f_aiger, "the circuit f"));
    problem.g_circuit = std::make_shared<Circuit>(parse_aiger(record.g_aiger, "the circuit g"));
  }
  problem.inputs =
      static_cast<int>(std::max(problem.f_circuit->sources(), problem.g_circuit->sources()));
  const int width = problem.inputs - problem.selectors;
  if (!given.first && record.inputs != 0 && record.inputs != width) {
    throw Error("\"inputs\": the wider circuit has " + std::to_string(width));
  }
}

void check_clocks(const Clocks& clocks, const Problem& problem) {
  for (const auto& [circuit, input] :
       {std::pair(problem.f_circuit, clocks.f), std::pair(problem.g_circuit, clocks.g)}) {
    if (!circuit || circuit->latches.empty()) throw Error("both sides must have latches");
    if (input < 0 || std::cmp_greater_equal(input, circuit->first_state())) {
      throw Error("an input does not exist");
    }
  }
}

}  // namespace

Table table_of(std::string_view text, int inputs) {
  if (is_binary(text)) {
    text.remove_prefix(2);
    if (text.size() > bit(inputs) || text.find_first_not_of("01") != std::string_view::npos) {
      throw Error("expected up to " + std::to_string(bit(inputs)) + " binary digits after 0b");
    }
    Table table(inputs);
    for (Point x = 0; x < text.size(); ++x) table.set_if(text[text.size() - 1 - x] == '1', x);
    return table;
  }
  if (!is_hex_with_prefix(text)) return Table::from_hex(text, inputs);
  text.remove_prefix(2);
  const std::size_t missing = std::max<std::size_t>(bit(inputs) / 4, text.size()) - text.size();
  return Table::from_hex(std::string(missing, '0').append(text), inputs);
}

int inputs_of(std::string_view table) {
  const std::size_t bits = is_binary(table)
                               ? table.size() - 2
                               : 4 * (table.size() - (is_hex_with_prefix(table) ? 2 : 0));
  if (!std::has_single_bit(bits) || bits > bit(max_inputs)) {
    throw Error("no table of up to " + std::to_string(max_inputs) + " inputs has " +
                std::to_string(bits) + " bits");
  }
  return std::countr_zero(bits);
}

std::optional<std::vector<bool>> input_of_g(std::string_view bits, const Problem& problem) {
  if (std::ssize(bits) > problem.inputs) return std::nullopt;
  if (problem.has_circuits() && bits.size() < problem.g_circuit->sources()) return std::nullopt;
  for (int i = static_cast<int>(bits.size()); i < problem.inputs; ++i) {
    const auto reads = [i](const Table& g) { return g.depends_on(i); };
    if (std::ranges::any_of(problem.g, reads)) return std::nullopt;
  }
  std::vector<bool> input(problem.inputs);
  for (std::size_t i = 0; i < bits.size(); ++i) input[i] = bits[i] == '1';
  return input;
}

GivenCircuits read_circuits(const Options& options) {
  if (!options.circuits) return {};
  auto f = std::make_shared<Circuit>(read_aiger(options.circuits->first));
  return {f, std::make_shared<Circuit>(read_aiger(options.circuits->second))};
}

Problem problem_of(const Parsed& parsed, const GivenCircuits& given) {
  const Record& record = parsed.record;
  const bool circuits =
      given.first || parsed.circuits.first || !record.f_aiger.empty() || !record.g_aiger.empty();
  if (record.class_number) check_member(record, circuits);
  if (record.claim == Claim::partial && !record.transform) {
    throw Error("the verdict \"partial\" needs a transform");
  }
  Problem problem;
  problem.check = parsed.check;
  if (problem.check) return problem;
  problem.selectors = parsed.selectors;
  problem.equivalence = record.equivalence;
  problem.tie = record.tie;
  problem.hint = record.hint;
  problem.partial = record.partial || record.claim == Claim::partial;
  if (circuits) {
    set_circuits(problem, parsed, given);
  } else {
    set_tables(problem, record);
  }
  in_field("locked", [&] {
    problem.locked_inputs = checked_locks(record.locked_inputs, problem.inputs, problem.inputs);
    problem.locked_outputs =
        checked_locks(record.locked_outputs, problem.f_outputs(), problem.g_outputs());
  });
  problem.clocks = record.clocks;
  if (record.clocks) in_field("clocks", [&] { check_clocks(*record.clocks, problem); });
  return problem;
}

}  // namespace boolmatch::verifier
