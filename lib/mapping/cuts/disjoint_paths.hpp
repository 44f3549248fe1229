// Counts paths from some nodes down to the sources that share no node. By Menger's theorem, that is
// the size of the smallest cut.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "boolmatch/circuit.hpp"

namespace boolmatch::cuts {

class DisjointPaths {
 public:
  explicit DisjointPaths(const Circuit& circuit);

  /// Whether every cut of these nodes has more than `most` leaves.
  bool exceed(std::span<const Node> nodes, std::size_t most);

 private:
  bool augment(Node start);

  struct Entry {
    /// The one that is nearer to a source comes first, which keeps paths short. Both are 0 at a
    /// source.
    std::array<Node, 2> fanins{};
    /// If `flow` is the current one, a path passes, and comes from `above`, or starts here if that
    /// is 0.
    std::uint64_t flow = 0;
    Node above = 0;
    /// The last search that came to its top, and to its bottom.
    std::array<std::uint64_t, 2> seen{};
  };
  /// The bottom of a node, the top by which it was reached, and the ways on that were tried.
  struct Step {
    Node bottom;
    Node top;
    unsigned tried;
  };

  std::vector<Entry> entries_;
  std::vector<Step> steps_;
  std::uint64_t flow_ = 0;
  std::uint64_t search_ = 0;
};

}  // namespace boolmatch::cuts
