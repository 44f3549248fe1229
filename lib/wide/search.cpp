#include "wide/search.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "wide/probes.hpp"
#include "wide/symmetry.hpp"

namespace boolmatch::wide {
namespace {

class Search {
 public:
  Search(Survey& survey, const Judge& judge, const SearchPlan& plan, const Attempt& attempt)
      : survey_(survey),
        problem_(survey.problem()),
        effort_(survey.effort()),
        judge_(judge),
        plan_(plan),
        attempt_(attempt),
        random_(mix(plan.round, effort_.spent())),
        dive_(effort_, plan.exact ? plan.work : 8 * plan.work) {}

  SearchResult run() {
    Colouring root(problem_);
    if (const std::string_view fact = start(root); !fact.empty())
      return {SearchResult::End::exhausted, fact, root};
    if (plan_.tolerated) most_lost_ = std::numeric_limits<std::size_t>::max();
    if (!settle(root, root.clock, 0)) return {SearchResult::End::exhausted};
    if (plan_.tolerated) most_lost_ = root.lost() + *plan_.tolerated;
    switch (descend(root, 0)) {
      case Step::found:
        return {SearchResult::End::found};
      case Step::failed:
        return {complete_ ? SearchResult::End::exhausted : SearchResult::End::stopped};
      default:
        return {};
    }
  }

 private:
  /// `unproved` goes back to the first guess, since another right wiring may be easier to prove.
  enum class Step { found, failed, unproved, stopped };

  bool apply(Colouring& colouring, const Probe& probe, std::uint32_t since) {
    return refine(colouring, probe, since, plan_.tolerated.has_value(), effort_);
  }

  /// Applies the probes that hold at every node. Returns the kind of one that fails.
  std::string_view start(Colouring& root) {
    if (!plan_.tolerated && !root.out.balanced()) return "pin-counts";
    const auto adopt = [&](const Probe& probe) {
      const std::uint32_t since = root.clock;
      lasting_.push_back(&probe);
      return apply(root, probe, 0) && propagate(root, since);
    };
    if (problem_.latches() > 0 && !adopt(survey_.latches())) return "search";
    if (survey_.known() != Dependence::Known::cones) {
      if (!adopt(survey_.graph())) return "supports";
    } else if (!plan_.exact && !plan_.tolerated && plan_.round % 2 == 0) {
      // Cones are a guess at the supports, and a good one if they correspond.
      const Colouring before = root;
      if (!adopt(survey_.graph())) {
        root = before;
        lasting_.pop_back();
      }
    }
    Setting fair(root.in.cells());
    fair.flip_all = true;
    narrow_ = count_exactly(survey_, root, fair, exact_width());
    if (!adopt(narrow_)) return "cones";
    if (!plan_.exact && !adopt(survey_.fair_sample(plan_.work / 16))) return "search";
    return {};
  }

  std::size_t exact_width() const { return std::min<std::size_t>(10 + plan_.round, 16); }

  bool propagate(Colouring& colouring, std::uint32_t since) {
    std::vector<std::uint32_t> seen(lasting_.size(), since);
    for (std::uint32_t clock = 0; clock != colouring.clock;) {
      clock = colouring.clock;
      for (std::size_t at = 0; at < lasting_.size(); ++at) {
        if (!apply(colouring, *lasting_[at], seen[at])) return false;
        seen[at] = colouring.clock;
      }
    }
    return true;
  }

  /// Wherever such an input goes, f computes the same.
  bool idle(Pin f_pin) {
    return survey_.dependence(side_f).unused(f_pin) && !problem_.next_state(side_f, f_pin);
  }

  Pins open_inputs(const Colouring& colouring) {
    Pins open;
    for (Pin i = 0; i < problem_.inputs(); ++i) {
      if (!colouring.in.settled(side_f, i) && !idle(i)) open.push_back(i);
    }
    effort_.progress.inputs_placed = problem_.inputs() - open.size();
    return open;
  }

