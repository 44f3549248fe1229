// Sensitivity by simulation: flip one input in 512 patterns, and see which outputs move.
#pragma once

#include <span>
#include <vector>

#include "circuits/match/worker.hpp"

namespace boolmatch::wide {

struct Change {
  /// The lanes where the output follows the input, and where it moves against it.
  Lanes rise;
  Lanes fall;
  Pin output = 0;
};

class Flipper {
 public:
  Flipper(const Net& net, Budget& budget);

  /// Returns the outputs' values.
  const Block& load(const Block& inputs);
  /// Valid until the next call. It is quicker if it knows the inputs that are `coming` after it.
  std::span<const Change> flip(Pin input, std::span<const Pin> coming = {});

 private:
  bool follow_events(Pin input);
  const Block& flipped_outputs(Pin input, std::span<const Pin> coming);
  void report(const Lanes& input, Pin output, const Lanes& moved);

  const Net& net_;
  Budget& budget_;
  Simulator simulator_;
  std::vector<RowGate> gates_;
  /// Node n feeds `readers_[first_reader_[n]]` onwards. Output k stands there as `size() + k`.
  std::vector<std::uint32_t> first_reader_;
  std::vector<Node> readers_;
  /// Inputs whose flips reach so far that simulating everything is quicker.
  std::vector<bool> far_reaching_;
  Block outputs_;
  /// The inputs of the last whole simulation, and the outputs under each one's flip.
  Pins batch_;
  std::vector<Block> batch_outputs_;
  /// Each node's values, once a flip has needed them.
  Block rows_;
  bool rows_loaded_ = false;
  std::vector<Word> waiting_;
  std::vector<Node> touched_;
  Block saved_;
  std::vector<Change> changes_;
};

}  // namespace boolmatch::wide
