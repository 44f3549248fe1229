// A circuit in a record is ASCII AIGER without symbols, so that any AIGER reader can take it out.
// What AIGER cannot hold stands beside it, in lists of its literals.
#include "records/record.hpp"

namespace boolmatch::records {
namespace {

class CircuitField {
 public:
  /// Writes the AIGER, with the gates that the circuit or the `further` signals need.
  CircuitField(std::string& text, const Circuit& circuit, std::vector<Signal> further)
      : text_(text), circuit_(circuit), variable_(circuit.size()) {
    constexpr std::string_view line_end = "\\n";
    std::ranges::copy(circuit.roots(), std::back_inserter(further));
    const std::vector<bool> live = circuit.cone(further);
    unsigned variables = 0;
    for (const Signal source : circuit.sources()) variable_[source.node()] = ++variables;
    std::vector<Node> gates;
    for (Node node = 0; node < circuit.size(); ++node) {
      if (!live[node] || !circuit.is_gate(node)) continue;
      variable_[node] = ++variables;
      gates.push_back(node);
    }
    append(text_, "{\"aiger\":\"aag ", variables, ' ', circuit.inputs().size(), ' ',
           circuit.latches().size(), ' ', circuit.outputs().size(), ' ', gates.size(), line_end);
    for (const Circuit::Pin& pin : circuit.inputs()) append(text_, literal(pin.signal), line_end);
    for (const Circuit::Latch& latch : circuit.latches()) {
      const unsigned reset = latch.initial == Circuit::Initial::unknown ? literal(latch.state)
                             : latch.initial == Circuit::Initial::one   ? 1
                                                                        : 0;
      append(text_, literal(latch.state), ' ', literal(latch.next), ' ', reset, line_end);
    }
    for (const Circuit::Pin& pin : circuit.outputs()) append(text_, literal(pin.signal), line_end);
    for (const Node node : gates) {
      const auto [left, right] = circuit.gate(node);
      append(text_, literal(Signal(node)), ' ', literal(right), ' ', literal(left), line_end);
    }
    text_ += '"';
  }

  void add(std::string_view key, const Json& value) {
    if (!value.empty()) append(text_, ",\"", key, "\":", value.dump());
  }

  /// Empty if all are 0.
  template <class Range, class Part>
  Json literals(const Range& items, Part part) const {
    std::vector<unsigned> list;
    list.reserve(items.size());
    for (const auto& item : items) list.push_back(literal(std::invoke(part, item)));
    return std::ranges::count(list, 0U) == std::ssize(list) ? Json() : Json(list);
  }

  void add_controls(bool own_clocks) {
    Json clocks = Json::array();
    Json loops;
    for (const Circuit::Latch& latch : circuit_.latches()) {
      if (latch.kind == Circuit::Control::Kind::loop) loops.push_back(clocks.size());
      const std::optional<Signal> clock = latch.clock ? latch.clock : circuit_.clock;
      clocks.push_back(clock ? Json(literal(*clock)) : Json());
    }
    if (own_clocks) append(text_, ",\"clock\":", clocks.dump());
    add("force", literals(circuit_.latches(), &Circuit::Latch::force));
    add("floating", literals(circuit_.outputs(), &Circuit::Pin::floating));
    add("loops", loops);
    Json boxes;
    for (const Circuit::Box& box : circuit_.boxes()) {
      boxes.push_back({{"name", json_of(box.name)},
                       {"type", json_of(box.type)},
                       {"first", box.first},
                       {"pins", json_of(box.pins)}});
    }
    add("boxes", boxes);
  }

 private:
  unsigned literal(Signal s) const { return 2 * variable_[s.node()] + (s.negated() ? 1 : 0); }

  std::string& text_;
  const Circuit& circuit_;
  std::vector<unsigned> variable_;
};

}  // namespace

Record& Record::circuit(std::string_view key, const Circuit& circuit, bool own_clocks) {
  raw(key, "");
  CircuitField(text_, circuit, {}).add_controls(own_clocks);
  text_ += '}';
  return *this;
}

Record& Record::chip(std::string_view key, const Chip& chip, bool is_golden) {
  std::vector<Signal> unknown = chip.unknown_outputs;
  for (const auto [next, clock, force] : chip.unknown_latches) {
    unknown.insert(unknown.end(), {next, clock, force});
  }
  raw(key, "");
  CircuitField field(text_, chip.circuit, is_golden ? unknown : std::vector<Signal>());
  field.add_controls(true);
  const std::vector<std::string> sources = chip.circuit.source_names();
  const std::vector<std::string> sinks = chip.circuit.sink_names();
  json("inputs", json_of(std::span(sources).first(chip.input_ports())));
  json("outputs", json_of(std::span(sinks).first(chip.circuit.outputs().size())));
  json("latches", json_of(std::span(sources).subspan(chip.circuit.inputs().size())));
  if (!chip.x_lines.empty()) raw("x", chip.x_lines.size());
  Json lists;
  const auto list = [&](const char* name, Json literals) {
    if (is_golden && !literals.empty()) lists[name] = std::move(literals);
  };
  list("out", field.literals(chip.unknown_outputs, std::identity()));
  list("next", field.literals(chip.unknown_latches, &Chip::Unknown::next));
  list("clock", field.literals(chip.unknown_latches, &Chip::Unknown::clock));
  list("force", field.literals(chip.unknown_latches, &Chip::Unknown::force));
  field.add("unknown", lists);
  text_ += '}';
  return *this;
}

}  // namespace boolmatch::records
