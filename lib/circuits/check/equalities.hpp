// Van Eijk's signal correspondence: classes of signals that are thought to be equal, in some set of
// states and for all inputs. They only ever split, until what is left is proved.
#pragma once

#include "circuits/check/machine.hpp"

namespace boolmatch::checking {

class Equalities {
 public:
  /// Starts with what the first row of values leaves equal. The members are in order.
  Equalities(std::vector<Node> members, const Row& nodes);

  /// The earliest signal of its class.
  Signal leader(Signal signal) const {
    return signal.node() < leaders_.size() ? leaders_[signal.node()].negated_if(signal.negated())
                                           : signal;
  }
  /// Those that have an earlier equal.
  const std::vector<Node>& followers() const { return followers_; }
  std::vector<Equality> list() const;

  /// Takes the values of all nodes, and says whether a class has split.
  bool split(const Row& nodes);
  void drop(Node follower);
  /// Keeps the classes that have a marked member, and of the others just the machine's registers.
  void keep_marked(const Machine& machine, const std::vector<bool>& marks);

 private:
  void tidy();

  std::vector<Signal> leaders_;
  std::vector<Node> followers_;
};

/// Where equalities are to hold.
struct Situation {
  enum class Kind {
    power_up,
    /// In each state in which all that is `given` holds.
    state,
    /// A round after such a state.
    round,
  };

  Kind kind = Kind::round;
  /// These may include the equalities in question: then they are proved to last.
  std::vector<const Equalities*> given{};
  Rounds rounds{};
};

class EqualityProver {
 public:
  /// Past the work, each call throws `OverBudget`.
  EqualityProver(Machine& machine, Budget& budget, Work work);

  /// Splits the classes until they are proved. Says whether any has split.
  bool tighten(Equalities& equalities, const Situation& situation);
  bool implies(const Equalities& given, std::span<const Equality> goals);
  /// Splits by the states of `row`, and by those of some rounds from there.
  bool explore(Equalities& equalities, Row row, bool in_reset, unsigned rounds);

 private:
  class Frames;

  bool pass(Equalities& equalities, const Situation& situation);
  void mind_work() const;

  Machine& machine_;
  Budget& budget_;
  Quota quota_;
  /// Nodes that the solver alone has given up on. They wait for the full prover.
  std::vector<bool> is_hard_;
};

}  // namespace boolmatch::checking
