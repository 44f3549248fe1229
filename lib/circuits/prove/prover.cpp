#include "circuits/prove/prover.hpp"

#include <algorithm>

#include "base/core/threads.hpp"
#include "circuits/prove/classes.hpp"
#include "circuits/prove/parts.hpp"
#include "circuits/prove/solve.hpp"

namespace boolmatch::prove {
namespace {

/// Past this level, the patience would overflow.
constexpr unsigned last_level = 16;
/// An enumeration of this work goes before the other engines.
constexpr Work first_credit = 20 * megasteps;
/// For the solver's first look at claims that seem constant.
constexpr Work glance_work = 10 * megasteps;
/// For these engines at level 0.
constexpr Work corners_work = 5 * megasteps;
constexpr Work solving_work = 10 * megasteps;
/// The algebra has failed if it took more than this for each gate that it removed. The others then
/// get so many times its work.
constexpr Work algebra_work_a_gate = 100'000;
constexpr Work algebra_penalty = 3;
/// For one bit of a sum at level 0.
constexpr std::uint64_t climbing_conflicts = 2000;
/// Fewer claims teach the solver little, and with more gates each of its calls is slow.
constexpr std::ptrdiff_t shortest_climb = 8;
constexpr std::size_t largest_climb = 50'000;
/// A miter is cut into parts if it has so many gates, or has taken this work.
constexpr std::size_t large_miter = 100'000;
constexpr Work long_proof = 500 * megasteps;

}  // namespace

using enum Claim::Status;

bool Miter::any(Claim::Status status) const {
  return std::ranges::find(claims, status, &Claim::status) != claims.end();
}

bool Miter::decided() const { return !any(open) || (all_or_nothing && any(refuted)); }

std::vector<Signal> Miter::roots() const {
  std::vector<Signal> signals;
  for (const Claim& claim : claims) signals.insert(signals.end(), {claim.a, claim.b});
  return signals;
}

void Miter::tidy() {
  for (Claim& claim : claims) {
    if (claim.status == open && claim.a == claim.b) claim.status = proved;
    if (claim.status != open) claim.a = claim.b = Signal();
  }
  std::vector<Signal> signals = roots();
  circuit = extract(circuit, signals);
  for (std::size_t at = 0; at < claims.size(); ++at) {
    claims[at].a = signals[2 * at];
    claims[at].b = signals[2 * at + 1];
  }
}

void Miter::merge(const std::map<Node, Signal>& equal) {
  Circuit merged = with_inputs(circuit.inputs().size());
  std::vector<Signal> copies;
  const auto copy_of = [&](Signal s) { return copies[s.node()].negated_if(s.negated()); };
  for (Node node = 0; node < circuit.size(); ++node) {
    const auto [left, right] = circuit.gate(node);
    copies.push_back(equal.contains(node)    ? copy_of(equal.at(node))
                     : circuit.is_gate(node) ? merged.both(copy_of(left), copy_of(right))
                                             : Signal(node));
  }
  for (Claim& claim : claims) {
    claim.a = copy_of(claim.a);
    claim.b = copy_of(claim.b);
  }
  circuit = std::move(merged);
  tidy();
}

Prover::Prover(Miter miter, Budget& budget)
    : miter_(std::move(miter)), budget_(budget), credit_(first_credit) {
  budget_.spend(100 * Work{miter_.circuit.size()});
  miter_.tidy();
  Rng random(0);
  if (miter_.patterns.empty())
    miter_.patterns = {random_block(miter_.circuit.inputs().size(), random)};
}

/// Proves one part.
struct Prover::Helper {
  Helper(Part own, Budget& parent)
      : part(std::move(own)), share(parent), prover(std::move(part.miter), share) {
    prover.is_part_ = true;
  }

