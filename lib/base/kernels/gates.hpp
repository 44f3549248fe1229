// Word-parallel simulation of AND gates.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "base/kernels/words.hpp"

namespace boolmatch {

/// An AND of two rows of words. A fanin is twice its row, plus 1 if it is negated.
struct RowGate {
  std::uint32_t left;
  std::uint32_t right;
  std::uint32_t row;
};

/// Computes the gates in order. Row r is the `words` words from `rows + r * words` on.
void simulate_gates(std::span<const RowGate> gates, Word* rows, std::size_t words);

}  // namespace boolmatch
