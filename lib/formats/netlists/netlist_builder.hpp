// Turns a flat netlist into gates in order. Finds the points at which a net is x or z, and
// the loops and second drivers that `topology.hpp` has left.
#pragma once

#include <cstdint>
#include <vector>

#include "formats/netlists/netlist.hpp"
#include "formats/netlists/parsed_circuit.hpp"
#include "formats/netlists/ternary.hpp"

namespace boolmatch::formats {

class NetlistBuilder {
 public:
  NetlistBuilder(const Netlist& netlist, ParsedCircuit& circuit, Deadline& deadline);

  bool is_driven(Signal net) const { return nets_[net.node()].state != State::undriven; }
  /// Drives a net with a signal of the circuit.
  void drive(Signal net, Signal source, std::size_t line);
  /// Adds the net's logic to the circuit, and refuses an x. `line` is where it is used. After an
  /// error, the builder must not be used again.
  Signal build(Signal net, std::size_t line);
  /// The same for a net that may be x. `open` gets the points where it is, and the line of an x.
  Signal build(Signal net, std::size_t line, ParsedCircuit::Pin& open);
  /// The same, with any value at the points where the net has none.
  Signal value_under_x(Signal net, std::size_t line);
  /// The same for a net that is built already.
  std::optional<Signal> built(Signal net) const {
    const Net& own = nets_[net.node()];
    if (own.state != State::built) return std::nullopt;
    return own.value.value.negated_if(net.negated());
  }
  /// Where a net that is built is z. It reads as x there.
  Signal floating(Signal net) const {
    return net.negated() ? Signal() : nets_[net.node()].floating;
  }
  /// Builds the logic that nothing has used.
  void build_rest();

 private:
  enum class State : std::uint8_t { undriven, waiting, entered, built };
  struct Net {
    /// Its place among the netlist's gates.
    std::uint32_t gate = 0;
    std::uint32_t line = 0;
    /// An undriven net gets its x when it is first read.
    Ternary value{Signal(), !Signal()};
    Signal floating{};
    /// Where it has no value, that comes from this net: x or an undriven one.
    Node culprit = 0;
    /// Where the culprit is used; 0 in the culprit itself.
    std::uint32_t culprit_line = 0;
    State state = State::undriven;
  };
  struct Step {
    Node net;
    std::uint32_t fanins_done;
  };

  Net& claim(Node net, std::size_t line);
  void enter(Node net, std::size_t used_at);
  void finish(Node net, Ternary value);
  const Net& visit(Node net, std::size_t line);
  Ternary value_of(Signal net);
  Ternary build_gate(const Netlist::Gate& gate);
  Ternary resolve(const Netlist::Gate& gate, std::span<const Ternary> drivers);
  Signal floating_of(const Netlist::Gate& gate);
  void blame(const Netlist::Gate& gate);

  const Netlist& netlist_;
  ParsedCircuit& circuit_;
  Deadline& deadline_;
  TernaryLogic logic_;
  std::vector<Net> nets_;
  /// Circuits can be deeper than the call stack, so the path is kept here.
  std::vector<Step> path_;
  std::size_t name_bytes_ = 0;
};

/// The circuit of a netlist that has no instances.
ParsedCircuit build_circuit(Netlist netlist, Deadline& deadline);

}  // namespace boolmatch::formats
