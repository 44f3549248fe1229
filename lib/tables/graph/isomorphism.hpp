// Isomorphism of coloured graphs. boost::isomorphism alone is exponential on subgraphs of the
// hypercube, so it gets one component at a time, after refinement and individualisation.
#pragma once

#include <string>
#include <vector>

#include "tables/graph/graph.hpp"

namespace boolmatch {

/// A graph as its components, with refined colours.
class ComponentList {
 public:
  /// Throws OverBudget.
  ComponentList(std::vector<ColouredGraph> components, Budget& budget);

  /// False is certain. Throws OverBudget.
  bool isomorphic_to(const ComponentList& other, Budget& budget) const;

  /// For people: its size, and a digest of its refined colours.
  std::string describe() const;

 private:
  struct Component {
    std::uint64_t digest;
    ColouredGraph graph;
  };
  /// Sorted by digest.
  std::vector<Component> components_;
};

}  // namespace boolmatch
