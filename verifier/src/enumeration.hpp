// Decides pairs with few inputs by trying every assignment.
#pragma once

#include <array>
#include <vector>

#include "aig.hpp"

namespace boolmatch::verifier {

struct Enumerated {
  std::vector<std::array<Edge, 2>> equal;
  // Each has a word for each input. Some pair differs in one of its lanes.
  std::vector<std::vector<Word>> witnesses;
};

// Leaves out the pairs that would take more than `effort` gate evaluations, of 512 points each.
Enumerated enumerate(const Aig& gates, const std::vector<std::array<Edge, 2>>& pairs, double effort,
                     const Deadline& deadline);

}  // namespace boolmatch::verifier
