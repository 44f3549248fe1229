#include "circuits/match/refine/search.hpp"

#include <algorithm>
#include <bit>

#include "circuits/match/analysis/symmetry.hpp"
#include "circuits/match/refine/prober.hpp"
#include "circuits/match/refine/probes.hpp"

namespace boolmatch::wide {
namespace {

/// The lookahead tries so many inputs, each from a class so small that its guess may well be right.
constexpr std::size_t lookahead_inputs = 8;
constexpr std::size_t lookahead_class = 16;
/// Where the likeliest few candidates fail, an earlier guess is more often to blame.
constexpr std::size_t first_breadth = 8;
/// Each guess that is put off holds a copy of the classes.
constexpr std::size_t most_costly = 16;
/// After so many wirings that resist a proof, the next is unlikely to be easier.
constexpr unsigned most_unproved = 3;

class Search : Context {
 public:
  Search(const Context& context, const SearchPlan& plan, const Attempt& attempt)
      : Context(context), plan_(plan), attempt_(attempt), prober_(context, plan_) {}

  SearchResult run() {
    Colouring root = plan_.start != nullptr ? *plan_.start : Colouring(problem_);
    if (const std::optional<Fact> fact = prober_.start(root)) {
      return {SearchResult::End::exhausted, *fact, root};
    }
    if (!prober_.settle_root(root)) return {SearchResult::End::exhausted};
    root_ = &root;
    const Step step = descend(root, 0);
    if (step == Step::found) return {SearchResult::End::found};
    if (step == Step::failed && complete_) return {SearchResult::End::exhausted};
    return {SearchResult::End::stopped, Fact::search, std::move(root)};
  }

 private:
  /// `unproved` goes back to the first guess, since another right wiring may be easier to prove.
  enum class Step { found, failed, unproved, stopped };

  struct Branch {
    Pin pin;
    std::vector<Connection> candidates;
    /// What the first candidate leads to, unless that is a contradiction.
    std::optional<Colouring> first{};
  };

  Branch open_branch(const Colouring& colouring, Pin pin) {
    Branch branch = {pin, prober_.candidates_of(colouring, pin)};
    if (!branch.candidates.empty())
      branch.first = prober_.guess(colouring, pin, branch.candidates.front());
    return branch;
  }

  /// Guesses that tell nothing multiply unchecked, so this looks for an input whose guess does tell
  /// something. If the very first has none, it goes to the largest class, where symmetry is
  /// likeliest.
  Branch choose_branch(const Colouring& colouring, const Pins& open, std::size_t depth) {
    const Pins order = order_guesses(survey_, colouring, open, prober_.profiles());
    const auto telling = [&](const Branch& branch) {
      return !branch.first || Prober::told(colouring, *branch.first);
    };
    Branch usual = open_branch(colouring, order.front());
    if (telling(usual) || plan_.exact) return usual;

    const auto class_size = [&](Pin pin) {
      return colouring.in.class_with(side_f, pin).size[side_f];
    };
    const Work before = worker_.spent();
    for (std::size_t at = 1; at < std::min<std::size_t>(order.size(), lookahead_inputs) &&
                             class_size(order.front()) > 2;
         ++at) {
      if (futile_lookahead_ + (worker_.spent() - before) > plan_.work / 2) break;
      if (class_size(order[at]) > lookahead_class) continue;
      if (Branch branch = open_branch(colouring, order[at]); telling(branch)) return branch;
    }
    futile_lookahead_ += worker_.spent() - before;
    const Pin in_largest = std::ranges::max(order, {}, class_size);
    const bool turn = depth == 0 && class_size(order.front()) > 2 &&
                      class_size(in_largest) > class_size(order.front()) && plan_.round % 3 != 2;
    return turn ? open_branch(colouring, in_largest) : std::move(usual);
  }

  /// A symmetry of g turns one candidate into the other, so they fail together.
  bool symmetric(Connection a, Connection b) {
    const Swap swap = {a.pin, b.pin, a.negated != b.negated};
    if (plan_.exact)
      return proves_symmetric(problem_, side_g, swap, judge_.patterns(), plan_.work / 16, worker_);
    const Witness& witness = of_g_.latest(a.pin);
    if (!witness) return false;
    Block near = *witness.block;
    for (const Pin pin : {a.pin, b.pin}) near[pin] = Lanes::around(false, 1, random_);
    return seems_symmetric(problem_, side_g, swap, {near, judge_.patterns().front()}, worker_);
  }

