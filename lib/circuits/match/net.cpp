#include "circuits/match/net.hpp"

#include <bit>
#include <iterator>

namespace boolmatch::wide {

// Baseline x86-64 cannot count bits in one instruction, but it vectorises this.
unsigned Lanes::count() const {
  Word bytes = 0;
  for (Word word : *this) {
    word -= word >> 1 & 0x5555555555555555;
    word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
    bytes += (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f;
  }
  const Word pairs = (bytes & 0x00ff00ff00ff00ff) + (bytes >> 8 & 0x00ff00ff00ff00ff);
  return static_cast<unsigned>(pairs * 0x0001000100010001 >> 48);
}

std::size_t Lanes::find(std::size_t start) const {
  std::size_t w = start / 64;
  Word word = (*this)[w] & ~Word{0} << start % 64;
  while (word == 0) word = (*this)[w = (w + 1) % block_words];
  return 64 * w + static_cast<std::size_t>(std::countr_zero(word));
}

Lanes Lanes::around(bool centre, unsigned rarity, Random& random) {
  Lanes result;
  for (Word& word : result) word = random.sparse(rarity) ^ all_if(centre);
  return result;
}

Lanes Lanes::counting(std::size_t variable, std::uint64_t block) {
  Lanes result;
  for (std::size_t w = 0; w < block_words; ++w) {
    result[w] = variable < word_inputs
                    ? literal_word[variable]
                    : all_if(((block * block_words + w) >> (variable - word_inputs) & 1) != 0);
  }
  return result;
}

Point point_at(const Block& block, std::size_t lane) {
  Point point(block.size());
  for (std::size_t pin = 0; pin < block.size(); ++pin) point[pin] = block[pin].bit(lane);
  return point;
}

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

Circuit with_inputs(std::size_t inputs) {
  Circuit circuit;
  for (std::size_t i = 0; i < inputs; ++i) circuit.add_input();
  return circuit;
}

Drivers identity(std::size_t inputs) {
  Drivers drivers;
  for (std::size_t i = 0; i < inputs; ++i) drivers.push_back(Connection::to(i));
  return drivers;
}

std::vector<RowGate> row_gates(const Circuit& circuit) {
  std::vector<RowGate> gates;
  gates.reserve(circuit.gates());
  for (Node node = 0; node < circuit.size(); ++node) {
    if (!circuit.is_gate(node)) continue;
    gates.push_back({circuit.gate(node).left.code(), circuit.gate(node).right.code(), node});
  }
  return gates;
}

Circuit extract(const Circuit& circuit, std::span<Signal> roots) {
  Circuit result = with_inputs(circuit.inputs().size());
  const std::vector<bool> live = circuit.cone(roots);
  std::vector<Signal> copies(circuit.size());
  const auto copy_of = [&](Signal s) { return copies[s.node()].negated_if(s.negated()); };
  for (Node node = 0; node < circuit.size(); ++node) {
    if (!circuit.is_gate(node)) {
      copies[node] = Signal(node);
    } else if (live[node]) {
      copies[node] =
          result.both(copy_of(circuit.gate(node).left), copy_of(circuit.gate(node).right));
    }
  }
  for (Signal& root : roots) root = copy_of(root);
  return result;
}

Simulator::Simulator(const Circuit& circuit, std::span<const Signal> roots) {
  const auto first_gate = static_cast<Node>(circuit.inputs().size() + 1);
  std::vector<std::uint32_t> uses(circuit.size());
  for (const Signal root : roots) ++uses[root.node()];
  for (Node node = circuit.size(); node-- > first_gate;) {
    if (uses[node] == 0) continue;
    ++uses[circuit.gate(node).left.node()];
    ++uses[circuit.gate(node).right.node()];
  }
  std::vector<Node> row_of(circuit.size());
  for (Node node = 0; node < first_gate; ++node) row_of[node] = node;
  const auto row = [&](Signal s) { return Signal(row_of[s.node()]).negated_if(s.negated()); };
  std::vector<Node> spare;
  Node rows = first_gate;
  for (Node node = first_gate; node < circuit.size(); ++node) {
    if (uses[node] == 0) continue;
    const auto [left, right] = circuit.gate(node);
    for (const Node fanin : {left.node(), right.node()}) {
      if (--uses[fanin] == 0 && fanin >= first_gate) spare.push_back(row_of[fanin]);
    }
    if (spare.empty()) spare.push_back(rows++);
    row_of[node] = spare.back();
    spare.pop_back();
    gates_.push_back({row(left).code(), row(right).code(), row_of[node]});
  }
  for (const Signal root : roots) roots_.push_back(row(root));
  rows_.resize(rows);
}

Block Simulator::run(const Block& inputs) {
  std::ranges::copy(inputs, rows_.begin() + 1);
  run();
  Block result(roots_.size());
  for (std::size_t at = 0; at < result.size(); ++at) result[at] = root(at);
  return result;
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
    : circuit_(flatten(source, drivers, inputs)),
      outputs_(circuit_.sinks()),
      simulator_(circuit_, outputs_) {}

Block Net::simulate(const Block& block, Effort& effort) const {
  effort.spend(simulator_.cost() + 8 * block.size());
  return simulator_.run(block);
}

const std::vector<Pins>& Net::supports(Effort& effort) const {
  if (supports_.size() == outputs_.size()) return supports_;
  std::vector<Pins> supports(outputs_.size());
  std::vector<Word> marks(circuit_.size());
  std::size_t total = 0;
  for (Pin first = 0; first < inputs(); first += 64) {
    effort.spend(2 * marks.size());
    for (Pin i = 0; i < inputs(); ++i) marks[i + 1] = i - first < 64 ? Word{1} << (i - first) : 0;
    spread(circuit_, marks);
    for (std::size_t k = 0; k < outputs_.size(); ++k) {
      for (Word rest = marks[outputs_[k].node()]; rest != 0; rest &= rest - 1) {
        if (++total > std::size_t{1} << 25) throw LimitReached();
        supports[k].push_back(first + static_cast<Pin>(std::countr_zero(rest)));
      }
    }
  }
  return supports_ = std::move(supports);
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
