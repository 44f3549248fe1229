#include "circuits/prove/solve.hpp"

#include <algorithm>

namespace boolmatch::prove {

using enum Claim::Status;

ClaimSolver::ClaimSolver(const Miter& miter, Budget& budget, sat::Solver::Use use)
    : circuit_(miter.circuit),
      roots_(miter.roots()),
      solver_(budget, use),
      encoder_(circuit_, solver_) {
  for (std::size_t at = 0; at < miter.claims.size(); ++at) {
    if (miter.claims[at].status == open) waiting_.push_back(at);
  }
  std::ranges::stable_sort(
      waiting_, {}, [&](std::size_t at) { return std::max(roots_[2 * at], roots_[2 * at + 1]); });
}

bool ClaimSolver::run_until_stuck(Miter& miter, const Quota& quota, std::uint64_t conflicts) {
  const auto is_due = [&] { return !waiting_.empty() && !quota.exhausted() && !miter.decided(); };
  while (is_due() && ask(miter, conflicts)) waiting_.pop_front();
  const bool is_stuck = is_due();
  miter.tidy();
  return is_stuck;
}

void ClaimSolver::run_through(Miter& miter, const Quota& quota) {
  for (; !waiting_.empty() && !quota.exhausted(); waiting_.pop_front()) {
    ask(miter, solver_.conflicts_for(quota.left()) / 2);
    if (miter.all_or_nothing && miter.claims[waiting_.front()].status == refuted) break;
  }
  miter.tidy();
}

bool ClaimSolver::ask(Miter& miter, std::uint64_t conflicts) {
  const std::size_t at = waiting_.front();
  Claim& claim = miter.claims[at];
  if (claim.status == refuted) return true;
  const sat::Literal a = encoder_.literal(roots_[2 * at]);
  const sat::Literal b = encoder_.literal(roots_[2 * at + 1]);
  const sat::Literal differ = solver_.variable();
  solver_.add({-differ, a, b});
  solver_.add({-differ, -a, -b});
  const sat::Answer answer = solver_.solve(differ, conflicts);
  if (answer == sat::Answer::satisfiable) {
    claim.status = refuted;
    claim.counterexample.resize(circuit_.inputs().size());
    encoder_.read_model(claim.counterexample);
  } else if (answer == sat::Answer::unsatisfiable) {
    claim.status = proved;
    solver_.add({a, -b});
    solver_.add({-a, b});
  }
  return claim.status != open;
}

void solve(Miter& miter, const Quota& quota, Budget& budget) {
  ClaimSolver(miter, budget, sat::Solver::Use::few_calls).run_through(miter, quota);
}

}  // namespace boolmatch::prove