  Part part;
  Share share;
  Prover prover;
};

void Prover::split() {
  if (is_part_ || !helpers_.empty()) return;
  if (miter_.circuit.gates() < large_miter && worked_ < long_proof) return;
  std::vector<Part> parts = parts_of(miter_, budget_);
  std::vector<std::shared_ptr<Helper>> helpers(parts.size());
  side_by_side(budget_.threads, parts.size(), [&](std::size_t at) {
    helpers[at] = std::make_shared<Helper>(std::move(parts[at]), budget_);
  });
  helpers_ = std::move(helpers);
}

void Prover::run_parts(const Quota& quota) {
  const Work each = quota.left() / helpers_.size() + 1;
  const auto collect = [&] {
    for (const std::shared_ptr<Helper>& helper : helpers_) {
      const auto& [unused, claims, inputs] = helper->part;
      miter_.took_algebra |= helper->prover.took_algebra();
      for (std::size_t at = 0; at < claims.size(); ++at) {
        const Claim& own = helper->prover.claims()[at];
        Claim& claim = miter_.claims[claims[at]];
        if (std::exchange(claim.status, own.status) != open || own.status != refuted) continue;
        claim.counterexample.resize(miter_.circuit.inputs().size());
        for (std::size_t i = 0; i < inputs.size(); ++i)
          claim.counterexample[inputs[i]] = own.counterexample[i];
      }
    }
  };
  try {
    side_by_side(budget_.threads, helpers_.size(), [&](std::size_t at) {
      helpers_[at]->share.threads = std::max<std::size_t>(1, budget_.threads / helpers_.size());
      helpers_[at]->prover.run(each);
    });
  } catch (const LimitReached&) {
    collect();
    throw;
  }
  collect();
  for (const std::shared_ptr<Helper>& helper : helpers_) helper->share.settle();
  std::erase_if(helpers_, [](const auto& helper) { return helper->prover.decided(); });
}

void Prover::run(Work work) {
  const Quota quota(budget_, work);
  if (!decided() && !std::exchange(is_started_, true)) {
    enumerate_on_credit();
    // The nodes of a wide AND all look alike to a sweep, and the solver has no trouble with it.
    if (!decided() && seems_constant()) take_turn(solve, std::min(quota.left(), glance_work));
  }
  while (!decided() && !quota.exhausted()) {
    split();
    if (!helpers_.empty()) {
      run_parts(quota);
      continue;
    }
    const unsigned level = std::min(miter_.level, last_level);
    try_algebra(level);
    if (level > 0) take_turn(try_corners, std::min(quota.left(), corners_work << 2 * level));
    climb_sums(quota, level);
    take_turn(sweep, quota.left());
    // It seldom wins, and only on what a patient sweep has left.
    if (level > 0) take_turn(solve, std::min(work / 4, solving_work << 2 * level));
    if (!decided()) enumerate_on_credit();
  }
}

/// What the algebra has not finished is lost, so its work goes by the miter and not by the quota.
void Prover::try_algebra(unsigned level) {
  if (worked_ < algebra_due_) return;
  const Node size = miter_.circuit.size();
  const Work before = worked_;
  const bool is_first = std::exchange(is_first_algebra_, false);
  take_turn(algebra, sweeping_work(size) * 3 / 2 << level);
  // The first turn may only have lacked the operands that a sweep merges.
  const Work taken = worked_ - before;
  const Work removed = size - std::min(size, miter_.circuit.size());
  if (taken > removed * algebra_work_a_gate && !is_first)
    algebra_due_ = worked_ + algebra_penalty * taken;
}

/// Starts once the operands are merged, and is tried until it is stuck once at each level.
void Prover::climb_sums(const Quota& quota, unsigned level) {
  if (decided() || level < climbing_level_) return;
  if (std::exchange(miter_.has_spared_sums, false) && miter_.circuit.gates() < largest_climb &&
      std::ranges::count(miter_.claims, open, &Claim::status) >= shortest_climb)
    sums_ = std::make_shared<ClaimSolver>(miter_, budget_, sat::Solver::Use::many_calls);
  if (!sums_) return;
  const auto climb = [&](Miter& miter, const Quota& turn, Budget& /*budget*/) {
    if (sums_->run_until_stuck(miter, turn, climbing_conflicts << 2 * level))
      climbing_level_ = level + 1;
  };
  take_turn(climb, quota.left());
}

/// The turn ends early once the credit would pay for an enumeration.
void Prover::take_turn(const std::function<Engine>& engine, Work work) {
  if (decided()) return;
  if (const std::optional<Work> price = miter_.enumerating_work) {
    if (*price <= credit_) return;
    work = std::min(work, *price - credit_);
  }
  const Work before = budget_.spent();
  engine(miter_, Quota(budget_, work), budget_);
  credit_ += budget_.spent() - before;
  worked_ += budget_.spent() - before;
}

void Prover::enumerate_on_credit() {
  const Quota credit(budget_, credit_);
  enumerate(miter_, credit, budget_);
  credit_ = credit.left();
}

bool Prover::seems_constant() {
  Simulator simulator(miter_.circuit, miter_.roots());
  budget_.spend(10 * simulator.cost());
  return std::ranges::all_of(simulator.run(miter_.patterns.front()), [](const Lanes& values) {
    return values == Lanes::constant(values.bit(0));
  });
}

std::size_t Prover::lone_gates() { return Classes(miter_, budget_).lone_gates(); }

}  // namespace boolmatch::prove
