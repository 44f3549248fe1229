#include "circuits/prove/prover.hpp"

#include <algorithm>

#include "circuits/prove/classes.hpp"

namespace boolmatch::prove {
namespace {

struct Listing {
  Engine* run;
  unsigned first_level;
  /// Its work at level 0, and at most one in so many of the steps of a call.
  Work work;
  unsigned one_in;
};

/// Past this level, the patience would overflow.
constexpr unsigned last_level = 16;
constexpr Work no_cap = 0;
/// An enumeration of this work goes before the other engines.
constexpr Work first_credit = 20 * megasteps;
/// For the solver's first look at claims that seem constant.
constexpr Work glance_work = 10 * megasteps;

constexpr Listing engines[] = {
    {algebra, 0, 2000 * megasteps, 1},  // Spares the sweep the pairs that it would give up on.
    {try_corners, 1, 5 * megasteps, 1},
    {sweep, 0, no_cap, 1},
    {solve, 1, 10 * megasteps, 4},  // Seldom wins, and only on what a patient sweep has left.
};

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

void Prover::run(Work work) {
  const Quota quota(budget_, work);
  if (!decided() && !std::exchange(is_started_, true)) {
    enumerate_on_credit();
    // The nodes of a wide AND all look alike to a sweep, and the solver has no trouble with it.
    if (!decided() && seems_constant()) take_turn(solve, std::min(quota.left(), glance_work));
  }
  while (!decided() && !quota.exhausted()) {
    const unsigned level = std::min(miter_.level, last_level);
    for (const Listing& engine : engines) {
      if (decided() || level < engine.first_level) continue;
      const Work share = engine.one_in == 1 ? quota.left() : work / engine.one_in;
      const Work cap = engine.work == no_cap ? share : engine.work << 2 * level;
      // What the algebra has not finished is lost, and it takes little where it finds no words.
      const Work least = engine.run == algebra ? sweeping_work(miter_.circuit.size()) : 0;
      take_turn(engine.run, std::min(std::max(share, least), cap));
    }
    if (!decided()) enumerate_on_credit();
  }
}

/// The turn ends early once the credit would pay for an enumeration.
void Prover::take_turn(Engine* engine, Work work) {
  if (const std::optional<Work> price = miter_.enumerating_work) {
    if (*price <= credit_) return;
    work = std::min(work, *price - credit_);
  }
  const Work before = budget_.spent();
  engine(miter_, Quota(budget_, work), budget_);
  credit_ += budget_.spent() - before;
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
