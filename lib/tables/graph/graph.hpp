// Vertex-coloured graphs and colour refinement.
#pragma once

#include <cstdint>
#include <exception>
#include <span>
#include <vector>

#include "base/core/budget.hpp"
#include "boolmatch/truth_table.hpp"

namespace boolmatch {

using Colours = std::vector<std::uint64_t>;

struct ColouredGraph {
  /// The neighbours of v are `adjacent[first[v]]` up to `adjacent[first[v + 1]]`.
  std::vector<std::uint32_t> first = {0};
  std::vector<std::uint32_t> adjacent;
  Colours colours;

  std::uint32_t vertices() const { return static_cast<std::uint32_t>(first.size() - 1); }
  std::size_t edges() const { return adjacent.size() / 2; }
  std::span<const std::uint32_t> neighbours(std::uint32_t v) const {
    return std::span(adjacent).subspan(first[v], first[v + 1] - first[v]);
  }
};

/// The connected components of the hypercube's subgraph on `domain`. A point's colour is
/// f(x) XOR negate.
std::vector<ColouredGraph> induced_components(const TruthTable& domain, const TruthTable& f,
                                              bool negate, Budget& budget);

/// Hashes each colour with its neighbours' until no more are told apart. Returns them sorted.
Colours refine_colours(const ColouredGraph& graph, Colours& colours, Budget& budget);

}  // namespace boolmatch
