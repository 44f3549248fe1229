// A circuit of any width, as an and-inverter graph:
//
//   Circuit adder;
//   const Signal a = adder.add_input("a"), b = adder.add_input("b");
//   adder.add_output(adder.differ(a, b), "sum");
//   adder.add_output(adder.both(a, b), "carry");
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "boolmatch/function.hpp"

namespace boolmatch {

/// Node 0 is the constant 0, and a gate comes after its fanins.
using Node = std::uint32_t;

/// A node's value or its complement.
class Signal {
 public:
  constexpr Signal() = default;
  constexpr explicit Signal(Node node) : code_(2 * node) {}
  static constexpr Signal constant(bool value) { return Signal().negated_if(value); }

  constexpr Node node() const { return code_ / 2; }
  constexpr bool negated() const { return (code_ & 1) != 0; }
  /// Twice the node, plus 1 if it is negated.
  constexpr std::uint32_t code() const { return code_; }
  constexpr Signal negated_if(bool condition) const {
    Signal result = *this;
    result.code_ ^= condition ? 1 : 0;
    return result;
  }
  constexpr Signal operator!() const { return negated_if(true); }
  auto operator<=>(const Signal&) const = default;

 private:
  std::uint32_t code_ = 0;
};

/// Signals that are passed in must be this circuit's own.
class BOOLMATCH_API Circuit {
 public:
  struct Gate {
    Signal left;
    Signal right;
  };
  struct Pin {
    /// May be empty.
    std::string name{};
    Signal signal{};
    /// Of an output: 1 where it is z. Its signal means nothing there.
    Signal floating{};
  };
  enum class Initial { zero, one, unknown };
  /// When a latch takes its next state. The default is a flop on the circuit's one clock.
  struct Control {
    enum class Kind : std::uint8_t {
      storage,
      /// A loop is cut here. It has no clock, and is always forced.
      loop,
      /// The pin of a black box. An input's net is the next state, and an output's is the state.
      box_pin,
    };

    /// On its rising edge, the latch takes the next state from just before. It is a constant for a
    /// level-sensitive latch. Empty for `Circuit::clock`.
    std::optional<Signal> clock{};
    /// While it is 1, the latch takes the next state at once: it is set or reset, or its gate is
    /// open.
    Signal force{};
    Kind kind = Kind::storage;

    bool has_edge() const { return !clock || clock->node() != 0; }
    bool operator==(const Control&) const = default;
  };
  struct Latch : Control {
    std::string name{};
    Signal state{};
    Signal next{};
    Initial initial = Initial::zero;
  };
  struct Box {
    std::string name{};
    /// With its parameters.
    std::string type{};
    /// Its pins are the latches from this one on.
    std::size_t first = 0;
    std::vector<std::string> pins{};

    bool fits(const Box& other) const { return type == other.type && pins == other.pins; }
  };

  Circuit() = default;
  /// A circuit with unnamed pins that computes the tables.
  explicit Circuit(const Function& function);

  Signal add_input(std::string name = {});
  void add_output(Signal signal, std::string name = {}, Signal floating = {});
  /// Returns its state, which it keeps until `set_next_state` says otherwise.
  Signal add_latch(std::string name = {}, Initial initial = Initial::zero);
  void set_next_state(std::size_t latch, Signal next);
  void set_control(std::size_t latch, const Control& control);
  void drop_initial_values();
  /// Makes those latches its pins.
  void add_box(Box box);

  /// AND. Constants, repeated fanins and a gate that exists already make no new gate.
  Signal both(Signal a, Signal b);
  Signal either(Signal a, Signal b) { return !both(!a, !b); }
  Signal differ(Signal a, Signal b) { return choose(a, !b, b); }
  Signal choose(Signal condition, Signal then, Signal otherwise);
  /// AND, as a balanced tree.
  Signal all_of(std::vector<Signal> signals);
  /// Copies `other`'s logic with its sources driven by `drivers`, and returns its sinks.
  std::vector<Signal> add_instance(const Circuit& other, std::span<const Signal> drivers);
  /// The same for any of its signals.
  std::vector<Signal> add_instance(const Circuit& other, std::span<const Signal> drivers,
                                   std::vector<Signal> roots);

  std::span<const Pin> inputs() const { return inputs_; }
  std::span<const Pin> outputs() const { return outputs_; }
  std::span<const Latch> latches() const { return latches_; }
  std::span<const Box> boxes() const { return boxes_; }
  /// All latches are flops on `clock`, without set or reset, and no output floats.
  bool is_plain() const;
  /// Some latch does not go by `clock`.
  bool has_own_clocks() const;
  /// The pins as a `Wiring` numbers them: the inputs and then the latches' states; the outputs and
  /// then the next states.
  std::vector<Signal> sources() const;
  std::vector<Signal> sinks() const;
  /// The sinks, and what floats the outputs and controls the latches.
  std::vector<Signal> roots() const;
  /// Their names. Unnamed ones are x0, x1, ...; f alone or f0, f1, ...; and l0, l1, ... A next
  /// state has its latch's name.
  std::vector<std::string> source_names() const;
  std::vector<std::string> sink_names() const;

  /// The input that `clock` is, if there are latches.
  std::optional<std::size_t> clock_input() const;

  /// The number of nodes, with the constant and the sources.
  Node size() const { return static_cast<Node>(gates_.size()); }
  std::size_t gates() const { return gates_.size() - 1 - inputs_.size() - latches_.size(); }
  bool is_gate(Node node) const { return gates_[node].left.node() != 0; }
  /// Needs `is_gate(node)`, unchecked. The left fanin has the lower number.
  const Gate& gate(Node node) const { return gates_[node]; }
  /// For each node, whether some root depends on it.
  std::vector<bool> cone(std::span<const Signal> roots) const;

  /// Records that a net of this name carries the signal. A signal keeps its first net.
  void name_net(Signal signal, std::string name);
  /// The first net that carries the node or its complement, or null.
  const Pin* net(Node node) const;
  std::span<const Pin> nets() const { return nets_; }

  /// Takes `words` words for each source, one source after the other, and gives the same for each
  /// sink. Each bit position is one pattern.
  std::vector<std::uint64_t> simulate(std::span<const std::uint64_t> patterns,
                                      std::size_t words = 1) const;
  /// The roots as functions of at most 24 leaves, which must cut them off from all other sources.
  std::vector<TruthTable> tables(std::span<const Signal> roots, std::span<const Node> leaves) const;
  /// The sinks as functions of the sources. Needs as few pins as a `Function` holds.
  Function function() const;

  /// The module or model.
  std::string name{};
  /// For latches without a clock of their own: the input on whose rising edge they change, negated
  /// for the falling edge. Empty where the clock is implicit, as in AIGER.
  std::optional<Signal> clock{};
  /// From the reader. Each reads "FILE:LINE: cause".
  std::vector<std::string> warnings{};

 private:
  Signal add_source();
  Node& slot_of(Gate gate);

  std::vector<Gate> gates_ = {Gate{}};
  /// Open addressing over the gates; 0 is an empty slot.
  std::vector<Node> slots_;
  std::vector<Pin> inputs_;
  std::vector<Pin> outputs_;
  std::vector<Latch> latches_;
  std::vector<Box> boxes_;
  std::vector<Pin> nets_;
  /// For each signal, 1 + its place in `nets_`, or 0.
  std::vector<std::uint32_t> net_of_;
};

}  // namespace boolmatch
