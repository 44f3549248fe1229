#include "circuits/aig/simulator.hpp"

#include <algorithm>
#include <bit>

#include "base/core/contract.hpp"

namespace boolmatch::aig {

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

Lanes Lanes::around(bool centre, unsigned rarity, Rng& random) {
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

Assignment assignment_at(const Block& block, std::size_t lane) {
  Assignment point(block.size());
  for (std::size_t pin = 0; pin < block.size(); ++pin) point[pin] = block[pin].bit(lane);
  return point;
}

Block random_block(std::size_t pins, Rng& random) {
  Block block(pins);
  for (Lanes& lanes : block) lanes = Lanes::around(false, 1, random);
  return block;
}

Circuit with_inputs(std::size_t inputs) {
  Circuit circuit;
  for (std::size_t i = 0; i < inputs; ++i) circuit.add_input();
  return circuit;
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
  Circuit result;
  const std::vector<bool> live = circuit.cone(roots);
  std::vector<Signal> copies(circuit.size());
  const auto copy_of = [&](Signal s) { return copies[s.node()].negated_if(s.negated()); };
  for (const Node source : source_nodes(circuit)) copies[source] = result.add_input();
  for (Node node = 0; node < circuit.size(); ++node) {
    if (!live[node] || !circuit.is_gate(node)) continue;
    copies[node] = result.both(copy_of(circuit.gate(node).left), copy_of(circuit.gate(node).right));
  }
  for (Signal& root : roots) root = copy_of(root);
  return result;
}

std::optional<std::array<Signal, 3>> as_choice(const Circuit& circuit, Node node) {
  const auto [left, right] = circuit.gate(node);
  if (!left.negated() || !right.negated()) return std::nullopt;
  if (!circuit.is_gate(left.node()) || !circuit.is_gate(right.node())) return std::nullopt;
  const auto [a, b] = circuit.gate(left.node());
  const auto [c, d] = circuit.gate(right.node());
  if (a == !c) return std::array{a, !b, !d};
  if (a == !d) return std::array{a, !b, !c};
  if (b == !c) return std::array{b, !a, !d};
  if (b == !d) return std::array{b, !a, !c};
  return std::nullopt;
}

std::vector<bool> read_mostly_negated(const Circuit& circuit) {
  std::vector<int> excess(circuit.size());
  for (Node node = 1; node < circuit.size(); ++node) {
    if (!circuit.is_gate(node)) continue;
    for (const Signal fanin : {circuit.gate(node).left, circuit.gate(node).right})
      excess[fanin.node()] += fanin.negated() ? 1 : -1;
  }
  std::vector<bool> negated(excess.size());
  for (Node node = 1; node < circuit.size(); ++node) negated[node] = excess[node] > 0;
  return negated;
}

std::vector<Node> source_nodes(const Circuit& circuit) {
  std::vector<Node> nodes;
  for (const Signal source : circuit.sources()) nodes.push_back(source.node());
  return nodes;
}

Simulator::Simulator(const Circuit& circuit, std::span<const Signal> roots)
    : Simulator(circuit, roots, source_nodes(circuit)) {}

Simulator::Simulator(const Circuit& circuit, std::span<const Signal> roots,
                     std::span<const Node> leaves)
    : leaves_(leaves.size()) {
  std::vector<Node> row_of(circuit.size());
  Node rows = 1;
  for (const Node leaf : leaves) row_of[leaf] = rows++;
  const Node first_gate = rows;
  std::vector<std::uint32_t> uses(circuit.size());
  for (const Signal root : roots) ++uses[root.node()];
  for (Node node = circuit.size(); node-- > 1;) {
    if (uses[node] == 0 || row_of[node] != 0) continue;
    require(circuit.is_gate(node), "Circuit::tables",
            "leaves that cut the roots off from the sources");
    ++uses[circuit.gate(node).left.node()];
    ++uses[circuit.gate(node).right.node()];
  }
  const auto row = [&](Signal s) { return Signal(row_of[s.node()]).negated_if(s.negated()); };
  std::vector<Node> spare;
  for (Node node = 1; node < circuit.size(); ++node) {
    if (uses[node] == 0 || row_of[node] != 0) continue;
    const auto [left, right] = circuit.gate(node);
    for (const Node fanin : {left.node(), right.node()}) {
      if (--uses[fanin] == 0 && row_of[fanin] >= first_gate) spare.push_back(row_of[fanin]);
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

std::size_t Simulator::flips_at_once() const {
  constexpr std::size_t most_flips = 4;
  constexpr std::size_t cached_rows = 1 << 17;
  return std::clamp<std::size_t>(cached_rows / rows_.size(), 1, most_flips);
}

std::vector<Block> Simulator::run_flipping(std::span<const std::uint32_t> leaves) {
  const std::size_t width = leaves.size();
  wide_rows_.resize(std::max(wide_rows_.size(), width * rows_.size()));
  for (std::size_t row = 0; row <= leaves_; ++row) {
    for (std::size_t k = 0; k < width; ++k)
      wide_rows_[width * row + k] = rows_[row].negated_if(row == leaves[k] + 1);
  }
  simulate_gates(gates_, wide_rows_.front().data(), width * block_words);
  std::vector<Block> results(width);
  for (std::size_t k = 0; k < width; ++k) {
    results[k].reserve(roots_.size());
    for (const Signal root : roots_)
      results[k].push_back(wide_rows_[width * root.node() + k].negated_if(root.negated()));
  }
  return results;
}

}  // namespace boolmatch::aig
