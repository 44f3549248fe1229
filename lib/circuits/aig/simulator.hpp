// Simulation of 512 patterns at once, and the circuits that suit it: those of inputs and gates
// alone.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "base/core/budget.hpp"
#include "base/core/rng.hpp"
#include "base/kernels/gates.hpp"
#include "base/kernels/words.hpp"
#include "boolmatch/circuit.hpp"

namespace boolmatch::aig {

/// A value for each input.
using Assignment = std::vector<bool>;

inline constexpr std::size_t block_words = 8;
inline constexpr std::size_t block_lanes = 64 * block_words;
/// So many inputs take all their values in one block.
inline constexpr std::size_t block_variables = 9;

/// One pin's or node's values in 512 patterns.
struct alignas(64) Lanes : std::array<Word, block_words> {
  bool bit(std::size_t lane) const { return ((*this)[lane / 64] >> lane % 64 & 1) != 0; }
  void set(std::size_t lane, bool value) {
    Word& word = (*this)[lane / 64];
    word = (word & ~(Word{1} << lane % 64)) | Word{value} << lane % 64;
  }
  Lanes negated_if(bool condition) const {
    Lanes result = *this;
    for (Word& word : result) word ^= all_if(condition);
    return result;
  }
  bool any() const {
    Word some = 0;
    for (const Word word : *this) some |= word;
    return some != 0;
  }
  unsigned count() const;
  /// The first lane that is 1, going round from `start`. Needs `any()`.
  std::size_t find(std::size_t start = 0) const;
  Lanes operator&(const Lanes& other) const {
    Lanes result;
    for (std::size_t w = 0; w < block_words; ++w) result[w] = (*this)[w] & other[w];
    return result;
  }
  Lanes operator^(const Lanes& other) const {
    Lanes result;
    for (std::size_t w = 0; w < block_words; ++w) result[w] = (*this)[w] ^ other[w];
    return result;
  }
  static Lanes constant(bool value) { return Lanes{}.negated_if(value); }
  /// Each lane differs from `centre` with probability 2^-rarity.
  static Lanes around(bool centre, unsigned rarity, Rng& random);
  /// Variable `variable` of a truth table, at its points from 512 * `block` on.
  static Lanes counting(std::size_t variable, std::uint64_t block);
};
/// 512 patterns: one entry a pin.
using Block = std::vector<Lanes>;

/// Fair bits.
Block random_block(std::size_t pins, Rng& random);
Assignment assignment_at(const Block& block, std::size_t lane);

/// A circuit with only these inputs. Input i is node i + 1, whatever gates are added.
Circuit with_inputs(std::size_t inputs);
constexpr Signal input_signal(std::size_t input) { return Signal(static_cast<Node>(input + 1)); }
/// Copies the cones of `roots` into such a circuit, with an input for each source, and redirects
/// the roots.
Circuit extract(const Circuit& circuit, std::span<Signal> roots);
/// The gates in order, with a row for each node.
std::vector<RowGate> row_gates(const Circuit& circuit);

/// The condition and the two branches, if the gate is a multiplexer or an XOR of three gates.
std::optional<std::array<Signal, 3>> as_choice(const Circuit& circuit, Node node);
inline bool is_xor(const Circuit& circuit, Node node) {
  const auto parts = as_choice(circuit, node);
  return parts && (*parts)[1] == !(*parts)[2];
}

/// For each node, whether more gates read its complement than itself. An inverter on a pin flips
/// that, and synthesis tends to keep it.
std::vector<bool> read_mostly_negated(const Circuit& circuit);

/// Simulates the gates between some leaves and some roots. Rows are reused, to stay in the cache.
class Simulator {
 public:
  /// The leaves are the sources.
  Simulator(const Circuit& circuit, std::span<const Signal> roots);
  /// The leaves must cut the roots off from all other sources.
  Simulator(const Circuit& circuit, std::span<const Signal> roots, std::span<const Node> leaves);

  Block run(const Block& inputs);
  /// The same in three steps, for loops that change few inputs.
  Lanes& input(std::size_t leaf) { return rows_[leaf + 1]; }
  void run() { run_from(0); }
  /// Leaves out the first few gates. Those of them that the rest reads must be roots.
  void run_from(std::size_t gate) {
    simulate_gates(std::span(gates_).subspan(gate), rows_.front().data(), block_words);
  }
  /// The roots with each of these leaves flipped in turn. A gate waits as long for a row of a few
  /// blocks as for one, so this takes about half the time of a run for each.
  std::vector<Block> run_flipping(std::span<const std::uint32_t> leaves);
  /// How many leaves that should be given, lest the rows leave the cache.
  std::size_t flips_at_once() const;
  Lanes root(std::size_t at) const {
    return rows_[roots_[at].node()].negated_if(roots_[at].negated());
  }

  Work cost() const { return 50 + 2 * gates_.size() + 4 * roots_.size(); }

 private:
  std::vector<RowGate> gates_;
  /// With rows for nodes.
  std::vector<Signal> roots_;
  std::size_t leaves_;
  Block rows_;
  Block wide_rows_;
};

std::vector<Node> source_nodes(const Circuit& circuit);

}  // namespace boolmatch::aig
