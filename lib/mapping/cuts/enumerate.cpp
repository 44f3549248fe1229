#include "mapping/cuts/enumerate.hpp"

#include <algorithm>

#include "base/core/access.hpp"
#include "base/core/contract.hpp"

namespace boolmatch::cuts {
namespace {

Cut unit_cut(Node node) {
  return {{1, std::uint64_t{1} << (node % 64), {node}}, TruthTable::variable(1, 0)};
}

// Clearing the lowest bit `limit` times needs no popcount instruction.
bool has_more_bits(std::uint64_t word, unsigned limit) {
  for (unsigned i = 0; i < limit; ++i) word &= word - 1;
  return word != 0;
}

bool includes(const Leaves& large, const Leaves& small) {
  return (small.digest & ~large.digest) == 0 && std::ranges::includes(large.span(), small.span());
}

class Merger {
 public:
  Merger(unsigned size, unsigned cap) : size_(size), cap_(cap), by_size_(size + 1) {}

  // Returns whether the cap left a cut out.
  bool merge(const Circuit::Gate& gate, const std::vector<Cut>& left, const std::vector<Cut>& right,
             std::vector<Cut>& cuts) {
    for (std::vector<Union>& unions : by_size_) unions.clear();
    Leaves both;
    for (const Cut& a : left) {
      for (const Cut& b : right) {
        if (unite(a.leaves, b.leaves, size_, both)) by_size_[both.size].push_back({both, &a, &b});
      }
    }
    std::array<std::size_t, max_cut_size + 1> tried{};
    for (bool found = true; found;) {
      found = false;
      for (unsigned size = 1; size <= size_; ++size) {
        const std::vector<Union>& unions = by_size_[size];
        std::size_t& at = tried[size];
        while (at < unions.size() && is_redundant(unions[at].leaves, cuts)) ++at;
        if (at == unions.size()) continue;
        if (cuts.size() == cap_) return true;
        const auto& [leaves, a, b] = unions[at++];
        cuts.push_back({leaves, spread(*a, leaves, gate.left.negated()) &
                                    spread(*b, leaves, gate.right.negated())});
        found = true;
      }
    }
    return false;
  }

 private:
  struct Union {
    Leaves leaves;
    const Cut* left;
    const Cut* right;
  };

  bool is_redundant(const Leaves& leaves, const std::vector<Cut>& kept) const {
    for (const Cut& cut : kept) {
      if (includes(leaves, cut.leaves)) return true;
    }
    for (unsigned size = 1; size < leaves.size; ++size) {
      for (const Union& smaller : by_size_[size]) {
        if (includes(leaves, smaller.leaves)) return true;
      }
    }
    return false;
  }

  unsigned size_;
  unsigned cap_;
  std::vector<std::vector<Union>> by_size_;
};

}  // namespace

bool unite(const Leaves& a, const Leaves& b, unsigned limit, Leaves& both) {
  both.digest = a.digest | b.digest;
  if (has_more_bits(both.digest, limit)) return false;
  unsigned size = 0;
  for (unsigned i = 0, j = 0; i < a.size || j < b.size;) {
    if (size == limit) return false;
    const Node from_a = i < a.size ? a.nodes[i] : ~Node{0};
    const Node from_b = j < b.size ? b.nodes[j] : ~Node{0};
    both.nodes[size++] = std::min(from_a, from_b);
    i += from_a <= from_b ? 1 : 0;
    j += from_b <= from_a ? 1 : 0;
  }
  both.size = size;
  return true;
}

TruthTable spread(const Cut& cut, const Leaves& leaves, bool negate) {
  CubeMap map;
  unsigned used = 0;
  unsigned unused = cut.leaves.size;
  for (unsigned p = 0; p < leaves.size; ++p) {
    const bool is_own = used < cut.leaves.size && cut.leaves.nodes[used] == leaves.nodes[p];
    map.source[p] = static_cast<std::uint8_t>(is_own ? used++ : unused++);
  }
  return pulled_back(cut.table.padded(leaves.size), map, negate);
}

void enumerate_cuts(const Circuit& graph, const std::vector<bool>& live, unsigned size,
                    unsigned cap, const std::function<void(const GateCuts&)>& visit) {
  require(size >= 2 && size <= max_cut_size, "enumerate_cuts", "a size from 2 to 16");
  std::vector<Node> last_use(graph.size());
  for (Node node = 0; node < graph.size(); ++node) {
    if (!live[node] || !graph.is_gate(node)) continue;
    last_use[graph.gate(node).left.node()] = last_use[graph.gate(node).right.node()] = node;
  }

  Merger merger(size, cap);
  std::vector<std::vector<Cut>> cuts(graph.size());
  std::vector<Cut> merged;
  for (Node node = 1; node < graph.size(); ++node) {
    if (!live[node]) continue;
    merged.clear();
    if (graph.is_gate(node)) {
      const Circuit::Gate& gate = graph.gate(node);
      const bool capped =
          merger.merge(gate, cuts[gate.left.node()], cuts[gate.right.node()], merged);
      visit({node, merged, capped});
      for (const Signal fanin : {gate.left, gate.right}) {
        if (last_use[fanin.node()] == node) cuts[fanin.node()] = std::vector<Cut>();
      }
    }
    if (last_use[node] == 0) continue;
    cuts[node].reserve(merged.size() + 1);
    cuts[node].push_back(unit_cut(node));
    std::ranges::move(merged, std::back_inserter(cuts[node]));
  }
}

}  // namespace boolmatch::cuts
