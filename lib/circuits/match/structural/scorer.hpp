// Simulates gates of f under a wiring, and gives points for each node of g that they equal, and
// fewer for each whose inputs they read.
#pragma once

#include <span>
#include <vector>

#include "circuits/match/structural/landmarks.hpp"
#include "circuits/match/worker.hpp"

namespace boolmatch::wide {

/// The points for one gate that is found in g. All other points and costs are on this scale.
inline constexpr int gate_points = 24;

/// What a wiring has had its points for.
struct Found {
  bool has(std::uint32_t item) const { return (bits[item / 64] >> item % 64 & 1) != 0; }

  /// The first items are the nodes of g.
  std::vector<Word> bits;
};

/// A node of f under a wiring: its values, and the inputs of g that it reads.
struct Value {
  Trace trace;
  Trace reach;
};

class Scorer {
 public:
  Scorer(const Problem& problem, const Layout& of_f, const Landmarks& landmarks, Worker& worker);

  Found nothing() const { return {std::vector<Word>(seen_at_.size() / 64 + 1)}; }
  /// The gates read these, and leave their own here.
  Value& value(Node f_node) { return values_[f_node]; }

  /// One trial: drives an input, and simulates the gates. Returns the points beyond `found`.
  int place(const Found& found, Pin input, Signal driver, std::span<const RowGate> gates);
  /// Enters what the last trial has found.
  void commit(Found& found) const;
  /// Drives all inputs that are not open, simulates the gates, and enters what is found.
  int place_all(Found& found, const Drivers& drivers, std::span<const RowGate> gates);

 private:
  /// Each node of g can be found in these ways.
  enum Kind : std::uint32_t { values, output_values, reach, output_reach, kinds };

  int simulate(const Found& found, std::span<const RowGate> gates);
  bool claim(const Found& found, Kind kind, Node g_node);
  int credit_values(const Found& found, Node node);
  int credit_reach(const Found& found, Node node);

  const Layout& of_f_;
  const Landmarks& landmarks_;
  Worker& worker_;
  Node g_nodes_;
  std::vector<Value> values_;
  /// The items that this trial has found, and for each item the last trial that did.
  std::vector<std::uint32_t> fresh_;
  std::vector<std::uint64_t> seen_at_;
  std::uint64_t trial_ = 0;
};

}  // namespace boolmatch::wide
