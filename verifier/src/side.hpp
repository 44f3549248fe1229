// One function of a problem as the search sees it: what may happen to each pin, with outputs that
// can stand in for each other merged. A transform takes each group of f to one group of g.
#pragma once

#include <cstddef>
#include <vector>

#include "problem.hpp"

namespace boolmatch::verifier {

// Unlocked outputs that are equal or, if they may be negated, complementary; or a locked output.
struct OutputGroup {
  Table table;  // 0 at the input 0, if negatable
  bool negatable = false;
  int lock = 0;
  std::vector<int> outputs{};
  std::vector<bool> negated{};  // for each of them, whether it is the table's complement
  std::vector<int> support{};   // the inputs that the table depends on
  Table on_support{0};

  // Whether a transform may take this group to `other`, whatever their tables.
  bool fits(const OutputGroup& other) const {
    return lock == other.lock && outputs.size() == other.outputs.size();
  }
};

// Locks are numbered from 1, alike on both sides; 0 is no lock.
struct Side {
  std::vector<int> input_locks;
  Point never_negated = 0;  // a set of inputs
  std::vector<OutputGroup> groups;
  std::size_t outputs = 0;

  int inputs() const { return static_cast<int>(input_locks.size()); }
};

Side side_of_f(const Problem& problem);
Side side_of_g(const Problem& problem);

}  // namespace boolmatch::verifier
