// Gives the claims themselves to one solver, the shallowest first.
#pragma once

#include <deque>

#include "circuits/prove/encoder.hpp"
#include "circuits/prove/prover.hpp"

namespace boolmatch::prove {

/// Keeps the miter as it was given, and what the solver has learned of it. The clauses about the
/// carries into one bit of a sum make the next bit easy, and merging the low bits would lose them.
class ClaimSolver {
 public:
  ClaimSolver(const Miter& miter, Budget& budget, sat::Solver::Use use);

  /// Goes on until a claim needs more conflicts, and then returns true. `miter` is the one that was
  /// given, which may have been rewritten since.
  bool run_until_stuck(Miter& miter, const Quota& quota, std::uint64_t conflicts);
  /// Gives each claim half of the work that is left.
  void run_through(Miter& miter, const Quota& quota);

 private:
  /// Returns whether the next claim is decided, by this call or before it.
  bool ask(Miter& miter, std::uint64_t conflicts);

  Circuit circuit_;
  std::vector<Signal> roots_;
  std::deque<std::size_t> waiting_;
  sat::Solver solver_;
  sat::Encoder encoder_;
};

}  // namespace boolmatch::prove
