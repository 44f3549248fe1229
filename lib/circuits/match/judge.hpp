// The one gate between guesses and results. A search hands in drivers for f's inputs; the judge
// pairs the outputs by simulation, proves the pairs, and keeps the best wiring that it has proved.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "circuits/match/worker.hpp"
#include "circuits/prove/prover.hpp"

namespace boolmatch::wide {

using namespace prove;

std::size_t connected(const std::vector<Connection>& outputs);
/// For each of f's `outputs`, whether one of g's is connected to it.
std::vector<bool> in_use(const std::vector<Connection>& out, std::size_t outputs);

/// What became of some drivers.
enum class Candidate {
  /// Every output of g is proved.
  complete,
  /// It is certain that these drivers give no more than `best`, which they may just have become.
  spent,
  /// They may give more, and the proof is not finished.
  unproved,
};

class Judge {
 public:
  /// The first patterns are of fair bits.
  static constexpr std::size_t fair_blocks = 3;

  /// `first_try` bounds the work that `submit` puts into one proof.
  Judge(const Problem& problem, Worker& worker, Work first_try = ~Work{0});

  /// The most outputs that agree on all stored patterns. `hints` break ties.
  std::vector<Connection> pair_outputs(const Drivers& drivers,
                                       const std::vector<Connection>& hints = {});
  /// The drivers must keep the problem's rules.
  Candidate submit(const Drivers& drivers, const std::vector<Connection>& hints = {});
  /// Goes on with the most promising unfinished proof.
  void resume(Work work);

  /// Takes another judge's best and nearest wiring, where they give more outputs.
  void adopt_best(const Judge& other);
  /// Remembers its counterexamples from this one on.
  void adopt_points(const Judge& other, std::size_t first);

  /// Stores the point with some of its neighbours.
  void remember(const Assignment& point);
  /// Values of g's inputs.
  const std::vector<Block>& patterns() const { return patterns_; }
  /// The values of g's outputs there.
  const std::vector<Block>& responses() const { return responses_; }
  /// The value that an output of g takes less often under fair bits, and whether that is seldom.
  bool rarer_value(Pin g_output) const { return 2 * fair_ones(g_output) < block_lanes; }
  bool skewed(Pin g_output) const {
    const std::size_t ones = fair_ones(g_output);
    return 8 * std::min(ones, block_lanes - ones) < block_lanes;
  }
  const std::vector<Assignment>& counterexamples() const { return counterexamples_; }

  bool complete() const { return best_ && best_->complete(); }
  const std::optional<Wiring>& best() const { return best_; }
  std::size_t matched() const { return best_ ? connected(best_->out) : 0; }
  /// The method that proposed the best wiring, and the work that was spent by then.
  std::string_view finder() const { return finder_; }
  Work last_gain() const { return last_gain_; }
  /// The failed wiring with the most outputs that passed simulation. Nothing of it is proved.
  const std::optional<Wiring>& nearest() const { return nearest_; }
  /// The best wiring, or else the nearest.
  const std::optional<Wiring>& furthest() const { return best_ ? best_ : nearest_; }
  /// A wiring that passed simulation and whose proof is not finished, or null.
  const Wiring* candidate() const { return pending_ ? &pending_->wiring : nullptr; }
  /// Some wiring gives all outputs, or only its proof is missing.
  bool seems_complete() const { return complete() || (pending_ && pending_->wiring.complete()); }

 private:
  struct Proof {
    Wiring wiring;
    /// The outputs that the prover's claims are about. The other connected ones are proved.
    Pins claimed;
    Prover prover;
    std::string_view finder;
    std::size_t lone_gates = 0;
  };

  std::size_t fair_ones(Pin g_output) const { return responses_.front()[g_output].count(); }
  void store(Block block);
  /// The claims that `wiring` makes, for the outputs that it connects, in order.
  Miter miter(const Wiring& wiring) const;
  std::unique_ptr<Proof> start_proof(Wiring wiring, std::string_view finder);
  Candidate submit(const Drivers& drivers, const std::vector<Connection>& hints,
                   std::string_view finder);
  void keep(const Wiring& proved, std::string_view finder);
  void collect(std::vector<Assignment>& failures);
  void advance(Work work);
  void separate_outputs();

  const Problem& problem_;
  Worker& worker_;
  Work first_try_;
  Rng& random_ = worker_.random("patterns");
  std::vector<Block> patterns_;
  std::vector<Block> responses_;

  std::vector<Assignment> counterexamples_;
  std::optional<Wiring> best_;
  /// The outputs that the last proof got through, which the next need not prove again.
  std::optional<Wiring> last_proved_;
  std::optional<Wiring> nearest_;
  std::unique_ptr<Proof> pending_;
  std::string_view finder_;
  Work last_gain_ = 0;
  bool separated_ = false;
  /// A proof took algebra, which needs all bits of a word, also those that are proved.
  bool has_words_ = false;
};

}  // namespace boolmatch::wide
