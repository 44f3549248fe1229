// One sweep: rebuilds the miter gate by gate, and replaces each gate that is proved equal to an
// earlier node by that node. Past the quota, gates are only copied.
//
// A long sweep looks ahead. It builds further gates as if the open questions were answered "equal",
// and has their questions answered side by side. An answer is a fact about the gates that were
// built, so a wrong guess only wastes it.
#include <deque>
#include <unordered_map>

#include "circuits/prove/classes.hpp"
#include "circuits/prove/examiner.hpp"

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
/// It looks ahead once it has taken this work, by so many gates at least and at most.
constexpr Work short_sweep = 50 * megasteps;
constexpr Node least_reach = 32;
constexpr Node most_reach = 16'384;
/// Each examiner learns clauses of its own, so more would slow a single thread down.
constexpr std::size_t examiners = 4;
/// After this work an examiner leaves the rest of its questions, so that none waits long for it.
constexpr Work shift_work = 30 * megasteps;

class Sweep {
 public:
  Sweep(Miter& miter, const Quota& quota, Budget& budget)
      : miter_(miter),
        quota_(quota),
        budget_(budget),
        classes_(miter, budget),
        built_(with_inputs(miter.circuit.inputs().size())),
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
      replaced_.emplace_back(Signal(node));
      classes_.enlist(node);
    }
    moot_ = miter_.decided();
    for (Node node = built_.size(); node < copies_.size() && !moot_; ++node) {
      const Signal made = build(node);
      const std::optional<Signal> known = replaced_[made.node()];
      const Signal partner = known ? *known : partner_of(node, made);
      replaced_[made.node()] = partner;
      copies_[node] = partner.negated_if(made.negated());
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

  std::vector<Signal> partners_for(Node node) {
    return spared_[node] ? std::vector<Signal>() : classes_.partners(node, most_partners);
  }

  Signal build(Node node) {
    budget_.spend(100);
    const auto [left, right] = miter_.circuit.gate(node);
    doubt_[node] = std::max(doubt_[left.node()], doubt_[right.node()]);
    const Signal made = built_.both(copy_of(left), copy_of(right));
    replaced_.resize(built_.size());
    return made;
  }

  /// Only one side of the claims reads the two, so the proof seldom needs them merged.
  bool on_one_side(Node node, Signal partner) const {
    return partner.node() != 0 && std::ranges::any_of(sides_, [&](const std::vector<bool>& side) {
             return !side[node] && !side[partner.node()];
           });
  }

  Question question_on(Node node, Signal made, std::vector<Signal> partners) const {
    const bool rare = classes_.rare(node);
    const unsigned level = miter_.level;
    // Above pairs that the solver gave up on, it would give up again.
    const bool asks = (level > 0 || !rare) && doubt_[node] <= 2 + 2 * level &&
                      (one_sided_failures_ <= level || !on_one_side(node, partners.front()));
    for (Signal& partner : partners) partner = copy_of(partner);
    return {made, std::move(partners), rare || doubt_[node] > 1 ? small_window : large_window,
            asks ? first_conflicts << 2 * std::min(level, 12U) : 0};
  }

  /// An earlier signal that is proved equal to `made`, or `made` itself.
  Signal partner_of(Node node, Signal made) {
    for (unsigned attempt = 0; attempt < most_refutations && !moot_; ++attempt) {
      if (quota_.exhausted() && !replies_.contains(made.node())) break;
      const std::vector<Signal> partners = partners_for(node);
      if (partners.empty()) break;
      const Reply reply = reply_to(node, question_on(node, made, partners));
      if (reply.kind == Reply::Kind::equal) {
        doubt_[node] = 0;
        return reply.partner;
      }
      if (reply.kind == Reply::Kind::too_hard) {
        if (!classes_.rare(node)) ++doubt_[node];
        if (on_one_side(node, partners.front())) ++one_sided_failures_;
      }
      if (reply.kind != Reply::Kind::differs || !learn(reply.point)) break;
    }
    classes_.enlist(node);
    return made;
  }

  Reply reply_to(Node node, Question question) {
    const Node gate = question.gate.node();
    if (auto known = replies_.extract(gate)) {
      Reply& reply = known.mapped();
      if (reply.kind == Reply::Kind::equal || reply.partner == question.partners.front())
        return std::move(reply);
    }
    std::vector<Question> questions = {std::move(question)};
    if (budget_.spent() - start_ > short_sweep) look_ahead(node, questions);
    answer(questions);
    return std::move(replies_.extract(gate).mapped());
  }

  /// Adds the questions of the next gates to that of `first`. The sweep will overwrite what this
  /// notes of them.
  void look_ahead(Node first, std::vector<Question>& questions) {
    const bool was_right = first >= looked_to_;
    reach_ = std::clamp(was_right ? reach_ + reach_ / 4 : reach_ / 2, least_reach, most_reach);
    looked_to_ = std::min(first + reach_, miter_.circuit.size());
    const auto guess = [&](const Question& question) {
      const bool is_likely = question.window_gates == large_window;
      return replies_[question.gate.node()] = {
                 Reply::Kind::unasked, is_likely ? question.partners.front() : question.gate};
    };
    copies_[first] = guess(questions.front()).partner;
    for (Node node = first + 1; node < looked_to_; ++node) {
      const Signal made = build(node);
      Signal partner = replaced_[made.node()].value_or(Signal(made.node()));
      if (const auto known = replies_.find(made.node()); known != replies_.end()) {
        const Reply& reply = known->second;
        if (reply.kind <= Reply::Kind::equal) partner = reply.partner;
        if (reply.kind == Reply::Kind::too_hard && !classes_.rare(node)) ++doubt_[node];
      } else if (!replaced_[made.node()] && !made.negated()) {
        std::vector<Signal> partners = partners_for(node);
        if (!partners.empty())
          partner =
              guess(questions.emplace_back(question_on(node, made, std::move(partners)))).partner;
      }
      if (partner.node() != made.node()) doubt_[node] = 0;
      copies_[node] = partner.negated_if(made.negated());
    }
  }

  /// The examiners take the questions in turn. The first question is always answered.
  void answer(const std::vector<Question>& questions) {
    const std::size_t jobs = std::min(examiners, questions.size());
    while (examiners_.size() < jobs) examiners_.emplace_back(built_, budget_);
    std::vector<Reply> replies(questions.size());
    const Work left = quota_.left();
    const Work before = budget_.spent();
    const auto examine = [&](std::size_t job) {
      Examiner& examiner = examiners_[job];
      for (std::size_t at = job; at < questions.size(); at += jobs) {
        replies[at] = examiner.answer(questions[at], left);
        if (examiner.budget.unsettled() > std::min(left / jobs, shift_work)) break;
      }
    };
    side_by_side(threads_for(budget_, question_work_ * questions.size()), jobs, examine);
    for (Examiner& examiner : examiners_) examiner.budget.settle();
    question_work_ = (question_work_ + (budget_.spent() - before) / questions.size()) / 2;
    for (std::size_t at = 0; at < questions.size(); ++at) {
      const Node gate = questions[at].gate.node();
      replies_.erase(gate);
      if (replies[at].kind != Reply::Kind::unasked) replies_.emplace(gate, std::move(replies[at]));
    }
  }

  /// Puts the solver's point and its neighbours among the pending patterns. They are simulated at
  /// once unless that would cost more than the sweep itself, and the result says which.
  bool learn(const std::vector<Signal>& point) {
    const Word lanes = ~Word{0} << waiting_;
    for (const Signal source : point) {
      Word& word = pending_[source.node() - 1];
      word = (word & ~lanes) | (lanes & all_if(!source.negated()));
    }
    for (unsigned lane = ++waiting_; lane < 64; ++lane) {
      for (unsigned flips = 0; flips <= lane / 24; ++flips) {
        pending_[point[random_.below(point.size())].node() - 1] ^= Word{1} << lane;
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
  const Work start_ = budget_.spent();
  /// The cones of the claims' first signals, and of their second.
  std::array<std::vector<bool>, 2> sides_;
  unsigned one_sided_failures_ = 0;
  /// The sums that are left to the algebra, and what reads them.
  std::vector<bool> spared_ = std::vector<bool>(miter_.circuit.size());
  Circuit built_;
  std::deque<Examiner> examiners_;
  /// For each old node, its signal in `built_`.
  std::vector<Signal> copies_;
  /// For each node of `built_` that the sweep has passed, itself or what it was merged with.
  std::vector<std::optional<Signal>> replaced_;
  /// For nodes of `built_` that it has not passed.
  std::unordered_map<Node, Reply> replies_;
  Node reach_ = least_reach;
  Node looked_to_ = 0;
  /// A running mean.
  Work question_work_ = 0;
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
  if (is_whole) ++miter.level;
}

}  // namespace boolmatch::prove
