#include "tables/graph/graph.hpp"

#include <algorithm>
#include <bit>

#include "base/core/hash.hpp"
#include "base/kernels/cube_map.hpp"
#include "boolmatch/bitset.hpp"

namespace boolmatch {
namespace {

/// What a component costs beyond its vertices and edges: a few allocations.
constexpr std::uint64_t steps_per_component = 60;

std::size_t count_distinct(const Colours& sorted) {
  std::size_t distinct = sorted.empty() ? 0 : 1;
  for (std::size_t v = 1; v < sorted.size(); ++v) distinct += sorted[v] != sorted[v - 1];
  return distinct;
}

}  // namespace

std::vector<ColouredGraph> induced_components(const TruthTable& domain, const TruthTable& f,
                                              bool negate, Budget& budget) {
  budget.spend_or_throw(domain.size() / 4 + domain.count_ones() * domain.inputs());
  boost::dynamic_bitset<> unseen = to_bitset(domain);
  std::vector<std::uint32_t> vertex_of(domain.size());
  std::vector<ColouredGraph> components;
  std::vector<InputSet> points;
  for (std::size_t root = unseen.find_first(); root < domain.size();
       root = unseen.find_next(root)) {
    budget.spend_or_throw(steps_per_component);
    ColouredGraph& graph = components.emplace_back();
    points.assign(1, static_cast<InputSet>(root));
    unseen.reset(root);
    for (std::size_t v = 0; v < points.size(); ++v) {
      for (unsigned i = 0; i < domain.inputs(); ++i) {
        const InputSet neighbour = points[v] ^ input_bit(i);
        if (!domain[neighbour]) continue;
        if (unseen.test_set(neighbour, false)) {
          vertex_of[neighbour] = static_cast<std::uint32_t>(points.size());
          points.push_back(neighbour);
        }
        graph.adjacent.push_back(vertex_of[neighbour]);
      }
      graph.first.push_back(static_cast<std::uint32_t>(graph.adjacent.size()));
      graph.colours.push_back(mix(f[points[v]] != negate));
    }
  }
  return components;
}

Colours refine_colours(const ColouredGraph& graph, Colours& colours, Budget& budget) {
  Colours sorted(colours.size());
  for (std::size_t distinct = 0;;) {
    budget.spend_or_throw(graph.edges() +
                          graph.vertices() * (2 + std::bit_width(graph.vertices())));
    for (std::uint32_t v = 0; v < graph.vertices(); ++v) {
      std::uint64_t around = 0;
      for (const std::uint32_t neighbour : graph.neighbours(v)) around += colours[neighbour];
      sorted[v] = mix(colours[v], around);
    }
    colours = sorted;
    std::ranges::sort(sorted);
    const std::size_t now = count_distinct(sorted);
    if (now <= distinct) return sorted;
    distinct = now;
  }
}

}  // namespace boolmatch
