// Proves two nodes equal from the few gates below them, with the nodes under those taken as free.
// Synthesis changes a circuit locally, so this settles most pairs without a solver.
#pragma once

#include <cstdint>
#include <vector>

#include "circuits/prove/prover.hpp"

namespace boolmatch::prove {

class Window {
 public:
  /// The circuit may grow afterwards.
  Window(const Circuit& circuit, Budget& budget) : circuit_(circuit), budget_(budget) {}

  /// Looks at about `most_gates` gates at most. False says nothing.
  bool proves_equal(Signal a, Signal b, std::size_t most_gates);

 private:
  struct Mark {
    std::uint32_t level = 0;
    std::uint32_t visit = 0;
    std::uint32_t row = 0;
    /// Bit 0: below `a`. Bit 1: below `b`.
    std::uint8_t below = 0;
    bool inner = false;
  };

  void fit();
  void reach(Node node, std::uint8_t below);
  void expand(Node node);
  bool holds(Signal a, Signal b);
  bool holds_by_solver(Signal a, Signal b);

  const Circuit& circuit_;
  Budget& budget_;
  std::vector<Mark> marks_;
  std::uint32_t visit_ = 0;
  /// In the order in which they were reached.
  std::vector<Node> nodes_;
  std::vector<Node> inner_;
  std::vector<Node> leaves_;
  /// A heap of level and node.
  std::vector<std::uint64_t> frontier_;
  std::vector<RowGate> gates_;
  Block rows_;
  Block noise_;
};

}  // namespace boolmatch::prove
