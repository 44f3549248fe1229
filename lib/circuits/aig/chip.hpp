// A circuit with all that a check needs to know of its file: where it is x, and where its nets are.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "boolmatch/circuit.hpp"
#include "boolmatch/design.hpp"

namespace boolmatch {

struct Origin {
  std::string file{};
  std::size_t line = 0;
};

/// The files behind a design's line numbers.
struct Sources {
  std::string file{};
  /// If there are any, line n stands for the nth of these.
  std::vector<Origin> origins{};
  std::chrono::nanoseconds yosys_time{};

  Origin origin(std::size_t line) const {
    return origins.empty() || line == 0 ? Origin{file, line} : origins.at(line - 1);
  }
};

struct Chip : Sources {
  struct Net {
    std::string name{};
    Signal signal{};
    /// The cell that drives it, if one does.
    std::string instance{};
    std::uint32_t line = 0;
    bool may_be_x = false;
  };
  /// 1 where that signal of a latch is x.
  struct Unknown {
    Signal next{};
    Signal clock{};
    Signal force{};
  };

  /// Where a test bench reaches a register or a box.
  struct Handle {
    enum class Kind : std::uint8_t { variable, cell_output, box_output, box_input };

    /// In Verilog, from the top module down.
    std::string path{};
    /// What it carries. For the pin of a box, that is the state of the pin's latch.
    Signal signal{};
    Kind kind = Kind::variable;
  };

  std::size_t input_ports() const { return circuit.inputs().size() - x_lines.size(); }

  /// After its ports, it has an input for each x. Where a signal is not x, they make no difference.
  Circuit circuit{};
  std::vector<std::size_t> x_lines{};
  std::vector<Signal> unknown_outputs{};
  std::vector<Unknown> unknown_latches{};
  /// Every name of every net. A net comes after those that drive it.
  std::vector<Net> nets{};
  /// Only for a Verilog module.
  std::vector<Handle> handles{};
  std::vector<ModulePort> ports{};
};

}  // namespace boolmatch
