// The methods that search by refinement. They differ in their plans alone.
#include "circuits/match/cegar/wiring_solver.hpp"
#include "circuits/match/refine/search.hpp"
#include "circuits/match/structural/overlay.hpp"

namespace boolmatch::wide {
namespace {

/// The outputs that a tolerant search may lose at first: a fault seldom reaches more.
constexpr std::size_t first_tolerated = 2;
/// The refit of a first guess may take as long as so many samples.
constexpr Work refit_samples = 4;

/// What the sampled search leaves for its next turn.
struct Sampled {
  std::optional<Colouring> classes;
};

}  // namespace

Candidate attempt(Matcher& matcher, Survey& survey, const Proposal& proposal) {
  const Problem& problem = matcher.problem;
  Judge& judge = matcher.judge;
  Drivers drivers = proposal.drivers;
  Candidate outcome = judge.submit(drivers, proposal.output_hints);
  if (outcome != Candidate::spent || proposal.spare == 0) return outcome;
  if (proposal.unguessed && &survey == &matcher.survey() && Overlay::fits(problem)) {
    const Work by_size =
        sweeping_work(problem.f().circuit().size()) / (problem.partial || problem.tie ? 1 : 4);
    matcher.worker.call("refit", [&] {
      drivers = matcher.state<Overlay>(matcher.context("overlay"))
                    .refit(drivers, proposal.classes.in, 2 * proposal.spare + by_size);
      outcome = judge.submit(drivers, proposal.output_hints);
    });
  }
  if (outcome != Candidate::spent || (proposal.classes.lost() > 0 && !problem.partial))
    return outcome;
  matcher.worker.call("repair",
                      [&] { repair(survey, judge, drivers, proposal.classes, proposal.spare); });
  if (judge.complete()) return Candidate::complete;
  return judge.seems_complete() ? Candidate::unproved : Candidate::spent;
}

SearchResult search(Matcher& matcher, const SearchPlan& plan) {
  Survey& survey = matcher.survey();
  return search(survey, matcher.judge, plan,
                [&](const Proposal& proposal) { return attempt(matcher, survey, proposal); });
}

/// Probes cost a simulation for each input, so one sample and the structure go first.
void guess_by_structure(Matcher& matcher, Work /*work*/) {
  Survey& survey = matcher.survey();
  Colouring colouring(matcher.problem);
  if (!refine(colouring, survey.fair_sample(0), 0, false, matcher.worker)) return;
  const Colouring sampled = colouring;
  if (!refine(colouring, survey.graph(), 0, false, matcher.worker)) colouring = sampled;
  Judge& judge = matcher.judge;
  const std::vector<Connection> hints = colouring.output_hints();
  const Drivers drivers = survey.structure().complete(colouring.in, matcher.worker.random());
  if (judge.submit(drivers, hints) != Candidate::spent || !Overlay::fits(matcher.problem)) return;
  matcher.worker.call("refit", [&] {
    Overlay& overlay = matcher.state<Overlay>(matcher.context("overlay"));
    judge.submit(overlay.refit(drivers, colouring.in, refit_samples * survey.sampling_work()),
                 hints);
  });
}

void resolve_supports(Matcher& matcher, Work work) {
  matcher.survey().resolve(Dependence::Known::directions, work);
}

void search_sampled(Matcher& matcher, Work work) {
  Sampled& state = matcher.state<Sampled>();
  const std::optional<Colouring> start = std::exchange(state.classes, std::nullopt);
  SearchResult result =
      search(matcher, {.round = matcher.round, .work = work, .start = start ? &*start : nullptr});
  if (result.end != SearchResult::End::stopped) return;
  // A start that noise or the cones have misled must not last for ever.
  if (matcher.round % 3 != 1) state.classes = std::move(result.classes);
}

/// Where the first sampled search has met a contradiction, a few outputs are likely to be faulty.
void glance_tolerantly(Matcher& matcher, Work work) {
  if (!matcher.state<Sampled>().classes)
    search(matcher, {.tolerated = first_tolerated, .work = work, .brief = true});
}

void search_tolerantly(Matcher& matcher, Work work) {
  // With most outputs matched, a new search has little to add.
  search(matcher, {.tolerated = first_tolerated << matcher.round % 4,
                   .round = matcher.round,
                   .work = work,
                   .brief = matcher.nearly_done()});
}

void search_exactly(Matcher& matcher, Work work) {
  const bool first = matcher.round == 0;
  // Without the supports it has little to go by, and waits for later rounds.
  if (first && matcher.survey().known() == Dependence::Known::cones && !matcher.judge.nearest())
    return;
  const SearchResult result =
      search(matcher, {.exact = true, .round = matcher.round, .work = work, .brief = first});
  if (result.end != SearchResult::End::exhausted) return;
  matcher.rule_out(matcher.problem.g().outputs().size() - 1,
                   explain(matcher, result.fact, result.classes ? &*result.classes : nullptr));
}

}  // namespace boolmatch::wide
