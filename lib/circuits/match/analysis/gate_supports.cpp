#include "circuits/match/analysis/gate_supports.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_map>

namespace boolmatch::wide {

GateSupports::GateSupports(const Net& net, Worker& worker) : sets(1), set_of(net.circuit().size()) {
  constexpr std::size_t most_members = std::size_t{1} << 22;
  const Circuit& circuit = net.circuit();
  std::unordered_map<std::uint64_t, std::uint32_t> by_parts;
  std::unordered_map<std::uint64_t, std::uint32_t> by_members;
  std::size_t members = 0;
  const auto unite = [&](std::uint32_t a, std::uint32_t b) {
    Pins set;
    std::ranges::set_union(sets[a], sets[b], std::back_inserter(set));
    worker.spend(200 + 6 * set.size());
    std::uint64_t hash = 0;
    for (const Pin pin : set) hash += mix(pin);
    const auto [at, fresh] = by_members.emplace(hash, sets.size());
    if (fresh) {
      members += set.size();
      sets.push_back(std::move(set));
    }
    return at->second;
  };
  for (Node node = 1; node < circuit.size(); ++node) {
    if (!circuit.is_gate(node)) {
      set_of[node] = node;
      sets.push_back({node - 1});
      continue;
    }
    const auto [a, b] = std::minmax(
        {set_of[circuit.gate(node).left.node()], set_of[circuit.gate(node).right.node()]});
    set_of[node] = a;
    if (a == b || a == 0) continue;
    const auto [at, fresh] = by_parts.emplace(std::uint64_t{a} << 32 | b, 0);
    if (fresh && members < most_members) at->second = unite(a, b);
    set_of[node] = at->second;
  }
}

}  // namespace boolmatch::wide
