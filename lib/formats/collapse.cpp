// From a circuit to its truth tables.
#include <algorithm>

#include "formats/pins.hpp"
#include "formats/readers.hpp"

namespace boolmatch {
namespace {

std::vector<std::string> names_of(const std::vector<ParsedCircuit::Pin>& pins) {
  std::vector<std::string> names;
  names.reserve(pins.size());
  for (const ParsedCircuit::Pin& pin : pins) names.push_back(pin.name);
  return names;
}

}  // namespace

Design collapse(const ParsedCircuit& circuit, const ReadOptions& options) {
  const Place file{circuit.file};
  Design design = design_with_pins(names_of(circuit.inputs), names_of(circuit.outputs), file);
  design.name = circuit.model;
  design.warnings.insert(design.warnings.end(), circuit.warnings.begin(), circuit.warnings.end());

  const std::vector<std::size_t> outputs = select_outputs(design, options, file);
  std::vector<Signal> roots;
  roots.reserve(outputs.size());
  for (const std::size_t output : outputs) roots.push_back(circuit.outputs[output].signal);
  if (!circuit.dont_cares.empty()) {
    for (const std::size_t output : outputs) roots.push_back(circuit.dont_cares[output].signal);
  }
  const std::vector<bool> cone = circuit.graph.cone(roots);
  for (const ParsedCircuit::Pin& latch : circuit.latches) {
    if (!options.output || cone[latch.signal.node()]) {
      Place{circuit.file, latch.line}.fail(
          "a latch: only combinational logic has a truth table (`cuts` takes latches)");
    }
  }

  std::vector<unsigned> kept;
  std::vector<Node> sources;
  for (unsigned input = 0; input < circuit.inputs.size(); ++input) {
    const Node node = circuit.inputs[input].signal.node();
    if (options.output && !cone[node]) continue;
    kept.push_back(input);
    sources.push_back(node);
  }
  keep_inputs(design, kept);
  const ParsedCircuit::Pin& last =
      kept.size() > max_inputs ? circuit.inputs[kept[max_inputs]] : circuit.outputs[outputs.back()];
  check_size(design, options, {circuit.file, last.line});
  check_work(std::count(cone.begin(), cone.end(), true) * word_count(kept.size()), file);

  std::vector<TruthTable> tables = circuit.graph.tables(roots, sources);
  for (std::size_t j = 0; outputs.size() + j < tables.size(); ++j) {
    fill_dont_cares(tables[j], tables[outputs.size() + j], design.output_names[j],
                    options.dont_cares, {circuit.file, circuit.dont_cares[outputs[j]].line});
  }
  tables.resize(outputs.size());
  design.function = Function(std::move(tables));
  return design;
}

}  // namespace boolmatch
