// A circuit as the matcher sees it: latches are pins, input i is node i + 1, and no gate is dead.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/kernels/gates.hpp"
#include "boolmatch/circuit.hpp"
#include "boolmatch/wiring.hpp"
#include "circuits/match/effort.hpp"

namespace boolmatch::wide {

using Pin = std::uint32_t;
using Pins = std::vector<Pin>;
/// A value for each input.
using Point = std::vector<bool>;
/// What drives each input of f.
using Drivers = std::vector<Connection>;

/// Outputs with so few inputs fit almost anywhere, so they must not decide where inputs go.
inline constexpr std::size_t trivial_support = 4;

inline constexpr std::size_t block_words = 8;
inline constexpr std::size_t block_lanes = 64 * block_words;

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
  static Lanes around(bool centre, unsigned rarity, Random& random);
  /// Variable `variable` of a truth table, at its points from 512 * `block` on.
  static Lanes counting(std::size_t variable, std::uint64_t block);
};
/// 512 patterns: one entry a pin.
using Block = std::vector<Lanes>;

Point point_at(const Block& block, std::size_t lane);
/// What f's inputs see where g's see `block`.
Block drive(const Drivers& drivers, const Block& block);

constexpr Signal input_signal(std::size_t input) { return Signal(static_cast<Node>(input + 1)); }
/// The signal of a net that a connection to its inputs stands for.
constexpr Signal signal_of(Connection driver) {
  return (driver.is_pin() ? input_signal(driver.pin) : Signal()).negated_if(driver.negated);
}
constexpr Connection connection_of(Signal signal) {
  return signal.node() == 0 ? Connection::constant(signal.negated())
                            : Connection::to(signal.node() - 1, signal.negated());
}
/// The inputs of g that drive these of f, in order.
Pins wired_to(const Drivers& drivers, const Pins& inputs);
/// The pins that just one of two ordered lists holds.
Pins disputed(const Pins& a, const Pins& b);
/// A circuit with only these inputs.
Circuit with_inputs(std::size_t inputs);
Drivers identity(std::size_t inputs);

/// Simulates some roots of a circuit from `with_inputs`. Rows are reused, to stay in the cache.
class Simulator {
 public:
  Simulator(const Circuit& circuit, std::span<const Signal> roots);

  Block run(const Block& inputs);
  /// The same in three steps, for loops that change few inputs.
  Lanes& input(std::size_t pin) { return rows_[pin + 1]; }
  void run() { simulate_gates(gates_, rows_.front().data(), block_words); }
  Lanes root(std::size_t at) const {
    return rows_[roots_[at].node()].negated_if(roots_[at].negated());
  }

  Work cost() const { return 50 + 2 * gates_.size() + 4 * roots_.size(); }

 private:
  std::vector<RowGate> gates_;
  /// With rows for nodes.
  std::vector<Signal> roots_;
  Block rows_;
};

class Net {
 public:
  /// `source` with its sources driven by `drivers`, over `inputs` inputs.
  Net(const Circuit& source, const Drivers& drivers, std::size_t inputs);

  const Circuit& circuit() const { return circuit_; }
  std::size_t inputs() const { return circuit_.inputs().size(); }
  const std::vector<Signal>& outputs() const { return outputs_; }

  Block simulate(const Block& block, Effort& effort) const;
  /// For each output the inputs in its cone, in order. Throws `LimitReached` past 2^25 in all.
  const std::vector<Pins>& supports(Effort& effort) const;
  /// For each output, whether its cone holds a marked input.
  std::vector<bool> reached_from(const std::vector<bool>& marked) const;

 private:
  Circuit circuit_;
  std::vector<Signal> outputs_;
  mutable Simulator simulator_;
  mutable std::vector<Pins> supports_;
};

/// The gates in order, with a row for each node.
std::vector<RowGate> row_gates(const Circuit& circuit);
/// Copies the cones of `roots` into a circuit with the same inputs, and redirects the roots.
Circuit extract(const Circuit& circuit, std::span<Signal> roots);

}  // namespace boolmatch::wide
