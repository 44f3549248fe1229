// A function that is kept as it was given, and turned into tables or a circuit on demand.
#include "boolmatch/operand.hpp"

#include <mutex>
#include <set>

#include "formats/operand_state.hpp"
#include "formats/text/pins.hpp"

namespace boolmatch {
namespace {

Design with_default_names(Design design) {
  if (design.input_names.size() == design.function.inputs() &&
      design.output_names.size() == design.function.outputs()) {
    return design;
  }
  design.input_names.resize(design.function.inputs());
  design.output_names.resize(design.function.outputs());
  Design named = formats::design_with_pins(design.input_names, design.output_names, {});
  design.input_names = std::move(named.input_names);
  design.output_names = std::move(named.output_names);
  return design;
}

formats::ParsedCircuit parsed_from(const Circuit& circuit) {
  formats::ParsedCircuit parsed;
  parsed.model = circuit.name;
  parsed.graph = circuit;
  for (const Circuit::Pin& pin : circuit.inputs()) parsed.inputs.push_back({pin.name, pin.signal});
  for (const Circuit::Pin& pin : circuit.outputs()) {
    parsed.outputs.push_back({pin.name, pin.signal});
  }
  parsed.warnings = circuit.warnings;
  return parsed;
}

std::vector<std::string> joined(std::vector<std::string> first,
                                const std::vector<std::string>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace

Operand::Operand(Function function) : Operand(Design{.function = std::move(function)}) {}

Operand::Operand(Design design) : state_(std::make_shared<State>()) {
  state_->reading.pins.warnings = design.warnings;
  state_->reading.pins.module_outputs = design.module_outputs;
  state_->reading.pins.ports = design.ports;
  const Design& named = state_->design.emplace(with_default_names(std::move(design)));
  state_->reading.pins.input_names = named.input_names;
  state_->reading.pins.output_names = named.output_names;
}

Operand::Operand(Circuit circuit) : state_(std::make_shared<State>()) {
  formats::Reading& reading = state_->reading;
  if (!circuit.latches().empty()) {
    reading.obstacle = InputError("a latch: only combinational logic has a truth table");
  } else if (!circuit.is_plain()) {
    reading.obstacle = InputError("a tri-state output has no truth table");
  } else if (circuit.outputs().empty()) {
    reading.obstacle = InputError("the circuit has no output");
  } else if (circuit.inputs().size() > max_inputs) {
    reading.obstacle =
        InputError(concat("too many inputs: the circuit has ", circuit.inputs().size(),
                          " and the limit is ", max_inputs));
  } else {
    reading = formats::reading_of(parsed_from(circuit), {});
  }
  if (reading.obstacle) {
    reading.pins.input_names = circuit.source_names();
    reading.pins.output_names = circuit.sink_names();
    const auto ports = std::ssize(circuit.inputs());
    reading.latch_names.assign(reading.pins.input_names.begin() + ports,
                               reading.pins.input_names.end());
    reading.pins.input_names.resize(circuit.inputs().size());
    reading.pins.output_names.resize(circuit.outputs().size());
  }
  reading.pins.warnings = circuit.warnings;
  state_->circuit = std::move(circuit);
}

bool Operand::fits_tables() const { return !state_->reading.obstacle; }

bool Operand::is_module() const {
  return !state_->reading.pins.module_outputs.empty() || !ports().empty();
}

const std::vector<ModulePort>& Operand::ports() const { return state_->reading.pins.ports; }

std::size_t Operand::latches() const { return state_->reading.latch_names.size(); }

std::vector<std::string> Operand::input_names() const {
  return joined(state_->reading.pins.input_names, state_->reading.latch_names);
}

std::vector<std::string> Operand::output_names() const {
  return joined(state_->reading.pins.output_names, state_->reading.latch_names);
}

std::vector<std::string> Operand::source_files() const {
  std::set<std::string> files;
  for (const Origin& origin : state_->reading.origins) files.insert(origin.file);
  return {files.begin(), files.end()};
}

bool Operand::was_filled() const {
  const std::scoped_lock lock(state_->mutex);
  return state_->reading.was_filled;
}

const Design& Operand::design() const { return design(state_->reading.request.limits); }

const Circuit& Operand::circuit() const { return circuit(state_->reading.request.limits); }

const Design& Operand::design(const Limits& limits) const {
  const std::scoped_lock lock(state_->mutex);
  if (!state_->design) {
    Deadline deadline(limits);
    state_->design = state_->reading.design(deadline);
  }
  return *state_->design;
}

const Circuit& Operand::circuit(const Limits& limits) const {
  const std::scoped_lock lock(state_->mutex);
  if (state_->circuit) return *state_->circuit;
  if (state_->design && !state_->reading.make_circuit) {
    if (state_->design->care) throw InputError("a circuit cannot hold don't-cares");
    return state_->circuit.emplace(formats::circuit_of(*state_->design));
  }
  Deadline deadline(limits);
  return state_->circuit.emplace(state_->reading.circuit(deadline));
}

Chip Operand::State::chip_of(const Operand& operand, Deadline& deadline) {
  const State& state = *operand.state_;
  const DontCares choice = state.reading.request.dont_cares;
  if (state.reading.make_circuit && choice != DontCares::zero && choice != DontCares::one) {
    return state.reading.chip(deadline);
  }
  if (!operand.fits_tables() || !operand.design(deadline.left()).care) {
    return formats::chip_of(operand.circuit(deadline.left()));
  }
  Design filled = operand.design();
  const Circuit low = formats::circuit_of(filled);
  std::vector<TruthTable> tables;
  for (unsigned j = 0; j < filled.function.outputs(); ++j) {
    tables.push_back(filled.function[j] | ~filled.care.value()[j]);
  }
  filled.function = Function(std::move(tables));
  return formats::chip_between(low, formats::circuit_of(filled), 0);
}

const std::vector<std::string>& Operand::warnings() const { return state_->reading.pins.warnings; }

}  // namespace boolmatch
