// An `always` or `initial` block as Yosys has it: a tree of cases that computes the new values, and
// then the events at which the variables take them.
#pragma once

#include "formats/rtl/memory.hpp"
#include "formats/rtl/statements.hpp"

namespace boolmatch::formats::rtl {

/// By a block without a clock. Only the whole module tells whether it makes a latch.
struct Update {
  Signal variable{};
  Signal value{};
  std::size_t line = 0;
};

using Values = std::map<Signal, Signal>;

struct ClockedBlock {
  std::optional<Signal> clock{};
  Values values{};
  /// From the strongest: when each is active, and what it assigns.
  std::vector<std::pair<Signal, Values>> resets{};
  std::size_t line = 0;

  /// A reset may leave a variable alone, and say so by any of its names.
  void add_flops(Netlist& netlist, const Cones& cones) const;
};

struct Blocks {
  std::vector<Update> updates;
  std::vector<ClockedBlock> clocked;
};

/// Reads up to the process's `end`, and adds its gates and its writes.
void read_process(Statements& text, Netlist& netlist, std::map<std::string_view, Memory>& memories,
                  Blocks& blocks);

}  // namespace boolmatch::formats::rtl
