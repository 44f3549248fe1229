#include "circuits/match/prover.hpp"

#include <algorithm>

#include "circuits/match/classes.hpp"
#include "circuits/match/sweep.hpp"
#include "circuits/prove/encoder.hpp"

namespace boolmatch::wide {

using enum Claim::Status;

bool Miter::any(Claim::Status status) const {
  return std::ranges::find(claims, status, &Claim::status) != claims.end();
}

bool Miter::decided() const { return !any(open) || (all_or_nothing && any(refuted)); }

void Miter::tidy() {
  std::vector<Signal> roots;
  for (Claim& claim : claims) {
    if (claim.status == open && claim.a == claim.b) claim.status = proved;
    if (claim.status != open) claim.a = claim.b = Signal();
    roots.insert(roots.end(), {claim.a, claim.b});
  }
  circuit = extract(circuit, roots);
  for (std::size_t at = 0; at < claims.size(); ++at) {
    claims[at].a = roots[2 * at];
    claims[at].b = roots[2 * at + 1];
  }
}

Work sweeping_work(std::size_t nodes) { return 100 * megasteps + 20'000 * nodes; }

Prover::Prover(Miter miter, Effort& effort) : miter_(std::move(miter)), effort_(effort) {
  effort_.spend(100 * Work{miter_.circuit.size()});
  miter_.tidy();
}

void Prover::run(Work work) {
  const Budget budget(effort_, work);
  while (!decided() && !budget.exhausted()) {
    enumerate(
        Budget(effort_, std::min(budget.left(), 20 * megasteps << 2 * std::min(level_, 16U))));
    if (decided()) return;
    sweep(miter_, level_, budget, effort_);
    if (decided()) return;
    const bool swept = !budget.exhausted();
    if (level_ > 0)
      solve_claims(
          Budget(effort_, std::min(work / 4, 10 * megasteps << 2 * std::min(level_, 16U))));
    if (!swept && !decided()) enumerate(Budget(effort_, work));
    if (swept) ++level_;
  }
}

std::size_t Prover::lone_gates() { return Classes(miter_, effort_).lone_gates(); }

/// Simulates every point, where the open claims have few enough inputs.
void Prover::enumerate(const Budget& budget) {
  std::vector<Signal> roots;
  for (const Claim& claim : miter_.claims) roots.insert(roots.end(), {claim.a, claim.b});
  const std::vector<bool> live = miter_.circuit.cone(roots);
  Block block(miter_.circuit.inputs().size());
  Pins used;
  for (Pin i = 0; i < block.size(); ++i) {
    if (live[i + 1]) used.push_back(i);
  }
  if (used.size() > 40) return;
  Simulator simulator(miter_.circuit, roots);
  const std::uint64_t blocks =
      std::max<std::uint64_t>(1, (std::uint64_t{1} << used.size()) / block_lanes);
  if (blocks > budget.left() / simulator.cost()) return;

  for (std::uint64_t at = 0; at < blocks; ++at) {
    effort_.spend(simulator.cost());
    for (std::size_t v = 0; v < used.size(); ++v) {
      simulator.input(used[v]) = block[used[v]] = Lanes::counting(v, at);
    }
    simulator.run();
    for (std::size_t c = 0; c < miter_.claims.size(); ++c) {
      Claim& claim = miter_.claims[c];
      const Lanes a = simulator.root(2 * c);
      const Lanes b = simulator.root(2 * c + 1);
      if (claim.status != open || a == b) continue;
      claim.status = refuted;
      claim.counterexample = point_at(block, (a ^ b).find());
      if (miter_.all_or_nothing) return;
    }
  }
  for (Claim& claim : miter_.claims) {
    if (claim.status == open) claim.status = proved;
  }
}

/// Gives the claims themselves to a solver that may simplify.
void Prover::solve_claims(const Budget& budget) {
  sat::Solver solver(effort_.deadline(), sat::Solver::Use::few_calls);
  sat::Encoder encoder(miter_.circuit, solver);
  std::vector<Claim*> order;
  for (Claim& claim : miter_.claims) {
    if (claim.status == open) order.push_back(&claim);
  }
  std::ranges::stable_sort(order, {},
                           [](const Claim* claim) { return std::max(claim->a, claim->b); });
  for (Claim* claim : order) {
    if (budget.exhausted()) break;
    const sat::Literal a = encoder.literal(claim->a);
    const sat::Literal b = encoder.literal(claim->b);
    const sat::Literal differ = solver.variable();
    solver.add({-differ, a, b});
    solver.add({-differ, -a, -b});
    const sat::Answer answer = effort_.solve(solver, differ, budget.conflicts(solver) / 2);
    if (answer == sat::Answer::satisfiable) {
      claim->status = refuted;
      claim->counterexample.resize(miter_.circuit.inputs().size());
      for (const Node source : encoder.sources()) {
        claim->counterexample[source - 1] = solver.value(encoder.literal(Signal(source)));
      }
      if (miter_.all_or_nothing) break;
    } else if (answer == sat::Answer::unsatisfiable) {
      claim->status = proved;
      solver.add({a, -b});
      solver.add({-a, b});
    }
  }
  miter_.tidy();
}

}  // namespace boolmatch::wide
