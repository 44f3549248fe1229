// What BLIF, AIGER and formulas are read into: a circuit, and the lines of its pins.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "boolmatch/circuit.hpp"
#include "formats/table_text.hpp"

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
  /// Empty, or for each output the points where it is open.
  std::vector<Pin> dont_cares{};
  /// Every named net, those that drive first.
  std::vector<Circuit::Pin> nets{};
  /// The first node made for each signal of the file, in rising order.
  std::vector<std::pair<Node, std::string>> labels{};
  std::vector<std::string> warnings{};

  /// The signal of the file that a gate computes or is a part of.
  const std::string& label_of(Node gate) const {
    const auto after =
        std::ranges::upper_bound(labels, gate, {}, &decltype(labels)::value_type::first);
    return std::prev(after)->second;
  }
};

}  // namespace boolmatch::formats
