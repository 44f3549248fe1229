#include "circuits/match/structural/overlay.hpp"

#include <algorithm>

#include "circuits/match/matcher.hpp"
#include "circuits/match/ties/annealing.hpp"

namespace boolmatch::wide {
namespace {

/// The distances take memory by the square of the inputs, and the beam by the gates.
constexpr std::size_t most_inputs = 4096;
constexpr std::size_t most_gates = 300'000;
/// The search leaves a wiring after about so many rebuilds in vain.
constexpr Work idle_rebuilds = 200;
/// A wider beam gains less than another try does.
constexpr std::size_t usual_width = 32;

Layout lay_out(Survey& survey, std::size_t side) {
  const Probe& sample = survey.fair_sample(0);
  return {survey.net(side), sample.sides[side], sample.full_score, survey.worker()};
}

}  // namespace

bool Overlay::fits(const Problem& problem) {
  return problem.inputs() <= most_inputs &&
         problem.f().circuit().gates() + problem.g().circuit().gates() <= most_gates;
}

Overlay::Overlay(const Context& context)
    : Context(context),
      layouts_{lay_out(survey_, side_f), lay_out(survey_, side_g)},
      landmarks_(problem_.g(), layouts_[side_g], judge_.counterexamples(), random_, worker_),
      scorer_(problem_, layouts_[side_f], landmarks_, worker_),
      gates_(row_gates(problem_.f().circuit())),
      rest_(problem_.complete(Drivers(problem_.inputs()))),
      learned_(judge_.counterexamples().size()) {
  for (Pin i = 0; i < rest_.size(); ++i) {
    if (problem_.may_tie(i) && layouts_[side_f].uses(i + 1) == 0) {
      rest_[i] = Connection::constant(false);
    } else if (!problem_.locked(i)) {
      movable_.push_back(i);
    }
  }
}

int Overlay::score(const Drivers& drivers) {
  Found found = scorer_.nothing();
  return scorer_.place_all(found, drivers, gates_);
}

Overlay::Fit Overlay::assess(Drivers drivers) {
  const int points = score(drivers);
  return {std::move(drivers), points,
          Evidence(problem_.f(), layouts_[side_f], scorer_, landmarks_, worker_)};
}

/// Places all movable inputs anew.
Overlay::Fit Overlay::build(Drivers drivers, const Scope& scope) {
  for (const Pin i : scope.movable) drivers[i] = Connection::open();
  return assess(fill_in(problem_, layouts_, scorer_, drivers, scope.plan, random_, worker_));
}

/// Keeps the result unless it is worse. Returns whether it is better.
bool Overlay::rebuild_part(Fit& fit, const Scope& scope) {
  // Most parts need little, and a few need much.
  BeamPlan plan = scope.plan;
  plan.width = plan.width / 4 << random_.below(5);
  plan.work >>= random_.below(6);
  const Drivers rest =
      open_neighbourhood(fit.drivers, scope.movable, fit.evidence, layouts_, random_, worker_);
  Drivers drivers = fill_in(problem_, layouts_, scorer_, rest, plan, random_, worker_);
  if (drivers == fit.drivers) return false;
  const int gain = score(drivers) - fit.score;
  if (gain >= 0) fit = assess(std::move(drivers));
  return gain > 0;
}

void Overlay::redraw_patterns() {
  learned_ = judge_.counterexamples().size();
  landmarks_ =
      Landmarks(problem_.g(), layouts_[side_g], judge_.counterexamples(), random_, worker_);
  if (best_) best_ = assess(std::move(best_->drivers));
}

/// Returns whether far more outputs pass simulation than ever before.
bool Overlay::submit(Fit& fit) {
  judge_.submit(fit.drivers);
  const std::size_t paired = connected(judge_.pair_outputs(fit.drivers));
  const bool record = paired > most_paired_ + problem_.g().outputs().size() / 64;
  most_paired_ = std::max(most_paired_, paired);
  if (learned_ != judge_.counterexamples().size() && !judge_.seems_complete()) {
    redraw_patterns();
    fit = assess(std::move(fit.drivers));
  }
  return record;
}

/// Rebuilds parts until that has long been in vain.
Overlay::Fit Overlay::improve(Fit fit, Scope& scope) {
  const Work patience = idle_rebuilds * usual_width * (20 * problem_.inputs() + gates_.size());
  // The times here leave out the judge's work.
  Work now = 0;
  Work last_gain = 0;
  Work next_submit = 0;
  for (bool unjudged = true;;) {
    const bool stalled = now - last_gain > patience + std::min(last_gain, 4 * patience);
    const Work before = worker_.spent();
    if (unjudged && (stalled || scope.quota.exhausted() || now >= next_submit)) {
      const Work left = scope.quota.left();
      const bool record = submit(fit);
      scope.quota = Quota(worker_, left + (record ? now / 2 : 0));
      next_submit = now + std::max(4 * (worker_.spent() - before), now / 2);
      unjudged = false;
      continue;
    }
    if (stalled || scope.quota.exhausted() || judge_.seems_complete()) break;
    const bool gained = rebuild_part(fit, scope);
    now += worker_.spent() - before;
    if (gained) last_gain = now;
    unjudged = unjudged || gained;
  }
  if (!best_ || fit.score >= best_->score) best_ = fit;
  return fit;
}

/// Takes turns with `polish` for as long as that helps.
void Overlay::pursue(Fit fit, Scope& scope, const Polish& polish) {
  const auto outputs = [&] {
    return problem_.partial || !judge_.nearest() ? judge_.matched()
                                                 : connected(judge_.nearest()->out);
  };
  while (!judge_.seems_complete()) {
    fit = improve(std::move(fit), scope);
    if (judge_.seems_complete()) return;
    const std::size_t matched = outputs();
    Drivers polished = polish(fit.drivers);
    if (polished == fit.drivers) return;
    const int before = fit.score;
    fit = assess(std::move(polished));
    if (fit.score <= before && outputs() == matched) return;
  }
}

void Overlay::run(Work work, const Polish& polish) {
  if (movable_.empty()) return;
  Scope scope = {movable_, {usual_width, work / 2}, Quota(worker_, work)};
  if (best_) redraw_patterns();
  const std::optional<Wiring>& known = judge_.furthest();
  if (known && 4 * connected(known->out) > known->out.size())
    pursue(assess(known->in), scope, polish);
  if (best_ && !scope.quota.exhausted()) pursue(*best_, scope, polish);
  while ((!best_ || !scope.quota.exhausted()) && !judge_.seems_complete())
    pursue(build(rest_, scope), scope, polish);
}

Drivers Overlay::refit(const Drivers& drivers, const Partition& classes, Work work) {
  Scope scope = {movable_, {usual_width, work / 4, &classes}, Quota(worker_, work)};
  std::erase_if(scope.movable, [&](Pin i) { return classes.settled(side_f, i); });
  if (scope.movable.empty()) return drivers;
  Fit fit = build(drivers, scope);
  if (score(drivers) >= fit.score) fit = assess(drivers);
  return improve(std::move(fit), scope).drivers;
}

void lay_over(Matcher& matcher, Work work) {
  const Problem& problem = matcher.problem;
  if (!Overlay::fits(problem)) return;
  // Each sweep of the annealing compares all pairs of outputs.
  constexpr std::size_t most_pairs = std::size_t{1} << 22;
  const std::size_t pairs = problem.f().outputs().size() * problem.g().outputs().size();
  // Many short annealings from different wirings do better than a few long ones.
  const Work patience = work / 24 >> matcher.round / 2;
  matcher.state<Overlay>(matcher.context("overlay")).run(work, [&](Drivers drivers) {
    if (!problem.tie || pairs == 0 || pairs > most_pairs) return drivers;
    matcher.worker.call("annealing",
                        [&] { drivers = anneal(matcher.context(), drivers, patience); });
    return drivers;
  });
}

}  // namespace boolmatch::wide
