#include "tables/graph/isomorphism.hpp"

#include <gtest/gtest.h>

#include <functional>

namespace boolmatch {
namespace {

ColouredGraph graph_of(std::uint32_t vertices,
                       const std::function<bool(unsigned, unsigned)>& adjacent) {
  ColouredGraph graph;
  for (std::uint32_t v = 0; v < vertices; ++v) {
    for (std::uint32_t w = 0; w < vertices; ++w) {
      if (v != w && (adjacent(v, w) || adjacent(w, v))) graph.adjacent.push_back(w);
    }
    graph.first.push_back(graph.adjacent.size());
    graph.colours.push_back(1);
  }
  return graph;
}

ColouredGraph circulant(unsigned vertices, unsigned step, unsigned other_step) {
  return graph_of(vertices, [=](unsigned v, unsigned w) {
    return (v + step) % vertices == w || (v + other_step) % vertices == w;
  });
}

bool isomorphic(std::vector<ColouredGraph> a, std::vector<ColouredGraph> b,
                std::uint64_t steps = 10'000'000) {
  Budget budget(steps);
  return ComponentList(std::move(a), budget).isomorphic_to({std::move(b), budget}, budget);
}

// Refinement cannot tell regular graphs of one degree apart, so these reach Boost or the branching.
TEST(IsomorphismTest, DecidesSmallRegularGraphs) {
  EXPECT_TRUE(isomorphic({circulant(8, 1, 2)}, {circulant(8, 3, 2)}));
  EXPECT_FALSE(isomorphic({circulant(8, 1, 2)}, {circulant(8, 1, 3)}));
}

TEST(IsomorphismTest, DecidesLargerRegularGraphs) {
  EXPECT_TRUE(isomorphic({circulant(13, 1, 2)}, {circulant(13, 3, 6)}));
  EXPECT_FALSE(isomorphic({circulant(13, 1, 2)}, {circulant(13, 1, 5)}));
}

TEST(IsomorphismTest, PairsUpComponentsThatLookAlike) {
  const ColouredGraph a = circulant(8, 1, 2), b = circulant(8, 1, 3);
  EXPECT_TRUE(isomorphic({a, b, a}, {b, a, a}));
  EXPECT_FALSE(isomorphic({a, b, a}, {b, a, b}));
}

TEST(IsomorphismTest, SaysWhenItIsOutOfSteps) {
  EXPECT_THROW(isomorphic({circulant(13, 1, 2)}, {circulant(13, 1, 5)}, 1000), OverBudget);
}

}  // namespace
}  // namespace boolmatch
