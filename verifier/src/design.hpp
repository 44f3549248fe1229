// The circuits of format 3, and its records of kind `check`. All numbers in them are in range.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "aig.hpp"

namespace boolmatch::verifier {

struct Signals {
  // For each output.
  std::vector<Edge> out, floating, unknown_out;
  // For each latch.
  std::vector<Edge> next, clock, force, unknown_next, unknown_clock, unknown_force;

  // Into the copy of their graph whose nodes are `images`.
  void move_to(const std::vector<Edge>& images) {
    for (auto* list : {&out, &floating, &unknown_out, &next, &clock, &force, &unknown_next,
                       &unknown_clock, &unknown_force}) {
      for (Edge& edge : *list) edge = image_of(edge, images);
    }
  }
};

constexpr bool is_constant(Edge edge) { return edge < 2; }

struct Box {
  std::string name, type;
  std::size_t first = 0;  // the latch of pin 0
  std::vector<std::string> pins;

  // Boxes can pair if this is equal.
  auto shape() const { return std::pair(type, pins); }
};

// The inputs of `gates` are the ports, then one for each x, then the latches' states.
struct Design {
  Aig gates{0};
  Signals signals{};
  std::vector<Start> starts{};
  bool lists_clocks = false;
  // For each latch. An implicit clock stands as 0 in `signals`.
  std::vector<bool> has_implicit_clock{}, is_loop{}, is_pin{};
  std::vector<Box> boxes{};
  std::vector<std::string> input_names{}, output_names{}, latch_names{};

  std::size_t latches() const { return starts.size(); }
  std::size_t first_x() const { return input_names.size(); }
  std::size_t first_state() const { return gates.inputs() - latches(); }

  Signals copy_into(Aig& other, std::span<const Edge> sources) const {
    Signals copy = signals;
    copy.move_to(other.add_copy(gates, sources));
    return copy;
  }
};

// 0 or 1, or 2 * (r + 1) for latch r of REVISED, plus 1 if negated.
using Image = std::size_t;

// Sources of the joint graph with their values.
using Values = std::vector<std::pair<std::size_t, bool>>;

struct Trace {
  // What each step changes. The implicit clock is the source after the last.
  std::vector<Values> steps{};
  // REVISED's latches, and those of its x that are 1.
  Values start{};
  std::size_t rounds = 0;
  // An output of GOLDEN, or else one of its boxes with a pin.
  std::optional<std::size_t> output{};
  std::size_t box = 0, pin = 0;
};

using Equalities = std::vector<std::array<Edge, 2>>;

// A proof by equalities between edges of `logic`, whose inputs are the sources of the joint graph.
struct SignalProof {
  struct Phase {
    std::optional<std::size_t> tick;
    Equalities equal;
  };

  Aig logic{0};
  // For each latch of GOLDEN.
  std::vector<Edge> power_up{};
  // For each latch of GOLDEN and then of REVISED.
  std::vector<std::optional<std::size_t>> ticks{};
  Equalities invariant{}, in_reset{};
  std::vector<std::vector<Phase>> chains{};
};

// The joint graph has the sources of GOLDEN, then those of REVISED.
struct CheckRecord {
  // In place of an output of REVISED.
  static constexpr std::size_t missing = SIZE_MAX, undriven = SIZE_MAX - 1;

  Design golden, revised;
  // For each source of the joint graph, the one that stands for it and its partner.
  std::vector<std::size_t> shared{};
  // Sources that stand for themselves, with their values.
  std::vector<std::optional<bool>> held{};
  // For each output of GOLDEN.
  std::vector<std::size_t> partners{};

  // Sources that stand for themselves, with their values in the reset.
  Values resets{};
  std::size_t reset_cycles = 0;

  bool ignores_initial_values = false, lists_open_points = false;
  // With a `signal_proof`, these are the partners.
  std::vector<std::optional<Image>> power_up{};
  std::vector<std::pair<std::size_t, Image>> invariant{};
  std::optional<SignalProof> signal_proof{};
  std::vector<std::size_t> always_x{};
  Trace trace{};

  std::size_t first_of_revised() const { return golden.gates.inputs(); }
};

}  // namespace boolmatch::verifier
