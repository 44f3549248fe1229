// Decides claims with few inputs by simulating every assignment. Nine inputs vary within a block,
// and the others count through the blocks. Those that reach the fewest gates count fastest, and a
// gate is simulated again only when an input below it has changed.
#pragma once

#include <span>
#include <vector>

#include "circuits/prove/prover.hpp"

namespace boolmatch::prove {

class Enumeration {
 public:
  /// No quota pays for more, and their work would overflow.
  static constexpr std::size_t most_inputs = 40;

  /// `inputs` are all the sources in the claims' cones.
  Enumeration(const Circuit& circuit, std::vector<Node> inputs, std::vector<Claim*> claims,
              Budget& budget);

  /// Known beforehand.
  Work work() const { return work_; }
  /// Proves or refutes each claim, unless one refutation is enough.
  void run(bool all_or_nothing);

 private:
  struct Failure {
    Claim* claim;
    /// Bit i is the value of input i.
    std::uint64_t point;
  };

  std::vector<std::size_t> rank_inputs(const Circuit& circuit, const std::vector<bool>& live);
  std::vector<Failure> simulate(std::uint64_t first_block, std::uint64_t blocks) const;

  Budget& budget_;
  std::size_t sources_;
  /// The counting ones come first, the fastest of them in front.
  std::vector<Node> inputs_;
  std::size_t counting_;
  std::vector<Claim*> claims_;
  std::optional<Simulator> simulator_;
  /// For each counting input and then for all, the first gate and claim that it or a faster one
  /// reaches.
  std::vector<std::size_t> first_gate_;
  std::vector<std::size_t> first_claim_;
  Work work_ = 0;
};

}  // namespace boolmatch::prove
