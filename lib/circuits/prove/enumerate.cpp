// Simulates every assignment, where the open claims have few enough inputs.
#include "circuits/prove/prover.hpp"

namespace boolmatch::prove {

using enum Claim::Status;

void enumerate(Miter& miter, const Quota& quota, Budget& budget) {
  // No quota pays for more, and their count would overflow.
  constexpr std::size_t most_inputs = 40;
  const std::vector<Signal> roots = miter.roots();
  const std::vector<bool> live = miter.circuit.cone(roots);
  Block block(miter.circuit.inputs().size());
  std::vector<std::size_t> used;
  for (std::size_t i = 0; i < block.size(); ++i) {
    if (live[i + 1]) used.push_back(i);
  }
  if (used.size() > most_inputs) return;
  Simulator simulator(miter.circuit, roots);
  const std::uint64_t blocks =
      std::max<std::uint64_t>(1, (std::uint64_t{1} << used.size()) / block_lanes);
  if (blocks > quota.left() / simulator.cost()) return;

  for (std::uint64_t at = 0; at < blocks; ++at) {
    budget.spend(simulator.cost());
    for (std::size_t v = 0; v < used.size(); ++v) {
      simulator.input(used[v]) = block[used[v]] = Lanes::counting(v, at);
    }
    simulator.run();
    for (std::size_t c = 0; c < miter.claims.size(); ++c) {
      Claim& claim = miter.claims[c];
      const Lanes a = simulator.root(2 * c);
      const Lanes b = simulator.root(2 * c + 1);
      if (claim.status != open || a == b) continue;
      claim.status = refuted;
      claim.counterexample = assignment_at(block, (a ^ b).find());
      if (miter.all_or_nothing) return;
    }
  }
  for (Claim& claim : miter.claims) {
    if (claim.status == open) claim.status = proved;
  }
}

}  // namespace boolmatch::prove
