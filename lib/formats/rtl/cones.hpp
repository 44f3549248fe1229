// What the gates behind a net of a module amount to.
#pragma once

#include <map>
#include <unordered_map>

#include "formats/verilog/expression.hpp"

namespace boolmatch::formats::rtl {

Circuit::Initial initial_of(Signal value);

/// Knows the gates that the netlist has when it is made.
class Cones {
 public:
  Cones(Netlist& netlist, Deadline& deadline);

  /// What plain assignments copy to the net.
  Signal source_of(Signal net) const;
  /// A net if it is no constant.
  Signal constant(Signal net);

  struct Storage {
    Signal data{};
    /// The choices lead back to the variable, and the data do not count.
    Signal holds{};
  };
  /// For a variable to which a block without a clock gives that value.
  Storage storage(Signal variable, Signal value);

 private:
  const Netlist::Gate* gate_of(Node net) const;
  template <class Value, class Inputs, class Combine>
  Value fold(Node root, std::unordered_map<Node, Value>& values, const Inputs& inputs_of,
             const Combine& combine);

  Netlist& netlist_;
  Deadline& deadline_;
  std::vector<std::uint32_t> gates_;
  std::unordered_map<Node, Signal> constants_;
};

/// Removes the gates and registers that reach no port and no instance, such as those of a loop's
/// counter. Further names of the nets that stay are kept. Returns which nets are used.
std::vector<bool> remove_unused(Netlist& netlist, Deadline& deadline);

}  // namespace boolmatch::formats::rtl
