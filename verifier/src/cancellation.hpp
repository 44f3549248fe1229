// Proves that a weighted sum of edges is always 0, modulo a power of two.
#pragma once

#include <cstddef>
#include <vector>

#include "aig.hpp"

namespace boolmatch::verifier {

constexpr std::size_t most_word_bits = 128;

// A gate as a function of up to five nodes, through which all paths from the inputs lead.
struct Piece {
  enum class Kind { other, sum, carry };

  std::vector<std::uint32_t> leaves{};  // ascending
  std::uint32_t values = 0;             // bit p: where leaf i is bit i of p
  Kind kind = Kind::other;              // in a half or full adder
};

// One for each gate that the roots read. The sum and the carry of an adder get the same leaves.
std::vector<Piece> pieces_of(const Aig& gates, const std::vector<Edge>& roots,
                             const Deadline& deadline);

// Stands for edge * 2^place, or minus that.
struct Summand {
  Edge edge;
  std::size_t place;
  bool subtracted;
};

// Whether the sum is a multiple of 2^bits on all inputs. False says nothing. It gives up sooner
// with less `effort`.
bool cancels(const Aig& gates, const std::vector<Summand>& sum, std::size_t bits,
             std::size_t effort, const Deadline& deadline);

}  // namespace boolmatch::verifier
