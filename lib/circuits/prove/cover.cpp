#include "circuits/prove/cover.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <optional>

namespace boolmatch::prove {
namespace {

constexpr std::size_t cuts_per_gate = 12;

Cut own_cut(Node node) { return {{node}, 0b10}; }

/// The gate over these cuts of its fanins, unless that has too many leaves.
std::optional<Cut> join(Circuit::Gate gate, const Cut& left, const Cut& right, std::size_t most) {
  boost::container::static_vector<Node, 2 * Cut::most_leaves> all;
  std::ranges::set_union(left.leaves, right.leaves, std::back_inserter(all));
  if (all.size() > most) return std::nullopt;
  const auto value = [&](const Cut& part, unsigned point) {
    unsigned own = 0;
    for (unsigned at = 0, next = 0; next < part.leaves.size(); ++at) {
      if (all[at] == part.leaves[next]) own |= (point >> at & 1) << next++;
    }
    return (part.table >> own & 1) != 0;
  };
  Cut cut{{all.begin(), all.end()}};
  for (unsigned point = 0; point < 1U << all.size(); ++point) {
    if (value(left, point) != gate.left.negated() && value(right, point) != gate.right.negated())
      cut.table |= 1U << point;
  }
  return cut;
}

/// A bit for each output of an adder.
unsigned part_of(const Cut& cut) { return (cut.is_sum() ? 1 : 0) | (cut.is_carry() ? 2 : 0); }
constexpr unsigned no_part = 0;
constexpr unsigned whole_adder = 3;

/// Each gate's cuts of up to three leaves, the nearest first.
std::vector<std::vector<Cut>> small_cuts(const Circuit& circuit, const std::vector<bool>& live,
                                         Budget& budget) {
  std::vector<std::vector<Cut>> cuts(circuit.size());
  for (Node node = 1; node < circuit.size(); ++node) {
    if (!live[node]) continue;
    std::vector<Cut>& own = cuts[node] = {own_cut(node)};
    if (!circuit.is_gate(node)) continue;
    const Circuit::Gate gate = circuit.gate(node);
    for (const Cut& left : cuts[gate.left.node()]) {
      budget.spend(50 * cuts[gate.right.node()].size());
      for (const Cut& right : cuts[gate.right.node()]) {
        const std::optional<Cut> cut = join(gate, left, right, 3);
        if (cut && own.size() < cuts_per_gate &&
            std::ranges::count(own, cut->leaves, &Cut::leaves) == 0)
          own.push_back(*cut);
      }
    }
  }
  return cuts;
}

}  // namespace

bool Cut::is_sum() const {
  if (leaves.size() == 2) return table == 0x6 || table == 0x9;
  return leaves.size() == 3 && (table == 0x96 || table == 0x69);
}

bool Cut::is_carry() const {
  constexpr std::array<Table, 8> majorities = {0xe8, 0xd4, 0xb2, 0x8e, 0x17, 0x2b, 0x4d, 0x71};
  if (leaves.size() == 2) return std::popcount(table) % 2 == 1;
  return leaves.size() == 3 && std::ranges::count(majorities, table) != 0;
}

std::vector<Cut> adder_cover(const Circuit& circuit, std::span<const Signal> roots,
                             Budget& budget) {
  const std::vector<bool> live = circuit.cone(roots);
  const std::vector<std::vector<Cut>> cuts = small_cuts(circuit, live, budget);
  std::map<Cut::Leaves, unsigned> parts;
  std::vector<unsigned> readers(circuit.size());
  for (const Signal root : roots) readers[root.node()] += 2;
  for (Node node = 1; node < circuit.size(); ++node) {
    if (!live[node] || !circuit.is_gate(node)) continue;
    budget.spend(1000);
    ++readers[circuit.gate(node).left.node()];
    ++readers[circuit.gate(node).right.node()];
    for (const Cut& cut : cuts[node]) {
      if (part_of(cut) != no_part) parts[cut.leaves] |= part_of(cut);
    }
  }

  std::vector<Cut> cover(circuit.size());
  // Gates with one reader, outside adders, become part of that reader.
  std::vector<bool> absorbed(circuit.size());
  for (Node node = 1; node < circuit.size(); ++node) {
    if (!live[node] || !circuit.is_gate(node)) continue;
    Cut& best = cover[node];
    for (const Cut& cut : cuts[node]) {
      if (cut.leaves.size() <= best.leaves.size() || part_of(cut) == no_part) continue;
      // A low column's sum may be gone.
      if (parts[cut.leaves] == whole_adder || (cut.leaves.size() == 3 && cut.is_carry()))
        best = cut;
    }
    best.adds = !best.leaves.empty();
    if (best.adds) continue;
    const Circuit::Gate gate = circuit.gate(node);
    const auto through = [&](Signal fanin, bool wanted) {
      return wanted && absorbed[fanin.node()] ? cover[fanin.node()] : own_cut(fanin.node());
    };
    for (const unsigned open : {3, 2, 1, 0}) {
      const std::optional<Cut> cut = join(gate, through(gate.left, (open & 1) != 0),
                                          through(gate.right, (open & 2) != 0), Cut::most_leaves);
      if (!cut) continue;
      best = *cut;
      break;
    }
    absorbed[node] = readers[node] == 1;
  }
  return cover;
}

}  // namespace boolmatch::prove