  Step try_completion(const Colouring& colouring, bool leaf) {
    const Work before = worker_.spent();
    const Drivers drivers = survey_.structure().complete(colouring.in, random_);
    // Close to the goal, it is a guess that must be mended.
    const bool close =
        judge_.nearest() && 4 * connected(judge_.nearest()->out) > 3 * colouring.out.size(side_g);
    const Candidate outcome =
        attempt_({drivers, colouring.output_hints(), close ? *root_ : colouring,
                  plan_.exact || (leaf && before < next_attempt_) ? 0 : plan_.work / 4,
                  &colouring == root_});
    const Work taken = worker_.spent() - before;
    next_attempt_ = std::max(next_attempt_, worker_.spent() + 2 * taken);
    if (!leaf) prober_.end += taken;
    if (outcome == Candidate::complete) return Step::found;
    if (outcome == Candidate::spent) return Step::failed;
    complete_ = false;
    return ++unproved_ > most_unproved || plan_.exact ? Step::stopped : Step::unproved;
  }

  /// Worth it when the first guess is made, when all phases have become known, and now and then.
  bool completion_due(const Colouring& colouring, const Pins& open, std::size_t depth) {
    if (plan_.exact) return false;
    const bool phased =
        std::ranges::all_of(open, [&](Pin i) { return colouring.in.class_with(side_f, i).phased; });
    return depth == 0 || (depth == 1 && phased) ||
           (std::has_single_bit(depth) && worker_.spent() >= next_attempt_);
  }

  Step descend(const Colouring& colouring, std::size_t depth) {
    const auto ends = [&](Step step) {
      return step != Step::failed && (step != Step::unproved || depth > 0);
    };
    const Pins open = prober_.open_inputs(colouring);
    if (open.empty()) return try_completion(colouring, true);
    if (completion_due(colouring, open, depth)) {
      if (const Step step = try_completion(colouring, false); ends(step)) return step;
    }
    if (prober_.out_of_work()) return Step::stopped;

    const Work start = worker_.spent();
    const Work end = prober_.end;
    Branch branch = choose_branch(colouring, open, depth);
    std::vector<Connection>& candidates = branch.candidates;
    if (!plan_.exact && depth > 0)
      candidates.resize(std::min(candidates.size(), first_breadth << std::min(plan_.round, 10U)));
    // Guesses that cost outputs wait until the others have failed.
    std::vector<std::pair<std::size_t, Colouring>> costly;
    std::vector<Connection> tried;
    for (const Connection candidate : candidates) {
      const bool first = candidate == candidates.front();
      prober_.end = end;
      if (!first && prober_.out_of_work()) return Step::stopped;
      if (std::ranges::any_of(tried,
                              [&](Connection earlier) { return symmetric(earlier, candidate); }))
        continue;
      std::optional<Colouring> child =
          first ? std::move(branch.first) : prober_.guess(colouring, branch.pin, candidate);
      if (!child) continue;
      if (const std::size_t lost = child->lost(); lost > colouring.lost()) {
        if (costly.size() < most_costly) costly.emplace_back(lost, std::move(*child));
        continue;
      }
      // The first few guesses are worth going back to at any price.
      if (Prober::told(colouring, *child) && (tried.empty() || (depth < 3 && tried.size() < 2)))
        prober_.end = end + (worker_.spent() - start);
      if (Prober::told(colouring, *child) && problem_.inputs() - open.size() > record_) {
        record_ = problem_.inputs() - open.size();
        prober_.record_end = worker_.spent() + plan_.work / 2;
      }
      const Step step = descend(*child, depth + 1);
      if (ends(step)) return step;
      if (step == Step::failed) tried.push_back(candidate);
    }
    std::ranges::stable_sort(costly, {}, [](const auto& entry) { return entry.first; });
    for (const auto& [lost, child] : costly) {
      prober_.end =
          tried.empty() && &child == &costly.front().second ? end + (worker_.spent() - start) : end;
      if (prober_.out_of_work()) return Step::stopped;
      if (const Step step = descend(child, depth + 1); ends(step)) return step;
    }
    return Step::failed;
  }

  SearchPlan plan_;
  const Attempt& attempt_;
  Prober prober_;
  const Colouring* root_ = nullptr;
  Work next_attempt_ = 0;
  Work futile_lookahead_ = 0;
  unsigned unproved_ = 0;
  /// The most inputs that were placed at any node.
  std::size_t record_ = 0;
  /// Every leaf so far was refuted.
  bool complete_ = true;
};

}  // namespace

SearchResult search(Survey& survey, Judge& judge, const SearchPlan& plan, const Attempt& attempt) {
  return Search({survey, judge}, plan, attempt).run();
}

}  // namespace boolmatch::wide
