// Expressions as users type them: one formula an output, each with or without a name.
#include <algorithm>
#include <unordered_map>

#include "formats/formula.hpp"
#include "formats/readers.hpp"

namespace boolmatch::formats {
namespace {

// If every input is named x0 to x23, puts each at its number and fills the gaps.
void order_by_number(ParsedCircuit& circuit) {
  std::vector<ParsedCircuit::Pin> ordered;
  for (const ParsedCircuit::Pin& input : circuit.inputs) {
    const auto number = whole_number(std::string_view(input.name).substr(1));
    if (!number || *number >= max_inputs || input.name != concat('x', *number)) return;
    ordered.resize(std::max(ordered.size(), *number + 1));
    ordered[*number] = input;
  }
  for (ParsedCircuit::Pin& input : ordered) {
    if (input.name.empty()) input.signal = circuit.graph.add_input();
  }
  circuit.inputs = std::move(ordered);
}

}  // namespace

Reading read_expressions(const Input& input) {
  const std::string& file = input.file;
  ParsedCircuit circuit{.file = file};
  std::unordered_map<std::string, Signal> signals;
  Place statement{file, file.empty() ? 0U : 1U};
  const auto lookup = [&](const std::string& name) {
    const auto [found, added] = signals.emplace(name, Signal());
    if (added) {
      found->second = circuit.graph.add_input();
      circuit.inputs.push_back({name, found->second, statement.line});
    }
    return found->second;
  };
  FormulaParser parser(input.text, statement, Dialect::free, circuit.graph, lookup);
  do {
    statement = parser.place();
    const std::optional<std::string> name = parser.assigned_name();
    if (name == "INORDER" || name == "OUTORDER") {
      statement.fail("this is the EQN format, which is not read: convert it to BLIF");
    }
    const Signal signal = parser.formula();
    parser.end_statement();
    if (name && !signals.emplace(*name, signal).second) {
      statement.fail(quoted(*name), " is assigned after it was used or assigned");
    }
    circuit.outputs.push_back({name.value_or(""), signal, statement.line});
  } while (!parser.at_end());
  order_by_number(circuit);

  Reading reading = reading_of(std::move(circuit), input.request);
  reading.pins.module_inputs.clear();
  reading.pins.module_outputs.clear();
  return reading;
}

}  // namespace boolmatch::formats
