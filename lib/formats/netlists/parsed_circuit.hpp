// What netlists and formulas are read into: a circuit, and the lines of its pins. The graph's own
// inputs stand for all its sources, and have no names.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "boolmatch/design.hpp"

namespace boolmatch::formats {

struct ParsedCircuit {
  struct Pin {
    /// Empty if the file gives none.
    std::string name{};
    Signal signal{};
    std::size_t line = 0;
    /// Of a latch.
    Circuit::Initial initial = Circuit::Initial::unknown;
  };

  struct Clock {
    /// Its rising edge counts. Empty for the implicit clock.
    std::optional<Signal> edge{};
    /// The latch is level-sensitive.
    bool level = false;
  };

  std::string file{};
  std::string model{};
  Circuit graph{};
  std::vector<Pin> inputs{};
  std::vector<Pin> outputs{};
  /// A latch's value is a source, and what it is fed is one of `next_states`.
  std::vector<Pin> latches{};
  std::vector<Signal> next_states{};
  /// Empty, or one for each latch.
  std::vector<Clock> clocks{};
  /// Empty, or for each output and then each next state, the points where it is open.
  std::vector<Pin> dont_cares{};
  /// Every named net, those that drive first.
  std::vector<Circuit::Pin> nets{};
  std::vector<std::string> warnings{};
  /// Where the file declares them, without their pins. The inputs and the outputs are in this
  /// order.
  std::vector<ModulePort> ports{};
};

}  // namespace boolmatch::formats
