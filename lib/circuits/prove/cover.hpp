// Covers a cone with small functions, so that the two outputs of an adder have the same leaves.
#pragma once

#include <boost/container/static_vector.hpp>
#include <cstdint>
#include <span>
#include <vector>

#include "circuits/prove/prover.hpp"

namespace boolmatch::prove {

/// A node as a function of a few earlier ones.
struct Cut {
  static constexpr std::size_t most_leaves = 5;
  using Leaves = boost::container::static_vector<Node, most_leaves>;
  using Table = std::uint32_t;

  /// Ascending.
  Leaves leaves{};
  /// Bit p is the value where leaf i has bit i of p.
  Table table = 0;
  /// In a cover: it is an output of an adder.
  bool adds = false;

  /// What it is to a half or full adder, in any phases.
  bool is_sum() const;
  bool is_carry() const;
};

/// A cut for each gate in the cones of the roots.
std::vector<Cut> adder_cover(const Circuit& circuit, std::span<const Signal> roots, Budget& budget);

}  // namespace boolmatch::prove
