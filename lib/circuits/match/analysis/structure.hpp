// Guesses from how the circuits are built. Synthesis tends to keep the sets of inputs that inner
// gates depend on, so partners lie in sets that look alike. This orders candidates and never rules
// one out; among wirings that are all right, it finds the one that is easy to prove.
#pragma once

#include <cstdint>
#include <vector>

#include "circuits/match/refine/colouring.hpp"

namespace boolmatch::wide {

class Structure {
 public:
  Structure(const Problem& problem, Both<const Net*> nets, Worker& worker);

  /// The candidates of an input of f, the likeliest first.
  std::vector<Connection> rank(const Partition& in, Pin f_pin, Rng& random);
  /// A partner from its class for every input of f. Phases that are not known are guessed.
  Drivers complete(const Partition& in, Rng& random);

 private:
  struct Side {
    /// The first `output_sets` are the outputs'.
    std::vector<Pins> sets;
    std::size_t output_sets = 0;
    std::vector<std::vector<std::uint32_t>> sets_of;
    /// For each set, a hash of its pins' classes, and how many of them have no partner yet.
    std::vector<std::uint64_t> keys;
    std::vector<std::uint32_t> open;
    std::vector<bool> read_negated;
    /// For each input, the gates that depend on it.
    std::vector<std::size_t> reach;
  };

  void start(const Partition& in);
  std::vector<std::uint64_t> affinities(Pin f_pin, std::span<const Pin> g_pins, Rng& random);

  Worker& worker_;
  Both<Side> sides_;
  Drivers namesakes_;
  /// The sets that hold an input, on average.
  std::size_t mean_sets_ = 0;
};

}  // namespace boolmatch::wide
