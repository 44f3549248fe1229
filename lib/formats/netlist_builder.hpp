// Turns a flat netlist into gates in order. Finds loops, and nets with no driver or with two.
#pragma once

#include <cstdint>
#include <vector>

#include "formats/netlist.hpp"
#include "formats/parsed_circuit.hpp"

namespace boolmatch::formats {

class NetlistBuilder {
 public:
  NetlistBuilder(const Netlist& netlist, ParsedCircuit& circuit, Watch& watch);

  bool is_driven(Signal net) const { return nets_[net.node()].state != State::undriven; }
  /// Drives a net with a signal of the circuit.
  void drive(Signal net, Signal source, std::size_t line);
  /// Adds the net's logic to the circuit. `line` is where it is used. After an error, the builder
  /// must not be used again.
  Signal build(Signal net, std::size_t line);
  /// Builds the logic that nothing has used.
  void build_rest();
  /// From here on, x and z are read as 0 without a word.
  void ignore_undefined() { quiet_ = true; }

 private:
  enum class State : std::uint8_t { undriven, waiting, entered, built };
  struct Net {
    /// Its place among the netlist's gates.
    std::uint32_t gate = 0;
    std::uint32_t line = 0;
    Signal value{};
    State state = State::undriven;
  };
  struct Step {
    Node net;
    std::uint32_t fanins_done;
  };

  Net& claim(Node net, std::size_t line);
  void enter(Node net, std::size_t used_at);
  void finish(Node net, Signal value);
  Signal value_of(Signal net) const { return nets_[net.node()].value.negated_if(net.negated()); }
  Signal build_gate(const Netlist::Gate& gate);
  Signal build_cover(std::string_view rows, std::span<const Signal> fanins);
  Signal build_table(std::string_view points, std::span<const Signal> fanins, char low);

  const Netlist& netlist_;
  ParsedCircuit& circuit_;
  Watch& watch_;
  std::vector<Net> nets_;
  /// Circuits can be deeper than the call stack, so the path is kept here.
  std::vector<Step> path_;
  std::size_t name_bytes_ = 0;
  bool quiet_ = false;
  bool warned_ = false;
};

/// The circuit of a netlist that has no instances.
ParsedCircuit build_circuit(Netlist netlist, Watch& watch);

}  // namespace boolmatch::formats
