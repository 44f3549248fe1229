// Vertex-coloured graphs, colour refinement, and a budget for working on them.
#pragma once

#include <cstdint>
#include <exception>
#include <span>
#include <vector>

#include "base/core/deadline.hpp"
#include "boolmatch/truth_table.hpp"

namespace boolmatch {

/// Means "cannot tell".
struct OutOfSteps : std::exception {};

/// Counts steps, not time, so that a pair is decided by the same stage on every machine.
class StepBudget {
 public:
  StepBudget(std::uint64_t& steps_left, const Deadline& deadline)
      : steps_left_(steps_left), deadline_(deadline) {}

  void spend(std::uint64_t steps) {
    if (steps > steps_left_) {
      steps_left_ = 0;
      throw OutOfSteps();
    }
    if ((steps_left_ - steps) >> 16 != steps_left_ >> 16) deadline_.check();
    steps_left_ -= steps;
  }

 private:
  std::uint64_t& steps_left_;
  const Deadline& deadline_;
};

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
                                              bool negate, StepBudget& budget);

/// Hashes each colour with its neighbours' until no more are told apart. Returns them sorted.
Colours refine_colours(const ColouredGraph& graph, Colours& colours, StepBudget& budget);

}  // namespace boolmatch
