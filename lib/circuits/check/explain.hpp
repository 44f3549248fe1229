// From the points of a trial to what a person needs to debug them.
#pragma once

#include "circuits/check/trial.hpp"

namespace boolmatch::checking {

/// Lists each point as proved, failing or unproved, but for the outputs in `always_x`.
void list_points(const Trial& trial, const Patterns& patterns,
                 const std::vector<std::size_t>& always_x, CheckResult& result);

/// Counts the registers by their pairing, and lists each unpaired box that is read as unproved.
void describe_relation(const Product& product, const Relation& relation, const Relation& named,
                       CheckResult& result);
void list_assumptions(const Trial& trial, CheckResult& result);
Mismatch mismatch_of(const Product& product, const CheckEvidence::Trace& trace);

/// For each of these failing points, the nets of REVISED at which it may go wrong.
std::vector<std::vector<Suspect>> find_suspects(const Trial& trial,
                                                const std::vector<Point>& failing,
                                                const Patterns& patterns);

/// Finds the inputs of a graph whose values in one pattern fix those of some signals.
class Justifier {
 public:
  explicit Justifier(const Circuit& graph) : graph_(graph), visit_(graph.size()) {}

  /// In order. `nodes` holds the values of all nodes.
  std::vector<Node> operator()(const Point& point, const Row& nodes);

 private:
  const Circuit& graph_;
  std::vector<std::uint32_t> visit_;
  std::uint32_t visits_ = 0;
};

}  // namespace boolmatch::checking
