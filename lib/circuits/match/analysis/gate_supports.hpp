// The sets of inputs that the gates of a circuit read. Synthesis tends to keep them.
#pragma once

#include <cstdint>
#include <vector>

#include "circuits/match/worker.hpp"

namespace boolmatch::wide {

struct GateSupports {
  GateSupports(const Net& net, Worker& worker);

  /// Each set once, in order of pins. Set 0 is empty, and stands for those that there was no room
  /// for.
  std::vector<Pins> sets;
  /// For each node.
  std::vector<std::uint32_t> set_of;
};

}  // namespace boolmatch::wide
