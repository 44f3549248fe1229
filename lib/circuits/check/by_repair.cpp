// Mends a relation that is nearly right.
#include <bit>
#include <tuple>

#include "circuits/check/pairing.hpp"

namespace boolmatch::checking {
namespace {

/// With so few registers, any of REVISED's is tried, each round makes only the best change of all,
/// and the search starts again from random changes.
constexpr std::size_t few_registers = 32;
constexpr unsigned most_restarts = 32;

/// GOLDEN's registers that fail, or that a failing point reads.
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
    if (one.live && one.kind != Kind::box_pin && (node == 0 || read[node])) found.push_back(at);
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

/// The likeliest first.
std::vector<Signal> images_for(const Product& product, const Relation& relation, std::size_t at) {
  const Kind kind = product.registers[at].kind;
  const std::vector<bool> claimed = claimed_in(product, relation);
  std::vector<Signal> images;
  const auto offer = [&](Signal image) {
    for (const Signal signal : {image, !image}) {
      if (signal != relation[at] && product.starts_as(at, signal)) images.push_back(signal);
    }
  };
  const Signal own = relation[at].value_or(Signal());
  if (own.node() != 0) offer(own);
  if (kind == Kind::storage) offer(Signal());
  for (std::size_t other = product.first(revised); other < product.end(revised); ++other) {
    const Register& one = product.registers[other];
    const bool is_likely = (one.live && !claimed[other]) || relation.size() <= few_registers;
    if (is_likely && one.kind == kind && !relation[other] && one.state.node() != own.node())
      offer(one.state);
  }
  return images;
}

/// Returns the misfit that is left.
std::size_t descend(const Product& product, Relation& relation, const Patterns& patterns,
                    Budget& budget, const Quota& quota) {
  for (;;) {
    Trial trial(product, relation, budget);
    trial.simulate(patterns);
    std::size_t least = misfit(trial, patterns, budget);
    std::vector<std::size_t> doubted = doubtful(trial);
    std::ranges::stable_partition(doubted, [&](std::size_t at) { return !relation[at]; });
    Relation best = relation;
    for (const std::size_t at : doubted) {
      if (least == 0 || quota.exhausted()) break;
      Relation changed = relation;
      for (const Signal image : images_for(product, relation, at)) {
        if (quota.exhausted()) break;
        changed[at] = image;
        const std::size_t count = misfit(Trial(product, changed, budget), patterns, budget);
        if (count < least) std::tie(least, best) = std::tie(count, changed);
      }
      if (relation.size() > few_registers) relation = best;
    }
    relation = best;
    if (best == trial.relation) return least;
  }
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

Relation pair_by_repair(const Product& product, Relation relation, Patterns& patterns,
                        Budget& budget, Work work) {
  const Quota quota(budget, work);
  std::size_t least = descend(product, relation, patterns, budget, quota);
  for (unsigned turn = 0;
       relation.size() <= few_registers && turn < most_restarts && least > 0 && !quota.exhausted();
       ++turn) {
    Relation shaken = relation;
    for (std::size_t at = 0; at < product.end(golden); ++at) {
      if (!product.registers[at].live || product.registers[at].kind == Kind::box_pin) continue;
      const std::vector<Signal> images = images_for(product, shaken, at);
      if (!images.empty() && patterns.random.below(2) == 0)
        shaken[at] = images[patterns.random.below(images.size())];
    }
    const std::size_t count = descend(product, shaken, patterns, budget, quota);
    if (count < least) std::tie(least, relation) = std::tie(count, shaken);
  }
  return relation;
}

}  // namespace boolmatch::checking
