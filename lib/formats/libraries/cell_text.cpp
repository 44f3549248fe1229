#include "formats/libraries/cell_text.hpp"

#include <algorithm>
#include <unordered_set>

#include "formats/libraries/factoring.hpp"
#include "formats/netlists/netlist_builder.hpp"
#include "formats/text/pins.hpp"

namespace boolmatch::formats {
namespace {

constexpr std::size_t max_cell_inputs = 16;
constexpr std::size_t max_cell_outputs = 64;

using Direction = Netlist::Direction;

class Modeller {
 public:
  explicit Modeller(const CellText& text) : text_(text), model_{Netlist({text.file, text.line})} {}

  CellModel model() {
    for (const std::string& input : text_.inputs) add_input(input);
    text_.table_parameter.empty() ? add_formulas() : add_tables();
    return std::move(model_);
  }

 private:
  Netlist& netlist() { return model_.netlist; }

  void add_input(std::string_view name) {
    if (!known_.insert(name).second) return;
    inputs_.push_back(netlist().net(name));
    driven_.insert(name);
    netlist().add_port(name, Direction::input, inputs_.back());
    std::optional<Signal>& when_open = netlist().ports.back().when_open;
    if (!text_.table_parameter.empty()) when_open = Netlist::undefined;
    if (std::ranges::count(text_.low_when_open, name) > 0) when_open = Signal();
    if (std::ranges::count(text_.high_when_open, name) > 0) when_open = !Signal();
  }

  void add_tables() {
    for (const CellText::Definition& output : text_.outputs) {
      const Signal net = netlist().add_net();
      netlist().add_gate(net, Netlist::Operation::table,
                         std::span(inputs_).first(whole_number(output.formula).value_or(0)));
      netlist().add_port(output.name, Direction::output, net);
    }
  }

  void add_formulas() {
    // In Liberty a formula may name any pin, and in genlib only an earlier output.
    for (const CellText::Definition& internal : text_.internals) known_.insert(internal.name);
    for (const CellText::Definition& output : text_.outputs) {
      if (text_.dialect != Dialect::genlib) known_.insert(output.name);
    }
    for (const CellText::State& state : text_.states) known_.insert(state.name);
    for (const CellText::State& state : text_.states) add_flop(state);
    std::vector<std::pair<std::string_view, Signal>> values;
    for (const CellText::Definition& output : text_.outputs) {
      values.emplace_back(output.name, formula(output.formula, output.line, output.member));
      known_.insert(output.name);
      netlist().add_port(output.name, Direction::output, values.back().second);
    }
    for (const CellText::Definition& internal : text_.internals) {
      values.emplace_back(internal.name, formula(internal.formula, internal.line, internal.member));
    }
    for (const auto& [name, value] : values) {
      const std::optional<Signal> net = netlist().find(name);
      if (net && driven_.insert(name).second) netlist().assign(*net, value);
    }
  }

  void add_flop(const CellText::State& state) {
    const auto signal_of = [&](const std::string& text) {
      return formula(text, text_.line, state.member);
    };
    driven_.insert(state.name);
    Netlist::Flop flop{.output = netlist().net(state.name),
                       .next = signal_of(state.next),
                       .initial = state.initial,
                       .level = state.level};
    if (!state.clock.empty()) flop.clock = signal_of(state.clock);
    if (!state.force.empty()) {
      flop.force = signal_of(state.force);
      flop.forced = signal_of(state.forced);
    }
    netlist().flops.push_back(flop);
  }

  Signal net_of(std::string_view name, CellText::Member member) {
    if (concat('"', name, '"') == CellText::undefined) return Netlist::undefined;
    if (concat('"', name, '"') == CellText::floating) return Netlist::floating;
    const auto vector = text_.vectors.find(name);
    if (vector != text_.vectors.end() && vector->second.size() == member.width) {
      name = vector->second[member.place];
    }
    if (!known_.contains(name) && text_.dialect == Dialect::genlib) add_input(name);
    if (!known_.contains(name) && model_.stray_name.empty()) model_.stray_name = name;
    return netlist().net(name);
  }

  Signal formula(std::string_view formula_text, std::size_t line, CellText::Member member) {
    FormulaParser parser(formula_text, {text_.file, line}, text_.dialect, netlist(),
                         [&](std::string_view name) { return net_of(name, member); });
    const std::size_t first_gate = netlist().gates.size();
    return factored(netlist(), first_gate, parser.whole_formula());
  }

  const CellText& text_;
  CellModel model_;
  std::vector<Signal> inputs_;
  std::unordered_set<std::string_view> known_;
  std::unordered_set<std::string_view> driven_;
};

/// Returns why the cell is skipped, or nothing once it is added.
std::string try_to_add(CellLibrary& library, const CellText& text) {
  if (text.sequential) return "sequential";
  if (!text.obstacle.empty()) return text.obstacle;
  if (text.lacks_function) return "an output without a function";
  if (!text.vectors.empty()) return "bus or bundle pins";
  if (text.outputs.empty()) return "no output pin";
  CellModel model = model_of(text);
  if (!model.stray_name.empty()) {
    return concat("its function names ", quoted(model.stray_name), ", which is no input");
  }
  ParsedCircuit circuit;
  try {
    Deadline unlimited;
    circuit = build_circuit(std::move(model.netlist), unlimited);
  } catch (const InputError& error) {
    return error.cause();
  }
  if (circuit.flaw) return circuit.flaw->cause;
  if (!circuit.latches.empty()) return "a combinational loop";
  if (std::ranges::any_of(circuit.outputs, [](auto& pin) { return pin.floating != Signal(); })) {
    return "tri-state";
  }
  if (!circuit.xs.empty()) return "an output may be x";
  if (circuit.inputs.size() > max_cell_inputs) return concat("over ", max_cell_inputs, " inputs");
  if (circuit.outputs.size() > max_cell_outputs) {
    return concat("over ", max_cell_outputs, " outputs");
  }

  std::vector<std::string> inputs;
  std::vector<Node> leaves;
  for (const ParsedCircuit::Pin& input : circuit.inputs) {
    inputs.push_back(input.name);
    leaves.push_back(input.signal.node());
  }
  std::vector<std::string> outputs;
  std::vector<TruthTable> tables;
  for (const ParsedCircuit::Pin& output : circuit.outputs) {
    TruthTable table = std::move(circuit.graph.tables({&output.signal, 1}, leaves).front());
    // Some libraries list a gate once for each way of factoring it.
    bool repeated = false;
    for (std::size_t k = 0; k < tables.size(); ++k) {
      repeated |= outputs[k] == output.name && tables[k] == table;
    }
    if (repeated) continue;
    tables.push_back(std::move(table));
    outputs.push_back(output.name);
  }
  const Design pins = design_with_pins(inputs, outputs, {text.file, text.outputs.back().line});
  library.warnings.insert(library.warnings.end(), pins.warnings.begin(), pins.warnings.end());
  library.cells.push_back({text.name, text.area.value_or(0), pins.input_names, pins.output_names,
                           Function(std::move(tables)), text.restriction, text.area.has_value()});
  return {};
}

}  // namespace

CellModel model_of(const CellText& text) { return Modeller(text).model(); }

void add_cell(CellLibrary& library, const CellText& text) {
  std::string reason = try_to_add(library, text);
  if (!reason.empty()) library.skipped.push_back({text.name, std::move(reason)});
}

double parse_area(std::string_view word, const Place& place) {
  const std::optional<double> area = real_number(word);
  if (!area || *area < 0) place.fail("the area must be a number from 0 up, not ", quoted(word));
  return *area;
}

}  // namespace boolmatch::formats
