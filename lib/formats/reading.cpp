#include "formats/reading.hpp"

#include <algorithm>
#include <numeric>

#include "formats/text/pins.hpp"

namespace boolmatch::formats {
namespace {

constexpr std::uint64_t max_work = std::uint64_t{1} << 35;

TruthTable filled(const OpenTable& table, DontCares choice) {
  if (!table.open) return table.values;
  return choice == DontCares::one ? table.values | *table.open : table.values & ~*table.open;
}

}  // namespace

std::vector<std::size_t> Reading::select_outputs() {
  std::vector<std::string>& names = pins.output_names;
  if (request.output) {
    const auto found = std::ranges::find(names, *request.output);
    if (found != names.end()) {
      const auto index = static_cast<std::size_t>(found - names.begin());
      names = {*request.output};
      took_output = true;
      return {index};
    }
    if (!request.output_is_optional || names.size() > 1) {
      Place{file}.fail("no output is named ", quoted(*request.output), "; the outputs are ",
                       some_of(names));
    }
  }
  std::vector<std::size_t> all(names.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

void Reading::check_size(std::size_t line, std::uint64_t operations) {
  if (obstacle) return;
  const std::size_t inputs = pins.input_names.size();
  const std::size_t outputs = pins.output_names.size();
  const Message advice =
      outputs > 1 ? message_of("; ", OptionName{"output"}, " reads one output over its own inputs")
                  : "";
  if (inputs > max_inputs) {
    obstacle = place(line).error(
        "too many inputs: ", took_output ? "the cone of " + quoted(*request.output) : "the design",
        " has ", inputs, " and the limit is ", max_inputs, advice);
    return;
  }
  const std::size_t most = std::min<std::size_t>(max_outputs, max_function_bits >> inputs);
  if (outputs > most) {
    obstacle = place(line).error("too many outputs: the design has ", outputs, " and the limit at ",
                                 counted(inputs, "input"), " is ", most, advice);
  } else if (operations > max_work) {
    obstacle = Place{file}.error("the design is too large: its tables take ", operations,
                                 " steps to compute and the limit is ", max_work);
  }
}

Design Reading::design(Deadline& deadline) {
  if (flaw) throw InputError(*flaw);
  if (obstacle) throw InputError(*obstacle);
  Design result = pins;
  std::vector<OpenTable> tables = make_tables(pins, deadline);
  bool has_open = false;
  for (std::size_t j = 0; j < tables.size(); ++j) {
    const std::size_t count = tables[j].open ? tables[j].open->count_ones() : 0;
    has_open |= count > 0;
    if (count > 0 && request.dont_cares == DontCares::reject) {
      place(tables[j].line)
          .fail("output ", quoted(pins.output_names[j]), " has don't-cares at ",
                counted(count, "point"), "; ", OptionName{"dont_cares"},
                " zero or one fills them, and ", OptionName{"dont_cares"},
                " free leaves them to a match");
    }
  }
  was_filled = has_open && request.dont_cares != DontCares::free;
  std::vector<TruthTable> values;
  std::vector<TruthTable> care;
  for (OpenTable& table : tables) {
    if (has_open && request.dont_cares == DontCares::free) {
      care.push_back(~table.open.value_or(TruthTable(table.values.inputs())));
    }
    values.push_back(filled(table, request.dont_cares));
    table = {};
  }
  result.function = Function(std::move(values));
  if (!care.empty()) result.care = Function(std::move(care));
  return result;
}

Circuit Reading::circuit(Deadline& deadline) {
  if (flaw) throw InputError(*flaw);
  const bool fills = request.dont_cares == DontCares::zero || request.dont_cares == DontCares::one;
  const bool is_open = open_line && (obstacle ? !fills : design(deadline).care.has_value());
  if (is_open) {
    place(*open_line)
        .fail("this may leave don't-cares, which a circuit cannot hold; fill ", "them with ",
              OptionName{"dont_cares"}, " zero or one");
  }
  if (obstacle) was_filled = open_line.has_value();
  Circuit result = make_circuit(pins, request.dont_cares, deadline);
  result.name = pins.name;
  result.warnings = pins.warnings;
  return result;
}

Chip Reading::chip(Deadline& deadline) const {
  if (make_chip) return make_chip(pins, deadline);
  // Making them checks the rows.
  if (!obstacle) make_tables(pins, deadline);
  const Circuit low = make_circuit(pins, DontCares::zero, deadline);
  Chip chip = open_line
                  ? chip_between(low, make_circuit(pins, DontCares::one, deadline), *open_line)
                  : chip_of(low);
  chip.file = file;
  return chip;
}

Chip chip_of(Circuit circuit) {
  Chip chip;
  chip.unknown_outputs.resize(circuit.outputs().size());
  chip.unknown_latches.resize(circuit.latches().size());
  for (const Circuit::Pin& net : circuit.nets()) chip.nets.push_back({net.name, net.signal});
  chip.circuit = std::move(circuit);
  return chip;
}

Chip chip_between(const Circuit& low, const Circuit& high, std::size_t line) {
  Chip chip;
  Circuit& circuit = chip.circuit;
  for (const Circuit::Pin& input : low.inputs()) circuit.add_input(input.name);
  const std::vector<Signal> inputs = circuit.sources();
  const std::vector<Signal> lows = circuit.add_instance(low, inputs);
  const std::vector<Signal> highs = circuit.add_instance(high, inputs);
  for (std::size_t j = 0; j < lows.size(); ++j) {
    chip.x_lines.push_back(line);
    circuit.add_output(circuit.choose(circuit.add_input(), highs[j], lows[j]),
                       low.outputs()[j].name);
    chip.unknown_outputs.push_back(circuit.differ(lows[j], highs[j]));
  }
  return chip;
}

Reading reading_of_tables(Design pins, std::vector<OpenTable> tables, const Place& place,
                          const Request& request) {
  Reading reading{std::string(place.file), request, std::move(pins)};
  const std::size_t first = reading.select_outputs().front();
  if (reading.took_output) {
    OpenTable only = std::move(tables[first]);
    std::vector<TruthTable> parts = {filled(only, DontCares::zero)};
    if (only.open) parts.push_back(*only.open);
    const Function whole(std::move(parts));
    const Function narrow = whole.shrunk();
    keep_inputs(reading.pins, whole.support());
    only.values = narrow[0];
    if (only.open) only.open = narrow[1];
    tables = {std::move(only)};
  }
  reading.check_size(place.line);
  if (reading.obstacle) throw InputError(*reading.obstacle);
  for (const OpenTable& table : tables) {
    if (table.open && !reading.open_line) reading.open_line = table.line;
  }
  const auto shared = std::make_shared<std::vector<OpenTable>>(std::move(tables));
  reading.make_tables = [shared](const Design&, Deadline&) { return *shared; };
  reading.make_circuit = [shared](Design design, DontCares choice, Deadline&) {
    std::vector<TruthTable> values;
    for (const OpenTable& table : *shared) values.push_back(filled(table, choice));
    design.function = Function(std::move(values));
    return circuit_of(design);
  };
  return reading;
}

Circuit circuit_of(const Design& design) {
  const auto name_at = [](const std::vector<std::string>& names, std::size_t pin) {
    return pin < names.size() ? names[pin] : std::string();
  };
  Circuit circuit;
  for (unsigned i = 0; i < design.function.inputs(); ++i) {
    circuit.add_input(name_at(design.input_names, i));
  }
  for (const Signal output : circuit.add_instance(Circuit(design.function), circuit.sources())) {
    circuit.add_output(output, name_at(design.output_names, circuit.outputs().size()));
  }
  circuit.name = design.name;
  circuit.warnings = design.warnings;
  return circuit;
}

}  // namespace boolmatch::formats
