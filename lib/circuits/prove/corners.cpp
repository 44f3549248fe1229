// Tries the points at which all inputs but two are 0, or all but two are 1. Arithmetic has its
// rarest cases there: the two top bits of a signed product differ at one such point and no other.
#include "circuits/prove/prover.hpp"

namespace boolmatch::prove {

void try_corners(Miter& miter, const Quota& quota, Budget& budget) {
  const std::vector<Signal> roots = miter.roots();
  const std::vector<bool> live = miter.circuit.cone(roots);
  const std::vector<bool> negated = read_mostly_negated(miter.circuit);
  std::vector<Node> inputs = source_nodes(miter.circuit);
  std::erase_if(inputs, [&](Node input) { return !live[input]; });
  Simulator simulator(miter.circuit, roots);
  Block block(miter.circuit.inputs().size());
  const Work each = simulator.cost() + 20 * block.size();
  budget.spend(10 * each);
  const std::size_t points = 2 * inputs.size() * inputs.size();
  if (points / block_lanes > quota.left() / each) return;

  for (std::size_t first = 0; first < points && !miter.decided(); first += block_lanes) {
    budget.spend(each);
    // The even lanes lie around 1, and the odd ones around 0.
    for (const Node input : inputs)
      block[input - 1] = Lanes::counting(0, 0).negated_if(!negated[input]);
    for (std::size_t lane = 0; lane < block_lanes; ++lane) {
      const std::size_t pair = (first + lane) % points / 2;
      for (const Node input : {inputs[pair / inputs.size()], inputs[pair % inputs.size()]})
        block[input - 1].set(lane, (lane % 2 == 1) != negated[input]);
    }
    const Block values = simulator.run(block);
    for (std::size_t at = 0; at < miter.claims.size(); ++at) {
      const Lanes wrong = values[2 * at] ^ values[2 * at + 1];
      if (!wrong.any() || miter.claims[at].status != Claim::Status::open) continue;
      miter.claims[at].status = Claim::Status::refuted;
      miter.claims[at].counterexample = assignment_at(block, wrong.find());
    }
  }
  if (miter.any(Claim::Status::refuted)) miter.tidy();
}

}  // namespace boolmatch::prove
