// An order in which to place the open inputs of f, such that each one soon completes gates that can
// confirm it, and the gates that each step completes.
#pragma once

#include <cstdint>
#include <vector>

#include "circuits/match/structural/layout.hpp"

namespace boolmatch::wide {

struct Itinerary {
  static constexpr std::size_t most_neighbours = 18;

  /// A node that a later step reads, and where its value is kept until then.
  struct Kept {
    Node node;
    std::uint32_t slot;
    /// The step that completes it, counted from 0.
    std::uint32_t step;
  };
  struct Step {
    Pin input = 0;
    /// The nearest inputs that are placed before it. The first two count more, and are repeated.
    Pins neighbours{};
    /// The narrowest first.
    std::vector<RowGate> gates{};
    /// What it reads of earlier steps, what it is the last to read, and what it leaves.
    std::vector<Kept> reads{};
    std::vector<Kept> drops{};
    std::vector<Kept> writes{};
  };

  /// Places the inputs whose drivers are open, beginning near the others if there are any.
  Itinerary(const Net& f, const Layout& layout, const Drivers& drivers, Rng& random,
            Worker& worker);

  /// The gates that read no open input.
  std::vector<RowGate> settled;
  std::vector<Step> steps;
  std::uint32_t slots = 0;
};

}  // namespace boolmatch::wide