  /// Probes until several in a row tell nothing new. Returns false at a contradiction.
  bool settle(Colouring& colouring, std::uint32_t since, std::size_t depth) {
    recent_.clear();
    if (!propagate(colouring, since) || colouring.lost() > most_lost_) return false;
    const Partition& in = colouring.in;
    const unsigned patience = (depth == 0 ? 12 : 3) * (1 + plan_.round / 2);
    for (unsigned fruitless = 0; fruitless < patience && !dive_.exhausted();) {
      bool phased = false;
      for (CellId id = 0; id < in.cells() && !phased; ++id) phased = in.cell(id).phased;
      if (!phased || open_inputs(colouring).empty()) break;
      const std::uint32_t clock = colouring.clock;
      const std::size_t witnessed = survey_.dependence(side_f).witnessed_inputs();
      const Setting setting = choose_setting(survey_, colouring, judge_.counterexamples(), random_);
      const std::size_t blocks = std::size_t{1} << std::min(fruitless / 4, 2 + plan_.round / 2);
      Probe probe = plan_.exact ? count_exactly(survey_, colouring, setting, exact_width())
                                : sample(survey_, colouring, setting, blocks, random_);
      if (!apply(colouring, probe, 0) || !propagate(colouring, clock)) return false;
      if (colouring.lost() > most_lost_) return false;
      const bool news =
          clock != colouring.clock || witnessed != survey_.dependence(side_f).witnessed_inputs();
      fruitless = news ? 0 : fruitless + 1;
      if (recent_.size() == 4) recent_.erase(recent_.begin());
      recent_.push_back(std::move(probe.sides[side_f]));
    }
    return true;
  }

  /// A wrong guess shows soonest on an input that plainly moves an output with few open inputs.
  std::optional<Pin> choose_input(const Colouring& colouring, const Pins& open) {
    const Dependence& dependence = survey_.dependence(side_f);
    std::vector<std::uint64_t> open_in_cone(colouring.out.size(side_f));
    for (const Pin i : open) {
      effort_.spend(10 * dependence.edges(i).size());
      for (const Dependence::Edge& edge : dependence.edges(i))
        open_in_cone[edge.output] += edge.absent() ? 0 : 1;
    }
    std::vector<const Profile*> profiles = {&lasting_.back()->sides[side_f]};
    for (const Profile& profile : recent_) profiles.push_back(&profile);
    std::optional<Pin> best;
    std::uint64_t least = std::numeric_limits<std::uint64_t>::max();
    for (const Pin i : open) {
      const Partition::Cell& cell = colouring.in.cell(colouring.in.cell_of(side_f, i));
      const auto offer = [&](Pin output, std::uint32_t score) {
        if (colouring.out.cell(colouring.out.cell_of(side_f, output)).one_sided()) return;
        const std::uint64_t cost = open_in_cone[output] * cell.size[side_f] * (cell.phased ? 1 : 2);
        const std::uint64_t key = cost << (score < visible_score && !plan_.exact ? 24 : 12) |
                                  (4095 - std::min(score, 4095U));
        if (key < least) best = i;
        least = std::min(least, key);
      };
      for (const Dependence::Edge& edge : dependence.edges(i)) {
        if (!edge.absent()) offer(edge.output, 0);
      }
      if (const auto next = problem_.next_state(side_f, i); next && !best) best = i;
      for (const Profile* profile : profiles) {
        for (const auto& [output, rise, fall] : profile->of_input[i])
          offer(output, std::max(rise, fall));
      }
    }
    return best;
  }

  /// A symmetry of g turns one candidate into the other, so they fail together.
  bool symmetric(Connection a, Connection b) {
    const Swap swap = {a.pin, b.pin, a.negated != b.negated};
    if (plan_.exact)
      return proves_symmetric(problem_, side_g, swap, judge_.patterns(), dive_.left() / 8, effort_);
    const Witness& witness = survey_.dependence(side_g).latest(a.pin);
    if (!witness) return false;
    Block near = *witness.block;
    for (const Pin pin : {a.pin, b.pin}) near[pin] = Lanes::around(false, 1, random_);
    return seems_symmetric(problem_, side_g, swap, {near, judge_.patterns().front()}, effort_);
  }

