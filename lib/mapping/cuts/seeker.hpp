// Finds all cuts of a gate that compute one function, without listing the others.
//
// The search walks down from the gate, and decides for the highest node of its frontier whether
// that is a leaf. Two proved facts end a branch early. The rest of the frontier must still have a
// cut that is small enough, which is a count of disjoint paths to the sources. And the leaves so
// far must not force the gate's value more often than any as many inputs of the function do.
#pragma once

#include <unordered_map>
#include <vector>

#include "base/core/deadline.hpp"
#include "base/kernels/words.hpp"
#include "mapping/cuts/disjoint_paths.hpp"
#include "mapping/cuts/enumerate.hpp"

namespace boolmatch::cuts {

class Seeker {
 public:
  /// `wanted` needs 2 to 16 inputs, all in use. Only nodes that are `eligible` become leaves.
  Seeker(const Circuit& circuit, const std::vector<bool>& eligible, const TruthTable& wanted,
         const Deadline& deadline);

  /// Appends the cuts whose function is in the NPN class of the wanted one. False if the gate has
  /// used up its steps, so that some may be missing.
  bool seek(Node root, std::vector<Cut>& found);

 private:
  /// The points where a node is surely 0, and surely 1, whatever the rest of the frontier is.
  using Forced = std::array<Word, 2>;

  void step(std::size_t begin);
  bool forces_too_much();
  void conclude();
  bool is_wanted(const TruthTable& table);

  const Circuit& circuit_;
  const std::vector<bool>& eligible_;
  const Deadline& deadline_;
  unsigned size_;
  std::size_t ones_;
  TruthTable form_;
  /// `[leaves][points forced to 0]` is 1 more than the most that may then be forced to 1.
  std::vector<std::array<std::uint8_t, 65>> most_forced_;
  std::unordered_map<TruthTable, bool> verdicts_;
  DisjointPaths paths_;

  /// A stack of frontiers, each in rising order. Leaves and inner gates are in falling order.
  std::vector<Node> frontiers_;
  std::vector<Node> leaves_;
  std::vector<Node> inner_;
  std::vector<Forced> forced_;
  std::vector<std::uint32_t> row_;
  std::vector<Word> values_;
  std::size_t steps_ = 0;
  std::vector<Cut>* found_ = nullptr;
};

}  // namespace boolmatch::cuts
