#include "base/core/contract.hpp"
#include "base/core/text.hpp"
#include "boolmatch/cuts.hpp"

namespace boolmatch {

NetNames::NetNames(const Circuit& circuit)
    : names_(2 * std::size_t{circuit.size()}), owners_(circuit.size()) {
  const auto offer = [this](Signal signal, const std::string& name) {
    if (!has(signal)) names_[signal.code()] = name;
  };
  const std::vector<Signal> sources = circuit.sources();
  const std::vector<std::string> source_names = circuit.source_names();
  for (std::size_t i = 0; i < sources.size(); ++i) offer(sources[i], source_names[i]);
  bool names_gates = false;
  for (const Circuit::Pin& net : circuit.nets()) {
    offer(net.signal, net.name);
    names_gates |= circuit.is_gate(net.signal.node());
  }
  for (Node node = 0; node < circuit.size() && !names_gates; ++node) {
    if (circuit.is_gate(node)) offer(Signal(node), concat('n', node));
  }
  const std::vector<std::string> sink_names = circuit.sink_names();
  for (std::size_t j = 0; j < circuit.outputs().size(); ++j)
    offer(circuit.outputs()[j].signal, sink_names[j]);

  // The gates that make up a net come just before the one that carries it.
  for (Node node = circuit.size(), next = 0; node-- > 0;) {
    if (has(Signal(node)) || has(!Signal(node))) next = node;
    owners_[node] = next;
  }
}

std::string NetNames::operator()(Signal signal) const {
  require(signal.node() < owners_.size(), "NetNames", "a signal of its circuit");
  if (has(signal)) return names_[signal.code()];
  if (has(!signal)) return '!' + names_[(!signal).code()];
  return concat(signal.negated() ? "!" : "", owner(signal.node()), '$', signal.node());
}

std::string NetNames::owner(Node gate) const {
  require(gate < owners_.size(), "NetNames", "a node of its circuit");
  const Signal net(owners_[gate]);
  return net.node() == 0 ? concat('n', gate) : names_[(has(net) ? net : !net).code()];
}

}  // namespace boolmatch
