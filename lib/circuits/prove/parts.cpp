#include "circuits/prove/parts.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "base/core/threads.hpp"

namespace boolmatch::prove {
namespace {

/// The same for any number of threads, so that the answer is.
constexpr std::size_t most_parts = 8;

Part part_with(const Miter& miter, std::vector<std::size_t> claims) {
  Part part{{.all_or_nothing = miter.all_or_nothing,
             .level = miter.level,
             .spares_sums = miter.spares_sums,
             .has_spared_sums = miter.has_spared_sums},
            std::move(claims)};
  std::vector<Signal> roots;
  for (const std::size_t at : part.claims)
    roots.insert(roots.end(), {miter.claims[at].a, miter.claims[at].b});
  const std::vector<bool> live = miter.circuit.cone(roots);
  std::vector<Signal> drivers(miter.circuit.inputs().size());
  for (std::size_t i = 0; i < drivers.size(); ++i) {
    if (!live[i + 1]) continue;
    drivers[i] = part.miter.circuit.add_input();
    part.inputs.push_back(i);
  }
  roots = part.miter.circuit.add_instance(miter.circuit, drivers, std::move(roots));
  for (std::size_t at = 0; at < roots.size(); at += 2)
    part.miter.claims.push_back({roots[at], roots[at + 1]});
  const auto narrow = [&](const auto& rows, auto& narrowed) {
    for (const auto& row : rows) {
      auto& own = narrowed.emplace_back();
      for (const std::size_t i : part.inputs) own.push_back(row[i]);
    }
  };
  narrow(miter.patterns, part.miter.patterns);
  narrow(miter.learned, part.miter.learned);
  return part;
}

}  // namespace

std::vector<Part> parts_of(const Miter& miter, Budget& budget) {
  const Circuit& circuit = miter.circuit;
  budget.spend(50 * Work{circuit.size()});
  boost::disjoint_sets_with_storage<> sets(circuit.size());
  const auto join = [&](Node node, Signal other) {
    if (circuit.is_gate(other.node())) sets.union_set(node, other.node());
  };
  for (Node node = 1; node < circuit.size(); ++node) {
    join(node, circuit.gate(node).left);
    join(node, circuit.gate(node).right);
  }
  const auto top = [](const Claim& claim) { return std::max(claim.a, claim.b).node(); };
  for (const Claim& claim : miter.claims) join(top(claim), std::min(claim.a, claim.b));
  std::vector<std::size_t> gates(circuit.size());
  for (Node node = 1; node < circuit.size(); ++node)
    gates[sets.find_set(node)] += circuit.is_gate(node) ? 1 : 0;

  // Neighbouring claims stay together, and so read fewer inputs.
  std::vector<std::vector<std::size_t>> groups;
  std::map<std::size_t, std::size_t> group_of;
  std::size_t in_last = circuit.size();
  for (std::size_t at = 0; at < miter.claims.size(); ++at) {
    if (miter.claims[at].status != Claim::Status::open) continue;
    const std::size_t set = sets.find_set(top(miter.claims[at]));
    if (!group_of.contains(set)) {
      if (in_last * most_parts >= circuit.gates()) {
        groups.emplace_back();
        in_last = 0;
      }
      group_of[set] = groups.size() - 1;
      in_last += gates[set];
    }
    groups[group_of[set]].push_back(at);
  }
  if (groups.size() < 2) return {};
  std::vector<Part> parts(groups.size());
  side_by_side(budget.threads, parts.size(),
               [&](std::size_t at) { parts[at] = part_with(miter, std::move(groups[at])); });
  return parts;
}

}  // namespace boolmatch::prove
