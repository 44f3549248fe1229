// Both designs in one graph, with their ports joined, their holds applied and their clock gates
// folded. The state of each register is an input of its own.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "circuits/aig/simulator.hpp"
#include "circuits/check/evidence.hpp"

namespace boolmatch::checking {

using namespace aig;
using Kind = Circuit::Control::Kind;

inline constexpr std::size_t golden = 0;
inline constexpr std::size_t revised = 1;

struct Register {
  Signal state{};
  Signal next{};
  Signal clock{};
  Signal force{};
  /// All 0 in REVISED, where each x is an input.
  Chip::Unknown unknown{};
  /// Where `next` is x, in either design. It only steers the pairing.
  Signal open{};
  Circuit::Initial initial = Circuit::Initial::unknown;
  Kind kind = Kind::storage;
  /// Its design does not say what clocks it, so it may take its next state at any moment.
  bool has_implicit_clock = false;
  /// An output or a box may depend on it.
  bool live = false;

  bool has_edge() const { return clock.node() != 0; }
  std::array<Signal*, 6> signals() {
    return {&next, &clock, &force, &unknown.next, &unknown.clock, &unknown.force};
  }
  std::array<Signal, 6> fanins() const {
    return {next, clock, force, unknown.next, unknown.clock, unknown.force};
  }
};

struct Output {
  Signal value{};
  Signal floating{};
  /// As in `Register`.
  Signal open{};
};

/// An output of GOLDEN, and its partner.
struct OutputPair {
  Output golden{};
  Signal unknown{};
  std::optional<Output> revised{};
  /// The partner's number, if REVISED drives it.
  std::optional<std::size_t> partner{};
};

/// For each register, what it always equals, if anything: a constant, or the state of one of
/// REVISED's that has no image itself.
using Relation = std::vector<std::optional<Signal>>;

/// Replaces the signals by what `copy` makes of a list of them.
template <class Copy>
void redirect(const std::vector<Signal*>& signals, const Copy& copy) {
  std::vector<Signal> roots(signals.size());
  std::ranges::transform(signals, roots.begin(), [](const Signal* signal) { return *signal; });
  roots = copy(std::move(roots));
  for (std::size_t at = 0; at < roots.size(); ++at) *signals[at] = roots[at];
}

/// The nodes that these signals depend on, through any number of registers, the nearest first.
std::vector<Node> sequential_cone(const Circuit& graph, std::span<const Register> registers,
                                  std::vector<Signal> roots);

class Product {
 public:
  explicit Product(const CheckEvidence& question);

  const Chip& chip(std::size_t side) const { return question.chips[side]; }
  /// GOLDEN's registers come first.
  std::size_t first(std::size_t side) const { return side * chip(golden).circuit.latches().size(); }
  std::size_t end(std::size_t side) const {
    return first(side) + chip(side).circuit.latches().size();
  }
  bool is_golden(std::size_t at) const { return at < first(revised); }
  bool is_port(Node node) const { return node > implicit_clock.node() && node < first_x(); }
  bool is_x(Node node) const { return node >= first_x() && node <= input_names.size(); }
  std::optional<std::size_t> register_at(Node node) const;
  const std::string& register_name(std::size_t at) const { return register_names_[at]; }
  /// Every power-up state of REVISED agrees with one in which the register has that value.
  bool starts_as(std::size_t at, Signal image) const;

  const CheckEvidence& question;
  Circuit graph;
  /// For each design, the signal of each of its sources.
  std::array<std::vector<Signal>, 2> sources;
  /// The name of each input of the graph before the states.
  std::vector<std::string> input_names;
  /// An input that stands for z where an output floats.
  Signal z;
  /// An input of its own, unless it is taken for a port.
  Signal implicit_clock;
  /// Each is 1 in the reset.
  std::vector<Signal> resets;
  std::vector<Register> registers;
  /// The same with their clock gates as they were built. None is marked `live`.
  std::vector<Register> unfolded;
  std::vector<OutputPair> outputs;
  std::vector<std::string> extra_outputs;
  std::size_t dropped_initial_values = 0;

 private:
  std::size_t first_x() const { return 1 + input_names.size() - chip(revised).x_lines.size(); }
  Signal add_input(std::string name);
  void join_inputs();
  std::vector<Output> add_logic(std::size_t side);
  void join_outputs(const std::vector<Output>& of_golden, const std::vector<Output>& of_revised);
  void find_resets();
  void drop_initial_values();
  void refuse_held_clocks() const;
  void fold_clock_gates();
  void place_implicit_clock();
  void mark_live();

  std::vector<std::string> register_names_;
};

}  // namespace boolmatch::checking
