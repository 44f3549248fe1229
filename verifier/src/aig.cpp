// Building, copying and simulating graphs.
#include "aig.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace boolmatch::verifier {
namespace {

// Keeps a graph within a few gigabytes, and its edges within 32 bits.
constexpr std::size_t max_nodes = std::size_t{1} << 27;

}  // namespace

std::uint32_t& Aig::slot_of(std::array<Edge, 2> fanins) {
  std::size_t at = ((Word{fanins[0]} << 32 | fanins[1]) * 0x9e3779b97f4a7c15) >> 34;
  for (;; ++at) {
    std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
    if (slot == 0 || fanins_[slot] == fanins) return slot;
  }
}

Edge Aig::conjoin(Edge a, Edge b) {
  if (a > b) std::swap(a, b);
  if (a == 0 || a == (b ^ 1)) return 0;
  if (a == 1 || a == b) return b;
  if (slots_.size() < 2 * size()) {
    if (size() > max_nodes) throw LimitReached("a circuit grew past its size limit");
    slots_.assign(std::bit_ceil(3 * size()), 0);
    for (std::size_t gate = first_gate(); gate < size(); ++gate) slot_of(fanins_[gate]) = gate;
  }
  std::uint32_t& slot = slot_of({a, b});
  if (slot == 0) {
    slot = size();
    fanins_.push_back({a, b});
  }
  return edge_to(slot);
}

Edge Aig::add_cofactor(const Table& table, Point first, int inputs) {
  if (inputs <= 6) {
    const Word values = table.slice(first, inputs);
    if (values == 0 || values == Table::all_ones(inputs)) return values == 0 ? 0 : 1;
  }
  const Edge select = input_edge(inputs - 1);
  const Edge low = add_cofactor(table, first, inputs - 1);
  const Edge high = add_cofactor(table, first + bit(inputs - 1), inputs - 1);
  return choose(select, high, low);
}

std::vector<Edge> Aig::add_copy(const Aig& other, std::span<const Edge> inputs) {
  std::vector<Edge> images(other.size());
  std::ranges::copy(inputs.first(other.inputs()), images.begin() + 1);
  for (std::size_t gate = other.first_gate(); gate < other.size(); ++gate) {
    const auto [a, b] = other.fanins(gate);
    images[gate] = conjoin(image_of(a, images), image_of(b, images));
  }
  return images;
}

std::vector<Word> Aig::simulate(std::span<const Word> inputs) const {
  std::vector<Word> values(size());
  std::ranges::copy(inputs.first(inputs_), values.begin() + 1);
  for (std::size_t gate = first_gate(); gate < size(); ++gate) {
    values[gate] = value_of(fanins_[gate][0], values) & value_of(fanins_[gate][1], values);
  }
  return values;
}

std::vector<bool> Aig::cone(std::span<const Edge> roots) const {
  std::vector<bool> read(size());
  for (const Edge root : roots) read[node_of(root)] = true;
  for (std::size_t gate = size() - 1; gate >= first_gate(); --gate) {
    if (read[gate]) read[node_of(fanins_[gate][0])] = read[node_of(fanins_[gate][1])] = true;
  }
  return read;
}

std::vector<Table> tabulate(const Circuit& circuit, int inputs, const Deadline& deadline) {
  std::vector<Table> tables(circuit.sinks.size(), Table(inputs));
  std::vector<Word> words(inputs);
  for (std::size_t w = 0; w < (bit(inputs) + 63) / 64; ++w) {
    if (w % 64 == 0) deadline.poll();
    for (int i = 0; i < inputs; ++i) words[i] = variable_word(i, w);
    const std::vector<Word> values = circuit.gates.simulate(words);
    for (std::size_t k = 0; k < tables.size(); ++k) {
      tables[k].set_word(w, value_of(circuit.sinks[k], values));
    }
  }
  return tables;
}

Circuit cone_of(const Circuit& circuit, std::size_t sink, const std::vector<int>& sources) {
  const Aig& whole = circuit.gates;
  const std::vector<bool> read = whole.cone({&circuit.sinks[sink], 1});
  Circuit part{Aig(sources.size())};
  std::vector<Edge> images(whole.size());
  for (std::size_t i = 0; i < sources.size(); ++i) images[sources[i] + 1] = input_edge(i);
  for (std::size_t gate = whole.first_gate(); gate < whole.size(); ++gate) {
    if (!read[gate]) continue;
    const auto [a, b] = whole.fanins(gate);
    images[gate] = part.gates.conjoin(image_of(a, images), image_of(b, images));
  }
  part.sinks = {image_of(circuit.sinks[sink], images)};
  return part;
}

}  // namespace boolmatch::verifier
