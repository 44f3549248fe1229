// A circuit in a record is ASCII AIGER without symbols, so that any AIGER reader can take it out.
#include "records/record.hpp"

namespace boolmatch::records {

Record& Record::circuit(std::string_view key, const Circuit& circuit) {
  constexpr std::string_view line_end = "\\n";
  const std::vector<bool> live = circuit.cone(circuit.sinks());
  std::vector<unsigned> variable(circuit.size());
  unsigned variables = 0;
  for (const Signal source : circuit.sources()) variable[source.node()] = ++variables;
  std::vector<Node> gates;
  for (Node node = 0; node < circuit.size(); ++node) {
    if (!live[node] || !circuit.is_gate(node)) continue;
    variable[node] = ++variables;
    gates.push_back(node);
  }
  const auto literal = [&](Signal s) { return 2 * variable[s.node()] + (s.negated() ? 1 : 0); };

  raw(key, "{\"aiger\":\"aag ", variables, ' ', circuit.inputs().size(), ' ',
      circuit.latches().size(), ' ', circuit.outputs().size(), ' ', gates.size(), line_end);
  for (const Circuit::Pin& input : circuit.inputs()) append(text_, literal(input.signal), line_end);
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
  text_ += "\"}";
  return *this;
}

}  // namespace boolmatch::records
