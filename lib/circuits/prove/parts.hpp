// Cuts a miter into parts that share no gate, so that they can be proved side by side.
#pragma once

#include <vector>

#include "circuits/prove/prover.hpp"

namespace boolmatch::prove {

struct Part {
  Miter miter;
  /// For each of its claims and inputs, that of the whole.
  std::vector<std::size_t> claims{};
  std::vector<std::size_t> inputs{};
};

/// The open claims of a tidy miter, in a few parts of like size. Empty if they all hang together.
std::vector<Part> parts_of(const Miter& miter, Budget& budget);

}  // namespace boolmatch::prove
