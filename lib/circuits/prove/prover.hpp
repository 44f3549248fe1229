// Decides whether pairs of signals of one circuit are equal. The engines take turns, and each pass
// goes on from what the last has merged, with more patience.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "base/sat/solver.hpp"
#include "circuits/aig/simulator.hpp"

namespace boolmatch::prove {

using namespace aig;

struct Claim {
  enum class Status { open, proved, refuted };

  Signal a;
  Signal b;
  Status status = Status::open;
  /// Once refuted: a value for each source, under which the two differ.
  Assignment counterexample{};
};

/// A circuit, and what is claimed of it. The engines rewrite it, and its signals with it.
struct Miter {
  Circuit circuit{};
  std::vector<Claim> claims{};
  /// Values of the sources that tell nodes apart. Random ones are drawn if there are none.
  std::vector<Block> patterns{};
  /// One refuted claim makes the others moot.
  bool all_or_nothing = false;
  /// Patterns that the sweeps found: a word for each source.
  std::vector<std::vector<Word>> learned{};
  /// The sweeps that got through. Each makes the engines four times as patient.
  unsigned level = 0;
  /// A sweep has had work since the algebra's last turn. So the algebra cannot starve it.
  bool swept = true;
  /// Until one gets through, sweeps leave the sums of unlike adders alone. Merging the low bits of
  /// a word would remove the adders that the algebra needs for the high ones.
  bool spares_sums = true;
  /// The last sweep has got through, and has left such sums.
  bool has_spared_sums = false;
  bool took_algebra = false;
  /// What it takes at least to enumerate all claims, if they have few inputs.
  std::optional<Work> enumerating_work{};

  bool any(Claim::Status status) const;
  bool decided() const;
  /// Both sides of each claim in turn.
  std::vector<Signal> roots() const;
  /// Marks the claims whose two sides are one node, and drops the gates that no open one needs.
  void tidy();
  /// Replaces nodes by earlier signals that are proved equal, and tidies.
  void merge(const std::map<Node, Signal>& equal);
};

/// An engine takes a tidy miter, and leaves open what the quota does not pay for.
using Engine = void(Miter& miter, const Quota& quota, Budget& budget);
Engine enumerate, sweep, algebra, try_corners, solve;

class ClaimSolver;

class Prover {
 public:
  Prover(Miter miter, Budget& budget);

  /// Goes on where the last call stopped. If it throws `LimitReached`, the verdicts so far stand.
  void run(Work work);
  bool decided() const { return miter_.decided(); }
  bool took_algebra() const { return miter_.took_algebra; }
  /// In the order in which they were given.
  const std::vector<Claim>& claims() const { return miter_.claims; }
  /// The gates that no other seems to equal. The fewer, the easier the proof.
  std::size_t lone_gates();

 private:
  struct Helper;

  void split();
  void run_parts(const Quota& quota);
  void take_turn(const std::function<Engine>& engine, Work work);
  void try_algebra(unsigned level);
  void climb_sums(const Quota& quota, unsigned level);
  void enumerate_on_credit();
  bool seems_constant();

  Miter miter_;
  Budget& budget_;
  /// What the other engines have taken in vain, and the enumeration has not.
  Work credit_;
  /// All that they have taken, and the figure at which the algebra has its next turn.
  Work worked_ = 0;
  Work algebra_due_ = 0;
  /// It has the miter with all bits of its sums, and its next turn at this level.
  std::shared_ptr<ClaimSolver> sums_;
  unsigned climbing_level_ = 0;
  bool is_first_algebra_ = true;
  bool is_started_ = false;
  bool is_part_ = false;
  /// Once there are any, they have all the open claims.
  std::vector<std::shared_ptr<Helper>> helpers_;
};

/// Work that sweeps two circuits of this size, if they are alike.
constexpr Work sweeping_work(std::size_t nodes) { return 100 * megasteps + 20'000 * nodes; }

}  // namespace boolmatch::prove
