// An and-inverter graph: what BLIF, AIGER and formulas are read into.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "boolmatch/truth_table.hpp"

namespace boolmatch {

using Node = std::uint32_t;

/// A node's value or its complement. Node 0 is the constant 0.
class Signal {
 public:
  constexpr Signal() = default;
  constexpr explicit Signal(Node node) : code_(2 * node) {}
  static constexpr Signal constant(bool value) { return Signal().negated_if(value); }

  constexpr Node node() const { return code_ / 2; }
  constexpr bool negated() const { return (code_ & 1) != 0; }
  constexpr Signal negated_if(bool condition) const {
    Signal result = *this;
    result.code_ ^= condition ? 1 : 0;
    return result;
  }
  constexpr Signal operator!() const { return negated_if(true); }
  bool operator==(const Signal&) const = default;

 private:
  std::uint32_t code_ = 0;
};

/// Nodes are numbered so that a gate comes after its fanins.
class Graph {
 public:
  struct Gate {
    Signal left;
    Signal right;
  };

  Signal add_source();
  /// Constants and repeated fanins make no gate.
  Signal both(Signal a, Signal b);
  Signal either(Signal a, Signal b) { return !both(!a, !b); }
  Signal differ(Signal a, Signal b) { return choose(a, !b, b); }
  Signal choose(Signal condition, Signal then, Signal otherwise);
  /// A balanced tree.
  Signal all_of(std::vector<Signal> signals);

  Node size() const { return static_cast<Node>(gates_.size()); }
  bool is_gate(Node node) const { return gates_[node].left.node() != 0; }
  const Gate& gate(Node node) const { return gates_[node]; }

  /// For each node, whether some root depends on it.
  std::vector<bool> cone(std::span<const Signal> roots) const;
  /// The roots as functions of `sources`, which must hold every source in their cone.
  std::vector<TruthTable> tables(std::span<const Signal> roots,
                                 std::span<const Node> sources) const;

 private:
  std::vector<Gate> gates_ = {Gate{}};
};

struct Circuit {
  struct Pin {
    /// Empty if the file gives none.
    std::string name{};
    Signal signal{};
    std::size_t line = 0;
  };

  std::string file{};
  std::string model{};
  Graph graph{};
  std::vector<Pin> inputs{};
  std::vector<Pin> outputs{};
  /// A latch's value is a source, and what it is fed is one of `next_states`.
  std::vector<Pin> latches{};
  std::vector<Signal> next_states{};
  /// Empty, or for each output the points where it is open.
  std::vector<Pin> dont_cares{};
  /// The first node made for each signal of the file, in rising order.
  std::vector<std::pair<Node, std::string>> labels{};
  std::vector<std::string> warnings{};

  /// The signal of the file that a gate computes or is a part of.
  const std::string& label_of(Node gate) const;
};

}  // namespace boolmatch
