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

constexpr Listing engines[] = {
    {enumerate, 0, 20 * megasteps, 1},  // Before the sweep only where it is cheaper.
    {algebra, 0, 2000 * megasteps, 1},  // Spares the sweep the pairs that it would give up on.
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

Prover::Prover(Miter miter, Budget& budget) : miter_(std::move(miter)), budget_(budget) {
  budget_.spend(100 * Work{miter_.circuit.size()});
  miter_.tidy();
  Rng random(0);
  if (miter_.patterns.empty())
    miter_.patterns = {random_block(miter_.circuit.inputs().size(), random)};
}

void Prover::run(Work work) {
  const Quota quota(budget_, work);
  while (!decided() && !quota.exhausted()) {
    const unsigned level = std::min(miter_.level, last_level);
    for (const Listing& engine : engines) {
      if (decided() || level < engine.first_level) continue;
      const Work share = engine.one_in == 1 ? quota.left() : work / engine.one_in;
      const Work cap = engine.work == no_cap ? share : engine.work << 2 * level;
      engine.run(miter_, Quota(budget_, std::min(share, cap)), budget_);
    }
  }
  // Its cost is known beforehand, so it may take as much as the others have just taken in vain.
  if (!decided()) enumerate(miter_, Quota(budget_, work), budget_);
}

std::size_t Prover::lone_gates() { return Classes(miter_, budget_).lone_gates(); }

}  // namespace boolmatch::prove
