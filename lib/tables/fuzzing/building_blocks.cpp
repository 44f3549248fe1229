#include "building_blocks.hpp"

#include <algorithm>

#include "boolmatch/function.hpp"

namespace boolmatch::fuzz {
namespace {

// The part of `outer` that starts at `base`, by Shannon expansion on the last inner table.
TruthTable expand(const TruthTable& outer, std::size_t base, std::span<const TruthTable> inner,
                  unsigned inputs) {
  if (inner.empty()) return outer[base] ? ~TruthTable(inputs) : TruthTable(inputs);
  const auto rest = inner.first(inner.size() - 1);
  TruthTable low = expand(outer, base, rest, inputs);
  low ^= (expand(outer, base + (std::size_t{1} << rest.size()), rest, inputs) ^ low) & inner.back();
  return low;
}

std::vector<Edge> cayley_graph(unsigned vertices, Rng& rng) {
  unsigned a = rng.between(1, vertices);
  while (vertices % a != 0) ++a;
  const unsigned b = vertices / a;
  const auto minus = [&](unsigned u, unsigned v) {
    return (u % a + a - v % a) % a + a * ((u / a + b - v / a) % b);
  };
  std::vector<bool> step(vertices);
  for (unsigned left = rng.between(1, std::max(1U, vertices / 3)); left > 0; --left) {
    const unsigned s = rng.between(1, vertices - 1);
    step[s] = step[minus(0, s)] = true;
  }
  std::vector<Edge> edges;
  for (unsigned v = 0; v < vertices; ++v) {
    for (unsigned u = 0; u < v; ++u) {
      if (step[minus(u, v)]) edges.emplace_back(u, v);
    }
  }
  return edges;
}

}  // namespace

TruthTable uniform(unsigned inputs, Rng& rng) {
  std::vector<std::uint64_t> words(word_count(inputs));
  for (std::uint64_t& word : words) word = rng.word();
  if (inputs < 6) words[0] >>= 64 - (1U << inputs);
  return {inputs, words};
}

std::vector<TruthTable> variables(unsigned inputs) {
  std::vector<TruthTable> x(inputs);
  for (unsigned i = 0; i < inputs; ++i) x[i] = TruthTable::variable(inputs, i);
  return x;
}

TruthTable linear_form(unsigned inputs, std::uint32_t mask) {
  TruthTable sum(inputs);
  for (unsigned i = 0; i < inputs; ++i) {
    if (mask >> i & 1) sum ^= TruthTable::variable(inputs, i);
  }
  return sum;
}

TruthTable compose(const TruthTable& outer, std::span<const TruthTable> inner, unsigned inputs) {
  if (inner.size() <= 7) return expand(outer, 0, inner, inputs);
  return tabulate(inputs, [&](std::uint32_t point) {
    std::size_t index = 0;
    for (std::size_t i = 0; i < inner.size(); ++i) index |= std::size_t{inner[i][point]} << i;
    return outer[index];
  });
}

TruthTable gate(unsigned inputs, Rng& rng) {
  while (true) {
    TruthTable table = uniform(inputs, rng);
    if (Function(table).support().size() == inputs) return table;
  }
}

std::vector<Edge> regular_graph(unsigned vertices, Rng& rng) {
  if (vertices < 2) return {};
  std::vector<Edge> edges = cayley_graph(vertices, rng);
  const auto is_new = [&](unsigned u, unsigned v) {
    return u != v && std::ranges::count(edges, Edge(u, v)) == 0 &&
           std::ranges::count(edges, Edge(v, u)) == 0;
  };
  for (unsigned left = rng.coin() ? rng.between(1, 4 * vertices) : 0; left > 0; --left) {
    Edge& one = edges[rng.below(edges.size())];
    Edge& other = edges[rng.below(edges.size())];
    if (rng.coin()) std::swap(one.first, one.second);
    if (is_new(one.first, other.second) && is_new(other.first, one.second)) {
      std::swap(one.second, other.second);
    }
  }
  return edges;
}

}  // namespace boolmatch::fuzz
