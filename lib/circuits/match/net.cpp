#include "circuits/match/net.hpp"

#include <bit>
#include <iterator>

namespace boolmatch::wide {

Block drive(const Drivers& drivers, const Block& block) {
  Block result;
  result.reserve(drivers.size());
  for (const Connection driver : drivers) {
    result.push_back((driver.is_pin() ? block[driver.pin] : Lanes{}).negated_if(driver.negated));
  }
  return result;
}

Pins wired_to(const Drivers& drivers, const Pins& inputs) {
  Pins pins;
  for (const Pin i : inputs) {
    if (drivers[i].is_pin()) pins.push_back(drivers[i].pin);
  }
  std::ranges::sort(pins);
  pins.erase(std::unique(pins.begin(), pins.end()), pins.end());
  return pins;
}

Pins disputed(const Pins& a, const Pins& b) {
  Pins pins;
  std::ranges::set_symmetric_difference(a, b, std::back_inserter(pins));
  return pins;
}

Drivers identity(std::size_t inputs) {
  Drivers drivers;
  for (std::size_t i = 0; i < inputs; ++i) drivers.push_back(Connection::to(i));
  return drivers;
}

namespace {

Circuit flatten(const Circuit& source, const Drivers& drivers, std::size_t inputs) {
  Circuit circuit = with_inputs(inputs);
  std::vector<Signal> signals;
  for (const Connection driver : drivers) signals.push_back(signal_of(driver));
  std::vector<Signal> sinks = circuit.add_instance(source, signals);
  if (drivers != identity(drivers.size())) circuit = extract(circuit, sinks);
  for (const Signal sink : sinks) circuit.add_output(sink);
  return circuit;
}

/// Gives each gate the union of its fanins' marks.
void spread(const Circuit& circuit, std::vector<Word>& marks) {
  for (auto node = static_cast<Node>(circuit.inputs().size() + 1); node < circuit.size(); ++node) {
    marks[node] = marks[circuit.gate(node).left.node()] | marks[circuit.gate(node).right.node()];
  }
}

}  // namespace

Net::Net(const Circuit& source, const Drivers& drivers, std::size_t inputs)
    : circuit_(flatten(source, drivers, inputs)), outputs_(circuit_.sinks()) {}

std::vector<Pins> Net::supports(Budget& budget) const {
  constexpr std::size_t most_pairs = std::size_t{1} << 25;
  std::vector<Pins> supports(outputs_.size());
  std::vector<Word> marks(circuit_.size());
  std::size_t total = 0;
  for (Pin first = 0; first < inputs(); first += 64) {
    budget.spend(2 * marks.size());
    for (Pin i = 0; i < inputs(); ++i) marks[i + 1] = i - first < 64 ? Word{1} << (i - first) : 0;
    spread(circuit_, marks);
    for (std::size_t k = 0; k < outputs_.size(); ++k) {
      for (Word rest = marks[outputs_[k].node()]; rest != 0; rest &= rest - 1) {
        if (++total > most_pairs) throw LimitReached();
        supports[k].push_back(first + static_cast<Pin>(std::countr_zero(rest)));
      }
    }
  }
  return supports;
}

std::vector<bool> Net::reached_from(const std::vector<bool>& marked) const {
  std::vector<Word> marks(circuit_.size());
  for (std::size_t i = 0; i < inputs(); ++i) marks[i + 1] = marked[i] ? 1 : 0;
  spread(circuit_, marks);
  std::vector<bool> reached;
  reached.reserve(outputs_.size());
  for (const Signal output : outputs_) reached.push_back(marks[output.node()] != 0);
  return reached;
}

}  // namespace boolmatch::wide
