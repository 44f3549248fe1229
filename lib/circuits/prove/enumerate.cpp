// Chooses what to enumerate: all claims at once if they have few inputs together. Once a sweep has
// got through, also each narrow claim, and each narrow pair of nodes that it has left.
#include <algorithm>
#include <limits>

#include "circuits/prove/classes.hpp"
#include "circuits/prove/enumeration.hpp"

namespace boolmatch::prove {
namespace {

using Support = std::vector<Node>;

/// Leaving out the gates that have not changed seldom saves more than this factor.
constexpr Work best_saving = 16;
/// About what it takes to find the narrow pairs.
constexpr Work work_per_node = 300;

/// The sources below the nodes, where they are few.
class Supports {
 public:
  explicit Supports(const Circuit& circuit) : sets_(1), set_of_(circuit.size()) {
    for (Node node = 1; node < circuit.size(); ++node) {
      const auto [left, right] = circuit.gate(node);
      std::optional<Support> set = circuit.is_gate(node) ? of(left, right) : Support{node};
      set_of_[node] = wide;
      if (!set) continue;
      for (const Signal fanin : {left, right}) {
        if (sets_[set_of_[fanin.node()]].size() == set->size())
          set_of_[node] = set_of_[fanin.node()];
      }
      if (set_of_[node] != wide) continue;
      set_of_[node] = sets_.size();
      sets_.push_back(std::move(*set));
    }
  }

  std::optional<Support> of(Signal a, Signal b) const {
    if (set_of_[a.node()] == wide || set_of_[b.node()] == wide) return std::nullopt;
    Support both;
    std::ranges::set_union(sets_[set_of_[a.node()]], sets_[set_of_[b.node()]],
                           std::back_inserter(both));
    if (both.size() > Enumeration::most_inputs) return std::nullopt;
    return both;
  }

 private:
  static constexpr std::size_t wide = std::numeric_limits<std::size_t>::max();

  std::vector<Support> sets_;
  std::vector<std::size_t> set_of_;
};

/// No enumeration of so many inputs and gates takes less.
Work least_work(std::size_t inputs, std::size_t gates) {
  return (50 + 2 * gates / best_saving) << (inputs - std::min(inputs, block_variables));
}

void enumerate_all(Miter& miter, const Quota& quota, Budget& budget) {
  miter.enumerating_work.reset();
  const std::vector<bool> live = miter.circuit.cone(miter.roots());
  Support inputs = source_nodes(miter.circuit);
  std::erase_if(inputs, [&](Node input) { return !live[input]; });
  if (inputs.size() > Enumeration::most_inputs) return;
  miter.enumerating_work = least_work(inputs.size(), miter.circuit.gates());
  if (miter.enumerating_work > quota.left()) return;
  std::vector<Claim*> claims;
  for (Claim& claim : miter.claims) {
    if (claim.status == Claim::Status::open) claims.push_back(&claim);
  }
  const Work allowed = quota.left();
  Enumeration enumeration(miter.circuit, std::move(inputs), std::move(claims), budget);
  miter.enumerating_work = enumeration.work();
  if (enumeration.work() <= allowed) enumeration.run(miter.all_or_nothing);
}

/// The widest that the quota pays for goes first, with all whose inputs are among its own.
void enumerate_narrow(const Circuit& circuit, const Supports& supports, std::span<Claim> claims,
                      const Quota& quota, Budget& budget) {
  std::vector<std::pair<Support, Claim*>> narrow;
  for (Claim& claim : claims) {
    std::optional<Support> support = supports.of(claim.a, claim.b);
    if (support && claim.status == Claim::Status::open)
      narrow.emplace_back(std::move(*support), &claim);
  }
  std::ranges::stable_sort(narrow, std::greater(), [](auto& entry) { return entry.first.size(); });
  std::size_t too_wide = Enumeration::most_inputs + 1;
  for (const auto& [support, widest] : narrow) {
    if (widest->status != Claim::Status::open || support.size() >= too_wide ||
        least_work(support.size(), 0) > quota.left())
      continue;
    std::vector<Claim*> group;
    for (const auto& [other, claim] : narrow) {
      if (claim->status == Claim::Status::open && std::ranges::includes(support, other))
        group.push_back(claim);
    }
    budget.spend(20 * narrow.size());
    Enumeration enumeration(circuit, support, std::move(group), budget);
    if (enumeration.work() > quota.left()) {
      too_wide = support.size();
    } else {
      enumeration.run(false);
    }
  }
}

}  // namespace

void enumerate(Miter& miter, const Quota& quota, Budget& budget) {
  enumerate_all(miter, quota, budget);
  const Work finding = work_per_node * miter.circuit.size();
  if (miter.decided() || miter.level == 0 || quota.left() < 4 * finding) return;
  // Parts are worth less than the whole, whose work must be left to add up.
  const Quota share(budget, quota.left() / 4);
  budget.spend(finding);
  const Supports supports(miter.circuit);
  enumerate_narrow(miter.circuit, supports, miter.claims, share, budget);

  Classes classes(miter, budget);
  std::vector<Claim> pairs;
  for (Node node = 0; node < miter.circuit.size() && !miter.decided(); ++node) {
    for (const Signal partner : classes.partners(node, 1)) pairs.push_back({Signal(node), partner});
    classes.enlist(node);
  }
  enumerate_narrow(miter.circuit, supports, pairs, share, budget);
  std::map<Node, Signal> equal;
  for (const Claim& pair : pairs) {
    if (pair.status == Claim::Status::proved) equal[pair.a.node()] = pair.b;
  }
  miter.merge(equal);
}

}  // namespace boolmatch::prove
