// How wrong a wiring is: each wide output of g is paired with the nearest of f, and has a price for
// the lanes in which the two differ.
#pragma once

#include <array>
#include <vector>

#include "circuits/match/context.hpp"

namespace boolmatch::wide {

class Misfit : Context {
 public:
  static constexpr std::size_t blocks = 2;
  static constexpr unsigned all_lanes = blocks * block_lanes;
  using Row = std::array<Lanes, blocks>;

  struct Target {
    Pin output;
    /// Its partner in f, in either phase, and the lanes where the two differ.
    Pin partner = 0;
    Row differs{};
    unsigned count = 0;
    /// In 256ths, such that a constant is as bad as a coin.
    unsigned weight = 256;

    bool exact() const { return count % all_lanes == 0; }
  };

  /// Needs an output of f.
  explicit Misfit(const Context& context);

  /// Simulates f. The outputs keep their partners.
  void load(const Drivers& drivers);
  /// Finds new partners for the outputs that are not exact. The drivers are the loaded ones.
  void pair_outputs(const Drivers& drivers);
  /// Takes in lanes of the judge's on which outputs that seem exact are wrong. Returns whether
  /// there were any; then it has loaded and paired anew.
  bool learn(const Drivers& drivers);

  const std::vector<Target>& targets() const { return targets_; }
  /// The targets that an output of f is the partner of.
  const std::vector<std::size_t>& targets_of(Pin f_output) const { return targets_of_[f_output]; }
  const Lanes& pattern(std::size_t block, Pin g_input) const { return patterns_[block][g_input]; }
  std::span<const Change> flip(std::size_t block, Pin input) {
    return flippers_[block].flip(input);
  }

  /// For a target that differs in so many lanes. The last few cost most.
  int price(const Target& target, unsigned count) const {
    const unsigned wrong = std::min(count, all_lanes - count);
    return prices_[std::min(wrong * target.weight / 256, all_lanes / 2)];
  }
  int price() const;
  std::size_t exact() const;

 private:
  void set_lane(std::size_t lane, const Assignment& point);
  void respond();
  void compare(Target& target) const;
  int distance(const Target& trial, const Pins& reads) const;

  std::array<Flipper, blocks> flippers_;
  std::array<Block, blocks> patterns_;
  std::array<Block, blocks> responses_;
  std::array<const Block*, blocks> values_{};
  std::vector<Target> targets_;
  std::vector<std::vector<std::size_t>> targets_of_;
  std::vector<int> prices_;
  /// For each output, about the square root of its average sensitivity.
  Both<std::vector<int>> restlessness_;
};

}  // namespace boolmatch::wide
