// Pins of one circuit that can trade places.
#pragma once

#include <vector>

#include "circuits/match/judge.hpp"

namespace boolmatch::wide {

/// Inputs `a` and `b` trade places, both negated if `negated`. With `a == b`, it is only negated.
struct Swap {
  Pin a = 0;
  Pin b = 0;
  bool negated = false;
};

/// Whether the swap changes no output on these patterns. Registers take their next states along.
bool seems_symmetric(const Problem& problem, std::size_t side, Swap swap,
                     const std::vector<Block>& patterns, Worker& worker);
/// The same, proved for all points. False says nothing.
bool proves_symmetric(const Problem& problem, std::size_t side, Swap swap,
                      const std::vector<Block>& patterns, Work work, Worker& worker);

/// Sets of f's inputs, and of its outputs, that were proved interchangeable within the work. The
/// first patterns are of fair bits.
std::vector<std::vector<std::size_t>> interchangeable_inputs(const Problem& problem,
                                                             const std::vector<Block>& patterns,
                                                             Work work, Worker& worker);
std::vector<std::vector<std::size_t>> interchangeable_outputs(const Problem& problem,
                                                              const std::vector<Block>& patterns,
                                                              Work work, Worker& worker);

}  // namespace boolmatch::wide
