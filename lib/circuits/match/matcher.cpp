#include "circuits/match/matcher.hpp"

#include <algorithm>
#include <functional>

#include "circuits/match/descent.hpp"
#include "circuits/match/explain.hpp"
#include "circuits/match/grow.hpp"
#include "circuits/match/names.hpp"
#include "circuits/match/narrow.hpp"
#include "circuits/match/repair.hpp"
#include "circuits/match/touch_up.hpp"

namespace boolmatch::wide {

using Known = Dependence::Known;
using Ruling = Judge::Ruling;

Matcher::Matcher(const Problem& problem, const CircuitMatchOptions& options, Effort& effort)
    : problem_(problem),
      options_(options),
      effort_(effort),
      judge_(problem, effort),
      bound_(problem.g().outputs().size()) {}

bool Matcher::optimal() const { return judge_.matched() >= bound_; }

bool Matcher::done() const {
  return judge_.complete() || (reason_ && (!problem_.partial || optimal()));
}

Survey& Matcher::survey() {
  if (!survey_) survey_ = std::make_unique<Survey>(problem_, problem_.f(), effort_);
  return *survey_;
}

Overlay& Matcher::overlay() {
  if (!overlay_) overlay_.emplace(survey(), judge_);
  return *overlay_;
}

/// Only `partial` without a time limit does: once it has worked in vain for as long as it had
/// worked for its last gain, and for some seconds at least.
bool Matcher::gives_up() {
  if (std::exchange(last_matched_, judge_.matched()) != judge_.matched())
    last_gain_ = effort_.spent();
  if (!problem_.partial || options_.limits.time) return false;
  const bool settled = reason_ && judge_.matched() > 0 && judge_.candidate() == nullptr;
  const Work least = (settled ? 1'000 : 20'000) * megasteps;
  return effort_.spent() - last_gain_ > std::max(least, last_gain_);
}

void Matcher::run() {
  const std::size_t f_outputs = problem_.f().outputs().size();
  if (problem_.tie ? f_outputs == problem_.latches() && bound_ > f_outputs
                   : f_outputs < bound_ || (f_outputs > bound_ && !problem_.partial)) {
    reason_ = by_output_counts(problem_);
    bound_ = std::min(bound_, f_outputs);
  }
  if (!done()) try_names();
  for (unsigned round = 0; !done() && !gives_up(); ++round) {
    effort_.enter("sensitivity");
    const Work first = 100 * megasteps + 16 * survey().sampling_work();
    run_round(round, first << std::min(round, 20U));
  }
}

void Matcher::try_names() {
  effort_.enter("names");
  const Wiring named = namesakes(problem_);
  const Drivers drivers = problem_.complete(named.in);
  // The drivers are the only ones if the locks leave no choice for any input that is read.
  const std::vector<bool> live = problem_.f().circuit().cone(problem_.f().outputs());
  bool forced = true;
  for (Pin i = 0; i < problem_.inputs(); ++i) {
    forced = forced && (problem_.locked(i) || (!live[i + 1] && !problem_.next_state(side_f, i)));
  }
  const bool too_large = problem_.inputs() * problem_.g().outputs().size() > std::size_t{1} << 25;
  Work work = sweeping_work(problem_.f().circuit().size() + problem_.g().circuit().size());
  judge_.submit(drivers, named.out);
  for (unsigned turn = 0; judge_.candidate() != nullptr && (turn < 1 || forced || too_large);
       ++turn) {
    if (gives_up()) return;
    judge_.resume(work);
    work = std::min(2 * work, Work{1} << 50);
  }
  if (judge_.complete()) return;
  if (forced) {
    if (!reason_) reason_ = by_failing_input(problem_, judge_, drivers);
    bound_ = judge_.matched();
  } else if (const Drivers in_order = problem_.complete(Drivers(drivers.size()));
             in_order != drivers) {
    judge_.submit(in_order);
  }
}

bool Matcher::wanted() { return !done() && !gives_up(); }

bool Matcher::searching() { return wanted() && !judge_.seems_complete(); }

/// A few spare inputs are likely to be mode pins. They may also be ties deep inside, so that is not
/// believed for long.
bool Matcher::expects_modes(unsigned round) const {
  const std::size_t of_f = problem_.sources(side_f);
  const std::size_t of_g = problem_.sources(side_g);
  return problem_.tie && of_f > of_g && of_f <= of_g + 8 && round < 3;
}

/// Many pairs need no more than this.
void Matcher::glance(Work work) {
  search_whole(0, work / 8);
  if (searching() && problem_.partial && !first_cells_) {
    effort_.enter("partial");
    search(survey(), judge_, {.tolerated = 2, .work = 2 * work, .brief = true},
           std::bind_front(&Matcher::attempt, this, std::ref(survey())));
  }
  if (searching()) add_last_outputs(work / 2);
}

void Matcher::run_round(unsigned round, Work work) {
  const bool one_to_one = problem_.f().outputs().size() == problem_.g().outputs().size();
  const bool near = problem_.partial || problem_.tie;
  const bool modes = expects_modes(round);
  const auto unproved = [&] { return judge_.seems_complete(); };
  if (problem_.inputs() <= 6) try_everything(work);
  if (wanted() && one_to_one && round == 0) glance(work);
  if (searching() && modes) try_straps(round, (problem_.partial ? 2 : 4) * work);
  if (searching() && (near || !reason_)) {
    const bool main_hope = problem_.partial || (problem_.tie && !modes);
    lay_over(round, main_hope ? (problem_.partial ? 3 : 6) * work : work / (round == 0 ? 1 : 4));
    if (searching()) add_last_outputs(work / 2);
  }
  if (searching()) {
    effort_.enter("supports");
    survey().resolve(Known::directions, work);
  }
  if (wanted() && one_to_one && (!reason_ || round == 0) && (!unproved() || round % 2 == 0))
    search_whole(round, work);
  if (searching() && near) search_partly(round, work);
  if (searching() && problem_.tie && !modes) try_straps(round, work / (problem_.partial ? 4 : 2));
  if (searching() && (near || round > 1))
    grow_wirings(
        round, problem_.partial ? work << std::min(round / 3, 1U) : work / (problem_.tie ? 2 : 4));
  if (wanted()) judge_.resume(unproved() ? 8 * work : work);
  if (!searching()) return;

  // Without the supports an exact search has little to go by, and waits for later rounds.
  const bool informed = survey().known() != Known::cones || judge_.nearest();
  if (!reason_ && !problem_.tie && one_to_one && (informed || round > 0)) {
    search_exactly(round, work);
    if (wanted() && !reason_ && problem_.latches() == 0 &&
        problem_.inputs() <= std::min(12 + 2 * round, 22U))
      match_tables();
  }
  if (wanted()) try_everything(work / (problem_.inputs() <= 16 ? 2 : 16));
}

Ruling Matcher::attempt(Survey& survey, const Proposal& proposal) {
  auto [drivers, hints, cells, spare, unguessed] = proposal;
  Ruling ruling = judge_.submit(drivers, hints);
  if (ruling == Ruling::spent && unguessed && spare > 0 && &survey == survey_.get() &&
      Overlay::fits(problem_)) {
    const Work by_size = sweeping_work(problem_.f().circuit().size());
    const Work work = 2 * spare + by_size / (problem_.partial || problem_.tie ? 1 : 4);
    drivers = overlay().refit(drivers, cells.in, work);
    ruling = judge_.submit(drivers, hints);
  }
  if (ruling != Ruling::spent || spare == 0 || (cells.lost() > 0 && !problem_.partial))
    return ruling;
  repair(survey, judge_, drivers, cells, spare);
  if (judge_.complete()) return Ruling::complete;
  return judge_.seems_complete() ? Ruling::unproved : Ruling::spent;
}

void Matcher::search_whole(unsigned round, Work work) {
  effort_.enter("sensitivity");
  const std::optional<Colouring> start = std::exchange(first_cells_, std::nullopt);
  SearchResult result =
      search(survey(), judge_, {.round = round, .work = work, .start = start ? &*start : nullptr},
             std::bind_front(&Matcher::attempt, this, std::ref(survey())));
  if (result.end != SearchResult::End::stopped) return;
  // Where the inputs lie in a few large cells, the first guesses are blind.
  if (round > 0 && !problem_.partial && 8 * result.cells->in.cells() < problem_.inputs())
    search_afresh(work >> std::min(round, 20U), work);
  // A start that noise or the cones have misled must not last for ever.
  if (round % 3 != 1) first_cells_ = std::move(result.cells);
}

/// A long search seldom gets back to a bad first guess, where several short ones guess anew.
void Matcher::search_afresh(Work each, Work work) {
  const Budget budget(effort_, work);
  while (!done() && judge_.candidate() == nullptr && !budget.exhausted()) {
    const SearchResult result =
        search(survey(), judge_, {.round = ++restarts_ % 3, .work = each},
               std::bind_front(&Matcher::attempt, this, std::ref(survey())));
    if (result.end != SearchResult::End::stopped) return;
  }
}

/// Many short descents from different wirings do better than a few long ones.
void Matcher::lay_over(unsigned round, Work work) {
  if (!Overlay::fits(problem_)) return;
  effort_.enter("overlay");
  const Work patience = work / 24 >> round / 2;
  overlay().run(work, [&](const Drivers& drivers) {
    return problem_.tie ? descend(survey(), judge_, drivers, patience) : drivers;
  });
}

void Matcher::add_last_outputs(Work work) {
  effort_.enter("touch-up");
  touch_up(survey(), judge_, setbacks_, work);
}

void Matcher::search_partly(unsigned round, Work work) {
  effort_.enter("partial");
  // With most outputs matched, a new search has little to add.
  const SearchPlan plan = {.tolerated = std::size_t{2} << round % 4,
                           .round = round,
                           .work = work / (problem_.tie ? 8 : 1),
                           .brief = 8 * judge_.matched() > 7 * bound_};
  search(survey(), judge_, plan, std::bind_front(&Matcher::attempt, this, std::ref(survey())));
}

void Matcher::try_straps(unsigned round, Work work) {
  effort_.enter("straps");
  const auto try_set = [&](const Drivers& straps, bool again) {
    const Net strapped(problem_.f().circuit(), straps, problem_.inputs());
    Survey of_strapped(problem_, strapped, effort_);
    effort_.spend(300 * Work{strapped.circuit().size() + problem_.g().circuit().size()});
    if (again) of_strapped.resolve(Known::directions, work / 2);
    SearchPlan plan = {.round = round, .work = work / (again ? 2 : 8)};
    if (strapped.outputs().size() != problem_.g().outputs().size()) {
      plan.tolerated = 0;
      plan.lossless = true;
    }
    const SearchResult result = search(of_strapped, judge_, plan, [&](Proposal proposal) {
      for (Pin i = 0; i < straps.size(); ++i) {
        if (straps[i].is_constant()) proposal.drivers[i] = straps[i];
      }
      return attempt(of_strapped, proposal);
    });
    if (result.end == SearchResult::End::stopped) promising_straps_.push_back(straps);
  };
  std::vector<Drivers> earlier = std::exchange(promising_straps_, {});
  for (std::size_t at = 0; at < std::min<std::size_t>(earlier.size(), 2) && !done(); ++at)
    try_set(earlier[at], true);
  if (!straps_) straps_.emplace(problem_, effort_);
  const Budget budget(effort_, promising_straps_.empty() ? work : work / 4);
  while (!done()) {
    const std::optional<Drivers> straps = straps_->next(budget);
    if (!straps) return;
    const std::size_t promising = promising_straps_.size();
    try_set(*straps, false);
    // Few sets get this far, so the first do not wait for the next round.
    if (promising_straps_.size() == promising || promising >= 2 || done()) continue;
    promising_straps_.pop_back();
    try_set(*straps, true);
  }
}

/// Goes on from the best wiring, and starts afresh in case that one is a dead end.
void Matcher::grow_wirings(unsigned round, Work work) {
  effort_.enter("growth");
  const std::optional<Wiring> start = judge_.furthest();
  if (start) grow(survey(), judge_, &*start, work / 2);
  if (!done() && (problem_.tie || !start || round > 1)) grow(survey(), judge_, nullptr, work);
}

void Matcher::search_exactly(unsigned round, Work work) {
  effort_.enter("exact search");
  const SearchResult result =
      search(survey(), judge_, {.exact = true, .round = round, .work = work, .brief = round == 0},
             std::bind_front(&Matcher::attempt, this, std::ref(survey())));
  if (result.end != SearchResult::End::exhausted) return;
  const bool named = result.fact == "supports" || result.fact == "cones";
  reason_ = named ? by_search(survey(), result) : by_exhaustion(problem_, judge_);
  bound_ = std::min(bound_, problem_.g().outputs().size() - 1);
}

void Matcher::match_tables() {
  if (problem_.g().outputs().empty() ||
      problem_.g().outputs().size() > std::size_t{1}
                                          << (27 - std::max<std::size_t>(problem_.inputs(), 15)))
    return;
  effort_.enter("tables");
  if (const std::optional<Wiring> wiring = match_as_tables(problem_, options_, effort_)) {
    judge_.submit(wiring->in, wiring->out);
  } else {
    reason_ = by_exhaustion(problem_, judge_);
    bound_ = std::min(bound_, problem_.g().outputs().size() - 1);
  }
}

/// First for all outputs, since that decides the verdict; then for one more than the best has.
void Matcher::try_everything(Work work) {
  effort_.enter("exhaustive");
  const Budget budget(effort_, work);
  while (!done() && !budget.exhausted()) {
    const std::size_t goal = reason_ ? judge_.matched() + 1 : bound_;
    if (!exhaustive_ || goal != exhaustive_goal_) {
      std::optional<Choices> choices = all_choices(survey(), goal);
      if (!choices) return;
      exhaustive_ = std::make_unique<WiringSolver>(survey(), judge_, std::move(*choices));
      exhaustive_goal_ = goal;
    }
    const WiringSolver::End end = exhaustive_->run(budget);
    if (end == WiringSolver::End::exhausted) {
      if (!reason_) reason_ = by_exhaustion(problem_, judge_);
      bound_ = goal - 1;
    } else if (judge_.matched() < goal) {
      return;
    }
  }
}

std::optional<Wiring> Matcher::find_another(Work work) {
  const Wiring& known = *judge_.best();
  const Net& f = problem_.f();
  if (f.outputs().size() != known.out.size() || problem_.inputs() * f.circuit().size() > work)
    return std::nullopt;
  if (survey().sampling_work() > work / 16) return std::nullopt;
  Judge second(problem_, effort_, work / 4);
  const auto attempt = [&](const Proposal& proposal) {
    const Drivers& drivers = proposal.drivers;
    bool same = true;
    for (Pin i = 0; i < problem_.sources(side_f); ++i) same = same && drivers[i] == known.in[i];
    return same ? Ruling::spent : second.submit(drivers, proposal.output_hints);
  };
  search(survey(), second, {.work = work, .brief = true}, attempt);
  return second.complete() ? second.best() : std::nullopt;
}

}  // namespace boolmatch::wide
