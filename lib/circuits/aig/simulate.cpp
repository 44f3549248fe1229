// Word-parallel simulation, a block of words at a time so that memory does not grow with their
// number.
#include <algorithm>
#include <bit>

#include "base/core/access.hpp"
#include "base/core/contract.hpp"
#include "base/kernels/gates.hpp"
#include "boolmatch/circuit.hpp"

namespace boolmatch {
namespace {

/// The gates between some leaves and some roots, with a row of words for each.
class Simulation {
 public:
  Simulation(const Circuit& circuit, std::span<const Signal> roots, std::span<const Node> leaves,
             std::size_t words, const char* call)
      : row_(circuit.size()) {
    Node rows = 1;
    for (const Node leaf : leaves) {
      require(leaf != 0 && leaf < circuit.size(), call, "leaves of this circuit");
      row_[leaf] = rows++;
    }
    std::vector<bool> inside(circuit.size());
    for (const Signal root : roots) {
      require(root.node() < circuit.size(), call, "roots of this circuit");
      inside[root.node()] = true;
    }
    for (Node node = circuit.size(); node-- > 1;) {
      if (row_[node] != 0) inside[node] = false;
      if (!inside[node]) continue;
      require(circuit.is_gate(node), call, "leaves that cut the roots off from the sources");
      inside[circuit.gate(node).left.node()] = inside[circuit.gate(node).right.node()] = true;
    }
    const auto code_of = [&](Signal s) { return 2 * row_[s.node()] + (s.negated() ? 1 : 0); };
    for (Node node = 1; node < circuit.size(); ++node) {
      if (!inside[node]) continue;
      row_[node] = rows++;
      gates_.push_back(
          {code_of(circuit.gate(node).left), code_of(circuit.gate(node).right), row_[node]});
    }
    constexpr std::size_t buffer_words = std::size_t{1} << 20;
    block_ = std::min(words, std::clamp<std::size_t>(std::bit_floor(buffer_words / rows), 1, 32));
    values_.resize(rows * block_);
  }

  std::size_t block() const { return block_; }
  Word* row(Node node) { return values_.data() + row_[node] * block_; }
  Word value(Signal signal, std::size_t word) {
    return row(signal.node())[word] ^ all_if(signal.negated());
  }
  void run() { simulate_gates(gates_, values_.data(), block_); }

 private:
  std::vector<Node> row_;
  std::vector<RowGate> gates_;
  std::size_t block_ = 0;
  std::vector<Word> values_;
};

std::vector<Node> nodes_of(const std::vector<Signal>& signals) {
  std::vector<Node> nodes(signals.size());
  std::ranges::transform(signals, nodes.begin(), &Signal::node);
  return nodes;
}

}  // namespace

std::vector<std::uint64_t> Circuit::simulate(std::span<const std::uint64_t> patterns,
                                             std::size_t words) const {
  const std::vector<Node> leaves = nodes_of(sources());
  const std::vector<Signal> roots = sinks();
  require(words > 0 && patterns.size() == leaves.size() * words, "Circuit::simulate",
          "`words` words for each source");
  Simulation simulation(*this, roots, leaves, words, "Circuit::simulate");
  std::vector<Word> result(roots.size() * words);
  for (std::size_t first = 0; first < words; first += simulation.block()) {
    const std::size_t count = std::min(simulation.block(), words - first);
    for (std::size_t i = 0; i < leaves.size(); ++i) {
      std::copy_n(&patterns[i * words + first], count, simulation.row(leaves[i]));
    }
    simulation.run();
    for (std::size_t r = 0; r < roots.size(); ++r) {
      for (std::size_t w = 0; w < count; ++w) {
        result[r * words + first + w] = simulation.value(roots[r], w);
      }
    }
  }
  return result;
}

std::vector<TruthTable> Circuit::tables(std::span<const Signal> roots,
                                        std::span<const Node> leaves) const {
  require(leaves.size() <= max_inputs, "Circuit::tables", "at most 24 leaves");
  const auto width = static_cast<unsigned>(leaves.size());
  Simulation simulation(*this, roots, leaves, word_count(width), "Circuit::tables");
  std::vector<TruthTable> result(roots.size(), TruthTable(width));
  for (std::size_t first = 0; first < word_count(width); first += simulation.block()) {
    for (unsigned i = 0; i < width; ++i) {
      for (std::size_t w = 0; w < simulation.block(); ++w) {
        simulation.row(leaves[i])[w] =
            i < word_inputs ? literal_word[i] : all_if(contains(first + w, i - word_inputs));
      }
    }
    simulation.run();
    for (std::size_t r = 0; r < roots.size(); ++r) {
      for (std::size_t w = 0; w < simulation.block(); ++w) {
        writable_words(result[r])[first + w] = simulation.value(roots[r], w) & used_bits(width);
      }
    }
  }
  return result;
}

Function Circuit::function() const {
  const std::vector<Node> leaves = nodes_of(sources());
  const std::vector<Signal> roots = sinks();
  require(leaves.size() <= max_inputs && !roots.empty() && roots.size() <= max_outputs &&
              roots.size() << leaves.size() <= max_function_bits,
          "Circuit::function", "as few pins as a Function holds, and an output");
  return Function(tables(roots, leaves));
}

}  // namespace boolmatch
