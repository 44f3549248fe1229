#include "circuits/prove/selects.hpp"

#include <algorithm>
#include <set>

namespace boolmatch::prove {
namespace {

/// A select is among so many nodes below both sides of so many claims.
constexpr std::size_t nodes_below_claim = 24;
constexpr std::size_t fewest_claims = 8;
constexpr std::size_t most_candidates = 8;
/// Each doubles the cases.
constexpr std::size_t most_selects = 3;

std::set<Node> nodes_below(const Circuit& circuit, Signal top) {
  std::vector queue = {top.node()};
  std::set<Node> seen;
  for (std::size_t at = 0; at < queue.size() && seen.size() < nodes_below_claim; ++at) {
    if (!seen.insert(queue[at]).second || !circuit.is_gate(queue[at])) continue;
    const auto [left, right] = circuit.gate(queue[at]);
    queue.insert(queue.end(), {left.node(), right.node()});
  }
  return seen;
}

/// The nodes near the most claims first.
std::vector<Node> candidates_of(const Miter& miter, Budget& budget) {
  std::map<Node, std::size_t> claims_near;
  for (const Claim& claim : miter.claims) {
    if (claim.status != Claim::Status::open) continue;
    budget.spend(200 * nodes_below_claim);
    const std::set<Node> below_a = nodes_below(miter.circuit, claim.a);
    for (const Node node : nodes_below(miter.circuit, claim.b))
      claims_near[node] += below_a.count(node);
  }
  std::vector<Node> nodes;
  for (const auto& [node, claims] : claims_near) {
    if (claims >= fewest_claims) nodes.push_back(node);
  }
  std::ranges::stable_sort(nodes, std::greater(), [&](Node node) { return claims_near[node]; });
  nodes.resize(std::min(nodes.size(), most_candidates));
  return nodes;
}

/// Case k is where select i has bit i of k. The gates keep their order, by which the search for
/// words tells the two circuits apart.
Miter cofactors(const Miter& miter, std::span<const Node> selects, Budget& budget) {
  const Circuit& whole = miter.circuit;
  Miter cases{.circuit = with_inputs(whole.inputs().size()),
              .patterns = miter.patterns,
              .level = miter.level};
  std::vector<std::vector<Signal>> copies(std::size_t{1} << selects.size());
  const auto copy_of = [&](Signal s, std::size_t k) {
    return copies[k][s.node()].negated_if(s.negated());
  };
  for (Node node = 0; node < whole.size(); ++node) {
    budget.spend(50 * copies.size());
    const auto [left, right] = whole.gate(node);
    const std::size_t select = std::ranges::find(selects, node) - selects.begin();
    for (std::size_t k = 0; k < copies.size(); ++k) {
      copies[k].push_back(select < selects.size() ? Signal::constant((k >> select & 1) != 0)
                          : whole.is_gate(node)
                              ? cases.circuit.both(copy_of(left, k), copy_of(right, k))
                              : Signal(node));
    }
  }
  for (std::size_t k = 0; k < copies.size(); ++k) {
    for (const Claim& claim : miter.claims)
      cases.claims.push_back({copy_of(claim.a, k), copy_of(claim.b, k)});
  }
  return cases;
}

/// Few gates read it, and one of its values leaves a quarter of all gates unread.
bool is_select(const Miter& miter, Node node, Budget& budget) {
  const Miter cases = cofactors(miter, std::array{node}, budget);
  const std::vector<Signal> roots = cases.roots();
  const std::size_t size = miter.circuit.size();
  const auto is_small = [&](std::span<const Signal> some) {
    return 4 * static_cast<std::size_t>(std::ranges::count(cases.circuit.cone(some), true)) <
           3 * size;
  };
  const std::size_t half = roots.size() / 2;
  return 2 * std::size_t{cases.circuit.size()} < 3 * size &&
         (is_small(std::span(roots).first(half)) || is_small(std::span(roots).last(half)));
}

}  // namespace

std::optional<Miter> cases_of(const Miter& miter, Budget& budget) {
  std::vector<Node> selects;
  for (const Node node : candidates_of(miter, budget)) {
    if (selects.size() < most_selects && is_select(miter, node, budget)) selects.push_back(node);
  }
  if (selects.empty()) return std::nullopt;
  Miter cases = cofactors(miter, selects, budget);
  cases.tidy();
  return cases;
}

bool adopt_cases(Miter& miter, const std::vector<Claim>& cases) {
  bool any = false;
  for (std::size_t at = 0; at < miter.claims.size(); ++at) {
    bool holds = miter.claims[at].status == Claim::Status::open;
    for (std::size_t one = at; one < cases.size(); one += miter.claims.size())
      holds = holds && cases[one].status == Claim::Status::proved;
    if (holds) miter.claims[at].status = Claim::Status::proved;
    any = any || holds;
  }
  return any;
}

}  // namespace boolmatch::prove
