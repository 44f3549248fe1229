#include "circuits/match/structural/layout.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>

namespace boolmatch::wide {
namespace {

/// Four times the binary logarithm of one more than the count.
std::uint8_t scale(std::uint64_t count) {
  const std::uint64_t value = std::min<std::uint64_t>(count + 1, 0xffff);
  return static_cast<std::uint8_t>(std::bit_width(value * value * value * value) - 1);
}

}  // namespace

Layout::Layout(const Net& net, const Profile& sample, std::uint32_t full_score, Worker& worker)
    : inputs_(net.inputs()),
      apart_(scale(4 * inputs_)),
      supports_(net, worker),
      sets_with_(inputs_),
      gates_with_(supports_.sets.size()),
      depths_(net.circuit().size()),
      uses_(net.circuit().size()) {
  for (const RowGate& gate : row_gates(net.circuit()))
    depths_[gate.row] = 1 + std::max(depths_[gate.left / 2], depths_[gate.right / 2]);
  for (std::uint32_t id = 0; id < supports_.sets.size(); ++id) {
    worker.spend(5 * supports_.sets[id].size());
    for (const Pin pin : supports_.sets[id]) sets_with_[pin].push_back(id);
  }
  find_uses(net);
  measure_distances(worker);
  describe_inputs(net, sample, full_score, worker);
}

void Layout::find_uses(const Net& net) {
  const Circuit& circuit = net.circuit();
  std::vector<std::uint32_t> readers(circuit.size());
  for (const Signal output : net.outputs()) {
    uses_[output.node()] |= read_outside;
    readers[output.node()] += 2;
  }
  std::vector<bool> in_choice(circuit.size());
  for (Node node = circuit.size(); node-- > 1;) {
    const bool inner = readers[node] == 1 && (uses_[node] == read_plain || in_choice[node]);
    if (readers[node] > 0 && !(inner && circuit.is_gate(node))) uses_[node] |= lasting;
    if (!circuit.is_gate(node)) continue;
    ++gates_with_[supports_.set_of[node]];
    for (const Signal fanin : {circuit.gate(node).left, circuit.gate(node).right}) {
      uses_[fanin.node()] |= inner && in_choice[node] ? read_plain | read_negated
                             : fanin.negated()        ? read_negated
                                                      : read_plain;
      ++readers[fanin.node()];
      in_choice[fanin.node()] = as_choice(circuit, node).has_value();
    }
  }
}

void Layout::measure_distances(Worker& worker) {
  std::vector<std::uint32_t> sets;
  for (Node node = 1; node < uses_.size(); ++node) {
    if (lasts(node)) sets.push_back(supports_.set_of[node]);
  }
  std::ranges::sort(sets, {},
                    [&](std::uint32_t id) { return std::pair(supports_.sets[id].size(), id); });
  sets.erase(std::unique(sets.begin(), sets.end()), sets.end());
  const std::size_t words = inputs_ / 64 + 1;
  worker.spend(inputs_ * inputs_);
  distances_.assign(inputs_ * inputs_, apart_);
  std::vector<Word> met(inputs_ * words);
  for (const std::uint32_t id : sets) {
    const Pins& set = supports_.sets[id];
    const std::uint8_t distance = scale(set.size());
    worker.spend(50 + set.size() * (2 + words));
    std::vector<Word> members(words);
    for (const Pin pin : set) members[pin / 64] |= Word{1} << pin % 64;
    for (const Pin pin : set) {
      for (std::size_t w = 0; w < words; ++w) {
        for (Word fresh = members[w] & ~met[pin * words + w]; fresh != 0; fresh &= fresh - 1)
          distances_[pin * inputs_ + 64 * w + static_cast<Pin>(std::countr_zero(fresh))] = distance;
        met[pin * words + w] |= members[w];
      }
    }
  }
}

void Layout::describe_inputs(const Net& net, const Profile& sample, std::uint32_t full_score,
                             Worker& worker) {
  std::vector<std::size_t> outputs(inputs_);
  std::vector<std::size_t> narrowest(inputs_, 4 * inputs_);
  for (const Pins& support : net.supports(worker)) {
    for (const Pin pin : support) {
      ++outputs[pin];
      narrowest[pin] = std::min(narrowest[pin], support.size());
    }
  }
  for (Pin i = 0; i < inputs_; ++i) {
    worker.spend(300 + 2 * inputs_);
    std::array<std::uint32_t, 256> at_distance{};
    for (const std::uint8_t distance : distances(i)) ++at_distance[distance];
    Traits& traits = traits_.emplace_back();
    // How far away the nearest 2, 4, 8 and so on lie.
    std::size_t within = 0;
    std::uint8_t distance = 0;
    for (std::size_t k = 0; k < 10; ++k) {
      while (distance < apart_ && within + at_distance[distance] < std::size_t{2} << k)
        within += at_distance[distance++];
      traits[k] = distance / 2;
    }
    std::uint64_t total = 0;
    std::uint64_t strongest = 0;
    for (const Profile::Entry& entry : sample.of_input[i]) {
      const std::uint64_t rise = 64 * entry.rise / full_score;
      const std::uint64_t fall = 64 * entry.fall / full_score;
      total += rise * rise + fall * fall;
      strongest = std::max(strongest, rise * rise + fall * fall);
    }
    traits[10] = scale(inputs_ - at_distance[apart_]);
    traits[11] = 2 * scale(outputs[i]);
    traits[12] = scale(narrowest[i]);
    traits[13] = scale(total / 32);
    traits[14] = scale(strongest / 32);
  }
}

unsigned Layout::unlikeness(Pin input, const Layout& other, Pin theirs) const {
  int sum = 0;
  for (std::size_t k = 0; k < Traits().size(); ++k)
    sum += std::abs(traits_[input][k] - other.traits_[theirs][k]);
  return static_cast<unsigned>(sum);
}

}  // namespace boolmatch::wide
