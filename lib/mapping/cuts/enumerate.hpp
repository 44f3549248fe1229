// The cuts of a gate are unions of a cut of each fanin, so one pass in node order finds them all.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>

#include "boolmatch/cuts.hpp"

namespace boolmatch::cuts {

/// A set of nodes that every path from a source to the cut's gate passes.
struct Leaves {
  unsigned size = 0;
  /// Bit (node mod 64) for each leaf: rules most unions and subsets out at a glance.
  std::uint64_t digest = 0;
  /// In rising order.
  std::array<Node, max_cut_size> nodes{};

  std::span<const Node> span() const { return {nodes.data(), size}; }
};

struct Cut {
  Leaves leaves{};
  /// The gate's value, with leaf i as input i.
  TruthTable table{};
};

/// The cut's table, or its complement, over leaves that include its own.
TruthTable spread(const Cut& cut, const Leaves& leaves, bool negate = false);

/// False if the two have more than `limit` leaves together.
bool unite(const Leaves& a, const Leaves& b, unsigned limit, Leaves& both);

struct GateCuts {
  Node gate = 0;
  /// None contains another, and the gate itself is left out.
  std::span<const Cut> cuts{};
  /// There were more than the cap.
  bool capped = false;
};

/// Visits the gates in `live`, a cone of the graph, in rising order. Where a gate has more than
/// `cap` cuts of up to `size` leaves, each size gets an equal share of the cap.
void enumerate_cuts(const Circuit& graph, const std::vector<bool>& live, unsigned size,
                    unsigned cap, const std::function<void(const GateCuts&)>& visit);

}  // namespace boolmatch::cuts