  bool out_of_work() const {
    return dive_.exhausted() || (backtracking_ && backtracking_->exhausted());
  }

  Step try_completion(const Colouring& colouring, bool leaf) {
    const Drivers drivers = survey_.structure().complete(colouring.in, random_);
    const Work before = effort_.spent();
    const Judge::Ruling ruling =
        attempt_(drivers, colouring, leaf || plan_.exact ? 0 : plan_.work / 8);
    // Attempts on the way get about a third of the work.
    next_attempt_ = effort_.spent() + 2 * (effort_.spent() - before);
    if (ruling == Judge::Ruling::complete) return Step::found;
    if (ruling == Judge::Ruling::spent) return Step::failed;
    complete_ = false;
    return ++unproved_ > 4 || plan_.exact ? Step::stopped : Step::unproved;
  }

  Step descend(const Colouring& colouring, std::size_t depth) {
    const std::optional<Pin> pin = choose_input(colouring, open_inputs(colouring));
    if (!pin) return try_completion(colouring, true);
    if (depth == 0 || (std::has_single_bit(depth) && effort_.spent() >= next_attempt_)) {
      const Step step = try_completion(colouring, false);
      if (step != Step::failed && (step != Step::unproved || depth > 0)) return step;
    }

    // Guesses that cost outputs wait until the others have failed.
    std::vector<std::pair<std::size_t, Colouring>> costly;
    std::vector<Connection> tried;
    const auto ends = [&](Step step) {
      return step != Step::failed && (step != Step::unproved || depth > 0);
    };
    for (const Connection candidate : survey_.structure().rank(colouring.in, *pin, random_)) {
      if (out_of_work()) return Step::stopped;
      if (std::ranges::any_of(tried,
                              [&](Connection earlier) { return symmetric(earlier, candidate); }))
        continue;
      Colouring child = colouring;
      effort_.spend(1000 + 10 * (child.in.size(side_f) + child.out.size(side_f)));
      child.in.settle(*pin, candidate, ++child.clock);
      const bool alive = settle(child, colouring.clock, depth + 1);
      if (alive && child.lost() > colouring.lost()) {
        if (costly.size() < 16) costly.emplace_back(child.lost(), std::move(child));
        continue;
      }
      const Step step = alive ? descend(child, depth + 1) : Step::failed;
      if (ends(step)) return step;
      if (alive && step == Step::failed) tried.push_back(candidate);
      if (!backtracking_) backtracking_.emplace(effort_, plan_.work);
    }
    std::ranges::stable_sort(costly, {}, [](const auto& entry) { return entry.first; });
    for (const auto& [lost, child] : costly) {
      if (out_of_work()) return Step::stopped;
      recent_.clear();
      if (const Step step = descend(child, depth + 1); ends(step)) return step;
    }
    return Step::failed;
  }

  Survey& survey_;
  const Problem& problem_;
  Effort& effort_;
  const Judge& judge_;
  SearchPlan plan_;
  const Attempt& attempt_;
  Random random_;
  /// A search that has not had to go back yet may take longer.
  Budget dive_;
  std::optional<Budget> backtracking_;
  Probe narrow_;
  std::vector<const Probe*> lasting_;
  std::vector<Profile> recent_;
  std::size_t most_lost_ = 0;
  Work next_attempt_ = 0;
  unsigned unproved_ = 0;
  /// Every leaf so far was refuted.
  bool complete_ = true;
};

}  // namespace

SearchResult search(Survey& survey, const Judge& judge, const SearchPlan& plan,
                    const Attempt& attempt) {
  return Search(survey, judge, plan, attempt).run();
}

}  // namespace boolmatch::wide
