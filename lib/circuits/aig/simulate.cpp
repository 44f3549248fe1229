// A circuit's values, a block at a time so that memory does not grow with the number of patterns.
#include <algorithm>

#include "base/core/access.hpp"
#include "base/core/contract.hpp"
#include "circuits/aig/simulator.hpp"

namespace boolmatch {

std::vector<std::uint64_t> Circuit::simulate(std::span<const std::uint64_t> patterns,
                                             std::size_t words) const {
  const std::size_t leaves = inputs_.size() + latches_.size();
  const std::vector<Signal> roots = sinks();
  require(words > 0 && patterns.size() == leaves * words, "Circuit::simulate",
          "`words` words for each source");
  aig::Simulator simulator(*this, roots);
  std::vector<Word> result(roots.size() * words);
  for (std::size_t first = 0; first < words; first += aig::block_words) {
    const std::size_t count = std::min(aig::block_words, words - first);
    for (std::size_t i = 0; i < leaves; ++i)
      std::copy_n(&patterns[i * words + first], count, simulator.input(i).begin());
    simulator.run();
    for (std::size_t r = 0; r < roots.size(); ++r)
      std::copy_n(simulator.root(r).begin(), count, &result[r * words + first]);
  }
  return result;
}

std::vector<TruthTable> Circuit::tables(std::span<const Signal> roots,
                                        std::span<const Node> leaves) const {
  require(leaves.size() <= max_inputs, "Circuit::tables", "at most 24 leaves");
  for (const Node leaf : leaves)
    require(leaf != 0 && leaf < size(), "Circuit::tables", "leaves of this circuit");
  for (const Signal root : roots)
    require(root.node() < size(), "Circuit::tables", "roots of this circuit");
  const auto width = static_cast<unsigned>(leaves.size());
  aig::Simulator simulator(*this, roots, leaves);
  std::vector<TruthTable> result(roots.size(), TruthTable(width));
  for (std::size_t first = 0; first < word_count(width); first += aig::block_words) {
    for (unsigned i = 0; i < width; ++i)
      simulator.input(i) = aig::Lanes::counting(i, first / aig::block_words);
    simulator.run();
    for (std::size_t r = 0; r < roots.size(); ++r) {
      const aig::Lanes values = simulator.root(r);
      for (std::size_t w = 0; w < std::min(aig::block_words, word_count(width)); ++w)
        writable_words(result[r])[first + w] = values[w] & used_bits(width);
    }
  }
  return result;
}

Function Circuit::function() const {
  const std::vector<Node> leaves = aig::source_nodes(*this);
  const std::vector<Signal> roots = sinks();
  require(leaves.size() <= max_inputs && !roots.empty() && roots.size() <= max_outputs &&
              roots.size() << leaves.size() <= max_function_bits,
          "Circuit::function", "as few pins as a Function holds, and an output");
  return Function(tables(roots, leaves));
}

}  // namespace boolmatch
