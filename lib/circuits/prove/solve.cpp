// Gives the claims themselves to a solver that may simplify, the shallowest first.
#include <algorithm>

#include "circuits/prove/encoder.hpp"
#include "circuits/prove/prover.hpp"

namespace boolmatch::prove {

using enum Claim::Status;

void solve(Miter& miter, const Quota& quota, Budget& budget) {
  sat::Solver solver(budget, sat::Solver::Use::few_calls);
  sat::Encoder encoder(miter.circuit, solver);
  std::vector<Claim*> order;
  for (Claim& claim : miter.claims) {
    if (claim.status == open) order.push_back(&claim);
  }
  std::ranges::stable_sort(order, {},
                           [](const Claim* claim) { return std::max(claim->a, claim->b); });
  for (Claim* claim : order) {
    if (quota.exhausted()) break;
    const sat::Literal a = encoder.literal(claim->a);
    const sat::Literal b = encoder.literal(claim->b);
    const sat::Literal differ = solver.variable();
    solver.add({-differ, a, b});
    solver.add({-differ, -a, -b});
    const sat::Answer answer = solver.solve(differ, solver.conflicts_for(quota.left()) / 2);
    if (answer == sat::Answer::satisfiable) {
      claim->status = refuted;
      claim->counterexample.resize(miter.circuit.inputs().size());
      encoder.read_model(claim->counterexample);
      if (miter.all_or_nothing) break;
    } else if (answer == sat::Answer::unsatisfiable) {
      claim->status = proved;
      solver.add({a, -b});
      solver.add({-a, b});
    }
  }
  miter.tidy();
}

}  // namespace boolmatch::prove
