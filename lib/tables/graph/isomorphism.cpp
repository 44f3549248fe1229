#include "tables/graph/isomorphism.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/isomorphism.hpp>
#include <optional>

#include "base/core/hash.hpp"
#include "base/core/text.hpp"

namespace boolmatch {
namespace {

/// Up to this size Boost is quick even where colours tie.
constexpr std::uint32_t most_vertices_with_ties = 8;
/// Boost takes vertices times edges steps even to confirm a forced map. Past this size, the equal
/// colours of graphs without ties are taken as the confirmation.
constexpr std::uint32_t most_vertices_confirmed = 512;
/// Copying a graph for Boost costs about this many steps an edge or vertex.
constexpr std::uint64_t steps_per_boost_element = 20;

using BoostGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;

/// Boost has no budget of its own, but it calls this at every step. Refined colours include the
/// degree, without which it can report a false isomorphism.
struct ColourRank {
  using argument_type = std::size_t;
  using result_type = std::size_t;

  const std::vector<std::uint32_t>* ranks;
  Budget* budget;

  std::size_t operator()(std::size_t vertex) const {
    budget->spend_or_throw(1);
    return (*ranks)[vertex];
  }
};

BoostGraph boost_graph(const ColouredGraph& graph) {
  BoostGraph copy(graph.vertices());
  for (std::uint32_t v = 0; v < graph.vertices(); ++v) {
    for (const std::uint32_t neighbour : graph.neighbours(v)) {
      if (v < neighbour) boost::add_edge(v, neighbour, copy);
    }
  }
  return copy;
}

std::vector<std::uint32_t> ranks_of(const Colours& colours, const Colours& sorted) {
  std::vector<std::uint32_t> ranks(colours.size());
  for (std::size_t v = 0; v < colours.size(); ++v) {
    ranks[v] = std::ranges::lower_bound(sorted, colours[v]) - sorted.begin();
  }
  return ranks;
}

std::optional<std::uint64_t> rarest_tied_colour(const Colours& sorted) {
  std::optional<std::uint64_t> rarest;
  std::ptrdiff_t fewest = 0;
  for (auto begin = sorted.begin(); begin != sorted.end();) {
    const auto end =
        std::find_if(begin, sorted.end(), [&](auto colour) { return colour != *begin; });
    if (end - begin > 1 && (!rarest || end - begin < fewest)) {
      rarest = *begin;
      fewest = end - begin;
    }
    begin = end;
  }
  return rarest;
}

class ConnectedPair {
 public:
  ConnectedPair(const ColouredGraph& a, const ColouredGraph& b, Budget& budget)
      : a_(a), b_(b), budget_(budget) {}

  bool isomorphic() {
    if (a_.vertices() != b_.vertices() || a_.edges() != b_.edges()) return false;
    // Refinement, which the caller has compared, identifies a tree.
    if (a_.edges() < a_.vertices()) return true;
    Colours sorted = a_.colours;
    std::ranges::sort(sorted);
    return extend(a_.colours, b_.colours, sorted);
  }

 private:
  bool extend(Colours a_colours, const Colours& b_colours, const Colours& sorted) {
    const std::optional<std::uint64_t> tied = rarest_tied_colour(sorted);
    if (!tied && a_.vertices() > most_vertices_confirmed) return true;
    if (!tied || a_.vertices() <= most_vertices_with_ties) {
      return ask_boost(ranks_of(a_colours, sorted), ranks_of(b_colours, sorted));
    }
    *std::ranges::find(a_colours, *tied) = mix(*tied);
    const Colours refined = refine_colours(a_, a_colours, budget_);
    for (std::uint32_t v = 0; v < b_.vertices(); ++v) {
      if (b_colours[v] != *tied) continue;
      Colours next = b_colours;
      next[v] = mix(*tied);
      if (refine_colours(b_, next, budget_) == refined && extend(a_colours, next, refined)) {
        return true;
      }
    }
    return false;
  }

  bool ask_boost(const std::vector<std::uint32_t>& a_ranks,
                 const std::vector<std::uint32_t>& b_ranks) {
    budget_.spend_or_throw(steps_per_boost_element * 2 * (a_.vertices() + a_.edges()) +
                           a_.vertices() * a_.edges() / 4);
    const BoostGraph a = boost_graph(a_);
    const BoostGraph b = boost_graph(b_);
    std::vector<std::size_t> image(a_.vertices());
    return boost::isomorphism(
        a, b, image.data(), ColourRank{&a_ranks, &budget_}, ColourRank{&b_ranks, &budget_},
        a_.vertices() + 1, boost::get(boost::vertex_index, a), boost::get(boost::vertex_index, b));
  }

  const ColouredGraph& a_;
  const ColouredGraph& b_;
  Budget& budget_;
};

}  // namespace

ComponentList::ComponentList(std::vector<ColouredGraph> components, Budget& budget) {
  for (ColouredGraph& graph : components) {
    const std::uint64_t digest = hash_words(refine_colours(graph, graph.colours, budget), 0);
    components_.push_back({digest, std::move(graph)});
  }
  std::ranges::sort(components_, {}, &Component::digest);
}

bool ComponentList::isomorphic_to(const ComponentList& other, Budget& budget) const {
  if (!std::ranges::equal(components_, other.components_, {}, &Component::digest,
                          &Component::digest)) {
    return false;
  }
  // Isomorphism is an equivalence, so any partner with the same digest that fits will do.
  std::vector<const Component*> partners;
  partners.reserve(components_.size());
  for (const Component& component : other.components_) partners.push_back(&component);
  for (std::size_t c = 0; c < components_.size(); ++c) {
    for (std::size_t p = c;; ++p) {
      if (p == partners.size() || partners[p]->digest != components_[c].digest) return false;
      if (ConnectedPair(components_[c].graph, partners[p]->graph, budget).isomorphic()) {
        std::swap(partners[c], partners[p]);
        break;
      }
    }
  }
  return true;
}

std::string ComponentList::describe() const {
  std::size_t vertices = 0;
  std::size_t edges = 0;
  Word digest = 0;
  for (const Component& component : components_) {
    vertices += component.graph.vertices();
    edges += component.graph.edges();
    digest += component.digest;
  }
  std::string text = concat(counted(vertices, "point"), ", ", counted(edges, "edge"), ", ",
                            counted(components_.size(), "component"), ", shape ");
  append_hex(text, {&digest, 1}, 5);
  return text;
}

}  // namespace boolmatch
