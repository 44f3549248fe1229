// One sweep: rebuilds the miter gate by gate, and replaces each gate that is proved equal to an
// earlier node by that node. Past the quota, gates are only copied.
#include <memory>

#include "circuits/prove/classes.hpp"
#include "circuits/prove/encoder.hpp"
#include "circuits/prove/window.hpp"

namespace boolmatch::prove {
namespace {

/// A gate is compared with so many earlier nodes, and again after each of so many refutations.
constexpr std::size_t most_partners = 3;
constexpr unsigned most_refutations = 8;
/// The gates of a window. It is small where the pair is unlikely to be equal, or to be proved.
constexpr std::size_t large_window = 400;
constexpr std::size_t small_window = 32;
/// For one pair at level 0: most that are equal need far fewer.
constexpr std::uint64_t first_conflicts = 250;
/// A path of so many XORs without a twin shows unlike adders.
constexpr std::uint8_t lone_xors_of_a_sum = 3;
/// Each answer costs time for every variable, needed or not, so a large solver is not kept long.
constexpr unsigned calls_per_solver = 200;
constexpr int large_solver = 1000;

class Sweep {
 public:
  Sweep(Miter& miter, const Quota& quota, Budget& budget)
      : miter_(miter),
        quota_(quota),
        budget_(budget),
        classes_(miter, budget),
        built_(with_inputs(miter.circuit.inputs().size())),
        window_(built_, budget),
        solver_(std::make_unique<sat::Solver>(budget)),
        encoder_(built_, *solver_),
        copies_(miter.circuit.size()),
        doubt_(miter.circuit.size()),
        random_(miter.learned.size()),
        pending_(miter.circuit.inputs().size()) {
    for (Word& word : pending_) word = random_.word();
    std::array<std::vector<Signal>, 2> roots;
    for (const Claim& claim : miter.claims) {
      roots[0].push_back(claim.a);
      roots[1].push_back(claim.b);
    }
    sides_ = {miter.circuit.cone(roots[0]), miter.circuit.cone(roots[1])};
    if (miter.spares_sums) spare_sums();
  }

  /// Returns whether it has asked about all gates that seem equal.
  bool run() {
    for (Node node = 0; node < built_.size(); ++node) {
      copies_[node] = Signal(node);
      replaced_.push_back(Signal(node));
      classes_.enlist(node);
    }
    moot_ = miter_.decided();
    for (Node node = built_.size(); node < copies_.size() && !moot_; ++node) {
      budget_.spend(100);
      const auto [left, right] = miter_.circuit.gate(node);
      const Signal made = built_.both(copy_of(left), copy_of(right));
      doubt_[node] = std::max(doubt_[left.node()], doubt_[right.node()]);
      if (made.node() == replaced_.size()) replaced_.push_back(partner_of(node, made));
      copies_[node] = replaced_[made.node()].negated_if(made.negated());
    }
    if (!moot_ && waiting_ > 0) resimulate();
    if (moot_) return true;
    for (Claim& claim : miter_.claims) {
      claim.a = copy_of(claim.a);
      claim.b = copy_of(claim.b);
    }
    miter_.circuit = std::move(built_);
    miter_.tidy();
    return std::ranges::count(spared_, true) == 0;
  }

 private:
  Signal copy_of(Signal s) const { return copies_[s.node()].negated_if(s.negated()); }

  void spare_sums() {
    const Circuit& old = miter_.circuit;
    std::vector<std::uint8_t> lone_xors(old.size());
    for (Node node = built_.size(); node < old.size(); ++node) {
      const auto [left, right] = old.gate(node);
      const std::uint8_t below = std::max(lone_xors[left.node()], lone_xors[right.node()]);
      const bool is_full = below == lone_xors_of_a_sum;
      if (classes_.is_lone(node)) lone_xors[node] = below + (!is_full && is_xor(old, node) ? 1 : 0);
      spared_[node] = spared_[left.node()] || spared_[right.node()] ||
                      (is_full && !classes_.is_lone(node) && !classes_.rare(node));
    }
  }

