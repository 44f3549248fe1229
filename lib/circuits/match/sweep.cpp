#include "circuits/match/sweep.hpp"

#include <memory>

#include "circuits/match/classes.hpp"
#include "circuits/match/window.hpp"
#include "circuits/prove/encoder.hpp"

namespace boolmatch::wide {
namespace {

class Sweep {
 public:
  Sweep(Miter& miter, unsigned level, const Budget& budget, Effort& effort)
      : miter_(miter),
        level_(level),
        budget_(budget),
        effort_(effort),
        classes_(miter, effort),
        built_(with_inputs(miter.circuit.inputs().size())),
        window_(built_, effort),
        solver_(std::make_unique<sat::Solver>(effort.deadline())),
        encoder_(built_, *solver_),
        copies_(miter.circuit.size()),
        doubt_(miter.circuit.size()),
        random_(miter.learned.size()),
        pending_(miter.circuit.inputs().size()) {
    for (Word& word : pending_) word = random_.word();
  }

  void run() {
    const Circuit& old = miter_.circuit;
    for (Node node = 0; node < built_.size(); ++node) {
      copies_[node] = Signal(node);
      replaced_.push_back(Signal(node));
      classes_.enlist(node);
    }
    moot_ = miter_.decided();
    for (Node node = built_.size(); node < old.size() && !moot_; ++node) {
      effort_.spend(100);
      const auto [left, right] = old.gate(node);
      const Signal made = built_.both(copy_of(left), copy_of(right));
      doubt_[node] = std::max(doubt_[left.node()], doubt_[right.node()]);
      if (made.node() == replaced_.size()) replaced_.push_back(partner_of(node, made));
      copies_[node] = replaced_[made.node()].negated_if(made.negated());
    }
    if (!moot_ && waiting_ > 0) resimulate();
    if (moot_) return;
    for (Claim& claim : miter_.claims) {
      claim.a = copy_of(claim.a);
      claim.b = copy_of(claim.b);
    }
    miter_.circuit = std::move(built_);
    miter_.tidy();
  }

 private:
  Signal copy_of(Signal s) const { return copies_[s.node()].negated_if(s.negated()); }

  /// An earlier signal that is proved equal to `made`, or `made` itself.
  Signal partner_of(Node node, Signal made) {
    for (unsigned attempt = 0; attempt < 8 && !moot_ && !budget_.exhausted(); ++attempt) {
      const std::vector<Signal> partners = classes_.partners(node, 3);
      if (partners.empty()) break;
      const bool rare = classes_.rare(node);
      for (const Signal partner : partners) {
        if (window_.proves_equal(made, copy_of(partner), rare || doubt_[node] > 1 ? 32 : 400)) {
          doubt_[node] = 0;
          return copy_of(partner);
        }
      }
      // Above pairs that the solver gave up on, it would give up again.
      if ((level_ == 0 && rare) || doubt_[node] > 2 + 2 * level_) break;
      const sat::Answer answer = can_differ(made, copy_of(partners.front()));
      if (answer == sat::Answer::unsatisfiable) {
        doubt_[node] = 0;
        return copy_of(partners.front());
      }
      if (answer == sat::Answer::unknown) {
        if (!rare) ++doubt_[node];
        break;
      }
      if (!learn()) break;
    }
    classes_.enlist(node);
    return made;
  }

  sat::Answer can_differ(Signal a, Signal b) {
    // Each answer costs time for every variable, needed or not.
    if (++calls_ >= 200 && solver_->variables() > 1000) {
      solver_ = std::make_unique<sat::Solver>(effort_.deadline());
      encoder_.restart(*solver_);
      calls_ = 0;
    }
    const sat::Literal x = encoder_.literal(a);
    const sat::Literal y = encoder_.literal(b);
    const std::uint64_t conflicts =
        std::min(budget_.conflicts(*solver_), std::uint64_t{250} << 2 * std::min(level_, 12U));
    for (const bool high : {true, false}) {
      const std::array assumptions = {sat::negated_if(x, !high), sat::negated_if(y, high)};
      const sat::Answer answer = effort_.solve(*solver_, assumptions, conflicts);
      if (answer != sat::Answer::unsatisfiable) return answer;
      solver_->add({-assumptions[0], -assumptions[1]});
    }
    return sat::Answer::unsatisfiable;
  }

  /// Puts the solver's point and its neighbours among the pending patterns. They are simulated at
  /// once unless that would cost more than the sweep itself, and the result says which.
  bool learn() {
    const Word lanes = ~Word{0} << waiting_;
    const std::span<const Node> sources = encoder_.sources();
    for (const Node source : sources) {
      Word& word = pending_[source - 1];
      word = (word & ~lanes) | (lanes & all_if(solver_->value(encoder_.literal(Signal(source)))));
    }
    for (unsigned lane = ++waiting_; lane < 64; ++lane) {
      for (unsigned flips = 0; flips <= lane / 24; ++flips) {
        pending_[sources[random_.below(sources.size())] - 1] ^= Word{1} << lane;
      }
    }
    if (waiting_ < 64 && 4 * (effort_.spent() - last_simulation_) < classes_.refining_cost())
      return false;
    resimulate();
    return true;
  }

  void resimulate() {
    classes_.refine(pending_);
    for (Word& word : pending_) word = random_.word();
    waiting_ = 0;
    last_simulation_ = effort_.spent();
    moot_ = miter_.decided();
  }

  Miter& miter_;
  unsigned level_;
  const Budget& budget_;
  Effort& effort_;
  Classes classes_;
  Circuit built_;
  Window window_;
  std::unique_ptr<sat::Solver> solver_;
  sat::Encoder encoder_;
  unsigned calls_ = 0;
  /// For each old node, its signal in `built_`.
  std::vector<Signal> copies_;
  /// For each node of `built_`, itself or what it was merged with.
  std::vector<Signal> replaced_;
  /// For each old node, the most undecided pairs on one path below it.
  std::vector<unsigned> doubt_;
  Random random_;
  std::vector<Word> pending_;
  unsigned waiting_ = 0;
  Work last_simulation_ = 0;
  bool moot_ = false;
};

}  // namespace

void sweep(Miter& miter, unsigned level, const Budget& budget, Effort& effort) {
  Sweep(miter, level, budget, effort).run();
}

}  // namespace boolmatch::wide
