// Values for the inputs of a product, 64 patterns to a row: random ones, and each counterexample
// that was found.
#pragma once

#include <vector>

#include "circuits/aig/simulator.hpp"

namespace boolmatch::checking {

/// A word for each input, or for each node.
using Row = std::vector<Word>;

inline Word value_of(const Row& nodes, Signal signal) {
  return nodes[signal.node()] ^ all_if(signal.negated());
}

/// The values of all nodes of a circuit whose inputs come first.
inline Row simulated(const Circuit& graph, const Row& inputs, Budget& budget) {
  budget.spend(2 * Work{graph.size()});
  Row nodes(graph.size());
  std::ranges::copy(inputs, nodes.begin() + 1);
  for (auto node = static_cast<Node>(inputs.size() + 1); node < graph.size(); ++node) {
    nodes[node] = value_of(nodes, graph.gate(node).left) & value_of(nodes, graph.gate(node).right);
  }
  return nodes;
}

struct Pattern {
  std::size_t row = 0;
  unsigned lane = 0;
};

class Patterns {
 public:
  explicit Patterns(std::size_t inputs) : inputs_(inputs) {
    for (unsigned row = 0; row < random_rows; ++row) rows.push_back(random_row(row));
  }

  /// In turn: fair bits, mostly 0, fair bits, mostly 1. The last two wake counters and decoders.
  Row random_row(unsigned turn) {
    Row row(inputs_);
    for (Word& word : row) {
      word = random.word();
      for (unsigned more = turn % 2 * (1 + turn / 4 % 4); more > 0; --more) word &= random.word();
      word ^= all_if(turn % 4 == 3);
    }
    return row;
  }

  Pattern add(const aig::Assignment& values) {
    if (added_ % 64 == 0) rows.push_back(random_row(0));
    const Word lane = Word{1} << added_ % 64;
    for (std::size_t i = 0; i < inputs_; ++i) {
      rows.back()[i] = (rows.back()[i] & ~lane) | (all_if(values[i]) & lane);
    }
    return {rows.size() - 1, added_++ % 64};
  }

  static constexpr unsigned random_rows = 16;
  std::vector<Row> rows;
  Rng random{0};

 private:
  std::size_t inputs_;
  unsigned added_ = 0;
};

}  // namespace boolmatch::checking
