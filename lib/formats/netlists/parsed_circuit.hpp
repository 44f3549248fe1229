// What netlists and formulas are read into: a circuit, and the lines of its pins. The graph's own
// inputs stand for all its sources, and have no names.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "base/core/text.hpp"
#include "boolmatch/design.hpp"
#include "circuits/aig/chip.hpp"

namespace boolmatch::formats {

using LatchKind = Circuit::Control::Kind;

struct ParsedCircuit : Sources {
  struct Pin {
    /// Empty if the file gives none.
    std::string name{};
    Signal signal{};
    std::size_t line = 0;
    /// Of a latch.
    Circuit::Initial initial = Circuit::Initial::unknown;
    /// Of an output.
    Signal floating{};
  };
  struct Control : Circuit::Control {
    Signal unknown_clock{};
    Signal unknown_force{};
  };

  Signal add_x(std::size_t line) {
    return xs.emplace_back(Pin{{}, graph.add_input(), line}).signal;
  }
  /// Makes an output or a next state x at these points too.
  void leave_open(std::size_t sink, Signal points, std::size_t line);

  template <class... Parts>
  InputError error(std::size_t line, const Parts&... cause) const {
    const Origin place = origin(line);
    return {place.file, place.line, message_of(cause...)};
  }

  std::string model{};
  Circuit graph{};
  std::vector<Pin> inputs{};
  /// Those of bidirectional ports come last.
  std::vector<Pin> outputs{};
  /// A latch's value is a source, and what it is fed is one of `next_states`.
  std::vector<Pin> latches{};
  std::vector<Signal> next_states{};
  /// Empty, or one for each latch.
  std::vector<Control> controls{};
  std::vector<Circuit::Box> boxes{};
  /// Empty, or for each output and then each next state, the points where it is open.
  std::vector<Pin> dont_cares{};
  /// A source for each x.
  std::vector<Pin> xs{};
  /// The first net that is x for want of a driver, or for having two. Only a check takes that.
  struct Flaw {
    std::size_t line = 0;
    std::string cause{};
  };
  std::optional<Flaw> flaw{};
  std::vector<Chip::Net> nets{};
  std::vector<Chip::Handle> handles{};
  std::vector<std::string> warnings{};
  /// Where the file declares them, without their pins. The inputs and the outputs are in this
  /// order.
  std::vector<ModulePort> ports{};
};

}  // namespace boolmatch::formats
