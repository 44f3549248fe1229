// Mends a relation that is nearly right.
#include <bit>

#include "circuits/check/pairing.hpp"

namespace boolmatch::checking {
namespace {

/// With so few registers, twins are tried too, and each round makes only the best change of all.
constexpr std::size_t few_registers = 32;

/// GOLDEN's flops and latches that fail, or that a failing point reads.
std::vector<std::size_t> doubtful(const Trial& trial) {
  const Product& product = trial.product;
  std::vector<Signal> roots;
  for (const Point& point : trial.points) {
    if (point.status != Status::refuted) continue;
    roots.insert(roots.end(), {point.own, point.image});
    if (point.role != Point::Role::output) roots.push_back(trial.relation[point.index].value());
  }
  const std::vector<bool> read = trial.graph.cone(roots);
  std::vector<std::size_t> found;
  for (std::size_t at = 0; at < product.end(golden); ++at) {
    const Register& one = product.registers[at];
    const Node node = trial.relation[at].value_or(one.state).node();
    if (one.live && one.kind == Kind::storage && (node == 0 || read[node])) found.push_back(at);
  }
  return found;
}

/// The patterns in which a point fails, over all points. A register without a partner counts as a
/// point that fails now and then.
std::size_t misfit(const Trial& trial, const Patterns& patterns, Budget& budget) {
  constexpr std::size_t unpaired_cost = 24;
  std::size_t count = 0;
  for (const Row& inputs : patterns.rows) {
    const Row nodes = simulated(trial.graph, inputs, budget);
    for (const Point& point : trial.points) count += std::popcount(point.wrong(nodes));
  }
  for (std::size_t at = 0; count > 0 && at < trial.product.end(golden); ++at) {
    if (trial.product.registers[at].live && !trial.relation[at])
      count += unpaired_cost * patterns.rows.size();
  }
  return count;
}

}  // namespace

Relation without_doubtful(const Trial& trial) {
  std::vector<unsigned> uses(trial.graph.inputs().size() + 1);
  for (const std::optional<Signal>& image : trial.relation) ++uses[image.value_or(Signal()).node()];
  Relation relation = trial.relation;
  for (const std::size_t at : doubtful(trial)) {
    const Node node = relation[at].value_or(Signal()).node();
    if (node != 0 && uses[node] == 1) relation[at].reset();
  }
  return relation;
}

Relation pair_by_repair(const Product& product, Relation relation, const Patterns& patterns,
                        Budget& budget, Work work) {
  const Quota quota(budget, work);
  for (bool gained = true; gained && !quota.exhausted();) {
    Relation best = relation;
    Trial trial(product, relation, budget);
    trial.simulate(patterns);
    std::size_t least = misfit(trial, patterns, budget);
    std::vector<std::size_t> doubted = doubtful(trial);
    std::ranges::stable_partition(doubted, [&](std::size_t at) { return !relation[at]; });
    for (std::size_t next = 0; next < doubted.size() && least > 0 && !quota.exhausted(); ++next) {
      const std::size_t at = doubted[next];
      const std::vector<bool> claimed = claimed_in(product, relation);
      std::vector<Signal> images = {relation[at].value_or(Signal()), Signal()};
      for (const bool taken : {false, true}) {
        for (std::size_t other = product.first(revised); other < product.end(revised); ++other) {
          const Register& one = product.registers[other];
          if (taken && relation.size() > few_registers) break;
          if (one.live && one.kind == Kind::storage && !relation[other] && claimed[other] == taken)
            images.push_back(one.state);
        }
      }
      Relation changed = relation;
      for (std::size_t turn = 0; turn < 2 * images.size() && !quota.exhausted(); ++turn) {
        const Signal image = images[turn / 2].negated_if(turn % 2 == 1);
        changed[at] = image;
        if (relation[at] == image || !product.starts_as(at, image)) continue;
        const std::size_t count = misfit(Trial(product, changed, budget), patterns, budget);
        if (count >= least) continue;
        least = count;
        best = changed;
      }
      if (relation.size() > few_registers) relation = best;
    }
    gained = best != trial.relation;
    relation = best;
  }
  return relation;
}

}  // namespace boolmatch::checking
