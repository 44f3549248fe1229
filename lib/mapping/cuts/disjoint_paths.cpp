// Augmenting paths, with each node split into a top and a bottom so that one path can pass it. From
// the top of a free node the search goes to its bottom; from that of a taken node it goes back to
// the bottom of the node above, whose path must then turn elsewhere.
#include "mapping/cuts/disjoint_paths.hpp"

#include <utility>

namespace boolmatch::cuts {

DisjointPaths::DisjointPaths(const Circuit& circuit) : entries_(circuit.size()) {
  std::vector<Node> distance(circuit.size());
  for (Node node = 0; node < circuit.size(); ++node) {
    if (!circuit.is_gate(node)) continue;
    auto& [near, far] = entries_[node].fanins;
    near = circuit.gate(node).left.node();
    far = circuit.gate(node).right.node();
    if (distance[far] < distance[near]) std::swap(near, far);
    distance[node] = distance[near] + 1;
  }
}

bool DisjointPaths::augment(Node start) {
  ++search_;
  steps_.clear();
  const auto enter_top = [this](Node top) {
    Entry& entry = entries_[top];
    if (std::exchange(entry.seen[0], search_) == search_) return;
    const Node bottom = entry.flow == flow_ ? entry.above : top;
    if (bottom != 0 && std::exchange(entries_[bottom].seen[1], search_) != search_) {
      steps_.push_back({bottom, top, 0});
    }
  };
  enter_top(start);
  while (!steps_.empty() && entries_[steps_.back().bottom].fanins[0] != 0) {
    Step& step = steps_.back();
    const Entry& entry = entries_[step.bottom];
    if (step.tried < 2) {
      enter_top(entry.fanins[step.tried++]);
    } else if (step.tried++ == 2 && entry.flow == flow_) {
      enter_top(step.bottom);
    } else {
      steps_.pop_back();
    }
  }
  Node above = 0;
  for (const Step& step : steps_) {
    // A step back through a whole node frees it.
    entries_[step.top].flow = step.top == above ? 0 : flow_;
    entries_[step.top].above = above;
    above = step.bottom;
  }
  return !steps_.empty();
}

bool DisjointPaths::exceed(std::span<const Node> nodes, std::size_t most) {
  ++flow_;
  std::size_t paths = 0;
  for (std::size_t at = 0; paths + (nodes.size() - at) > most; ++at) {
    if (paths > most) return true;
    paths += augment(nodes[at]) ? 1 : 0;
  }
  return false;
}

}  // namespace boolmatch::cuts