  /// Only one side of the claims reads the two, so the proof seldom needs them merged.
  bool on_one_side(Node node, Signal partner) const {
    return partner.node() != 0 && std::ranges::any_of(sides_, [&](const std::vector<bool>& side) {
             return !side[node] && !side[partner.node()];
           });
  }

  /// An earlier signal that is proved equal to `made`, or `made` itself.
  Signal partner_of(Node node, Signal made) {
    const unsigned level = miter_.level;
    for (unsigned attempt = 0;
         attempt < most_refutations && !spared_[node] && !moot_ && !quota_.exhausted(); ++attempt) {
      const std::vector<Signal> partners = classes_.partners(node, most_partners);
      if (partners.empty()) break;
      const bool rare = classes_.rare(node);
      for (const Signal partner : partners) {
        if (window_.proves_equal(made, copy_of(partner),
                                 rare || doubt_[node] > 1 ? small_window : large_window)) {
          doubt_[node] = 0;
          return copy_of(partner);
        }
      }
      const bool is_one_sided = on_one_side(node, partners.front());
      // Above pairs that the solver gave up on, it would give up again.
      if ((level == 0 && rare) || doubt_[node] > 2 + 2 * level) break;
      if (is_one_sided && one_sided_failures_ > level) break;
      const sat::Answer answer = can_differ(made, copy_of(partners.front()));
      if (answer == sat::Answer::unsatisfiable) {
        doubt_[node] = 0;
        return copy_of(partners.front());
      }
      if (answer == sat::Answer::unknown) {
        if (!rare) ++doubt_[node];
        if (is_one_sided) ++one_sided_failures_;
        break;
      }
      if (!learn()) break;
    }
    classes_.enlist(node);
    return made;
  }

  sat::Answer can_differ(Signal a, Signal b) {
    if (++calls_ >= calls_per_solver && solver_->variables() > large_solver) {
      solver_ = std::make_unique<sat::Solver>(budget_);
      encoder_.restart(*solver_);
      calls_ = 0;
    }
    const sat::Literal x = encoder_.literal(a);
    const sat::Literal y = encoder_.literal(b);
    const std::uint64_t conflicts = std::min(solver_->conflicts_for(quota_.left()),
                                             first_conflicts << 2 * std::min(miter_.level, 12U));
    for (const bool high : {true, false}) {
      const std::array assumptions = {sat::negated_if(x, !high), sat::negated_if(y, high)};
      const sat::Answer answer = solver_->solve(assumptions, conflicts);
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
    if (waiting_ < 64 && 4 * (budget_.spent() - last_simulation_) < classes_.refining_cost())
      return false;
    resimulate();
    return true;
  }

  void resimulate() {
    classes_.refine(pending_);
    for (Word& word : pending_) word = random_.word();
    waiting_ = 0;
    last_simulation_ = budget_.spent();
    moot_ = miter_.decided();
  }

  Miter& miter_;
  const Quota& quota_;
  Budget& budget_;
  Classes classes_;
  /// The cones of the claims' first signals, and of their second.
  std::array<std::vector<bool>, 2> sides_;
  unsigned one_sided_failures_ = 0;
  /// The sums that are left to the algebra, and what reads them.
  std::vector<bool> spared_ = std::vector<bool>(miter_.circuit.size());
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
  Rng random_;
  std::vector<Word> pending_;
  unsigned waiting_ = 0;
  Work last_simulation_ = 0;
  bool moot_ = false;
};

}  // namespace

void sweep(Miter& miter, const Quota& quota, Budget& budget) {
  if (!quota.exhausted()) miter.swept = true;
  const bool is_whole = Sweep(miter, quota, budget).run();
  if (quota.exhausted()) return;
  miter.spares_sums = false;
  miter.has_spared_sums = !is_whole;
  if (is_whole) ++miter.level;
}

}  // namespace boolmatch::prove
