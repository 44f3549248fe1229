// What the families of functions are made from.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "base/core/rng.hpp"
#include "boolmatch/truth_table.hpp"

namespace boolmatch::fuzz {

/// Calls `value` on each point in ascending order.
template <class Value>
TruthTable tabulate(unsigned inputs, Value value) {
  std::vector<std::uint64_t> words(word_count(inputs));
  for (std::uint32_t point = 0; point >> inputs == 0; ++point) {
    words[point / 64] |= std::uint64_t{value(point) ? 1U : 0U} << (point % 64);
  }
  return {inputs, words};
}

/// The cofactor as a table of one input less.
inline TruthTable restricted(const TruthTable& f, unsigned input, std::uint32_t value) {
  return tabulate(f.inputs() - 1, [&](std::uint32_t x) {
    const std::uint32_t low = x & ((1U << input) - 1);
    return f[(x - low) << 1 | value << input | low];
  });
}

TruthTable uniform(unsigned inputs, Rng& rng);

/// The tables of x0, x1 and so on.
std::vector<TruthTable> variables(unsigned inputs);

/// The XOR of the inputs in `mask`.
TruthTable linear_form(unsigned inputs, std::uint32_t mask);

/// outer(inner[0], inner[1], ...), where each inner table has `inputs` inputs.
TruthTable compose(const TruthTable& outer, std::span<const TruthTable> inner, unsigned inputs);

/// Uniform over the tables that depend on all their inputs.
TruthTable gate(unsigned inputs, Rng& rng);

using Edge = std::pair<unsigned, unsigned>;

/// A Cayley graph of Za x Zb (cycles, Paley, rook's and Shrikhande graphs are among them), half of
/// the time with edges exchanged so that it stays regular but loses its symmetry.
std::vector<Edge> regular_graph(unsigned vertices, Rng& rng);

}  // namespace boolmatch::fuzz
