#include "circuits/match/matcher.hpp"

#include <algorithm>

#include "circuits/match/diagnose/reason.hpp"
#include "circuits/match/partner.hpp"

namespace boolmatch::wide {

namespace {

/// The first round's work: a tenth of a second, and so many samples of the sensitivity.
constexpr Work least_round = 100 * megasteps;
constexpr Work samples_per_round = 16;
/// By this round a turn takes days, so the work stops doubling.
constexpr unsigned last_doubling = 20;
/// How long a partial match goes on in vain: once a full match is ruled out or nearly all outputs
/// are matched, and before.
constexpr Work patience_for_more = 1'000 * megasteps;
constexpr Work patience_for_verdict = 20'000 * megasteps;

void count_outputs(Matcher& matcher) {
  const Problem& problem = matcher.problem;
  const std::size_t of_f = problem.f().outputs().size();
  const std::size_t of_g = problem.g().outputs().size();
  if (problem.tie ? of_f == problem.registers() && of_g > of_f
                  : of_f < of_g || (of_f > of_g && !problem.partial))
    matcher.rule_out(of_f, explain(matcher, Fact::pin_counts));
}

}  // namespace

void Matcher::run() {
  count_outputs(*this);
  if (!done()) worker.call("names", [&] { try_names(*this, 0); });
  if (!done() && !judge.seems_complete())
    worker.call("isomorphism", [&] { try_isomorphism(*this, least_round); });
  // Only with methods switched off can a late round find nothing to do.
  for (bool idle = false; (!idle || round <= last_doubling) && !done() && !gives_up(); ++round) {
    const Work before = worker.spent();
    if (const double share = partner_share(*this); share > 0) {
      state<Partner>(*this).run(share_of_round(share), [&] { take_turns(); });
    } else {
      take_turns();
    }
    idle = worker.spent() == before;
  }
}

void Matcher::take_turns() {
  const std::size_t mode = problem.partial ? 2 : problem.tie ? 1 : 0;
  for (const Turn& turn : schedule()) {
    if (done() || gives_up()) return;
    if (turn.share[mode] == 0 || !turn.due(*this)) continue;
    const Work work = share_of_round(turn.share[mode]);
    worker.call(turn.name, [&] { turn.run(*this, work); });
  }
}

Work Matcher::share_of_round(double share) {
  const Work whole = (least_round + samples_per_round * survey().sampling_work())
                     << std::min(round, last_doubling);
  return static_cast<Work>(share * static_cast<double>(whole));
}

Survey& Matcher::survey() {
  if (!survey_)
    worker.book("survey", [&] { survey_.emplace(problem, problem.f(), worker).sampling_work(); });
  return *survey_;
}

/// It waits at least as long as it had worked for its last gain.
bool Matcher::gives_up() const {
  if (!problem.partial || worker.deadline().left().time) return false;
  const bool settled =
      (reason || nearly_done()) && judge.matched() > 0 && judge.candidate() == nullptr;
  return worker.spent() - judge.last_gain() >
         std::max(settled ? patience_for_more : patience_for_verdict, judge.last_gain());
}

void Matcher::rule_out(std::size_t most, Reason why) {
  bound = std::min(bound, most);
  if (reason) return;
  reason = std::move(why);
  refuter = worker.progress.stage;
}

}  // namespace boolmatch::wide
