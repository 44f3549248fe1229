#include "circuits/match/matcher.hpp"

#include <algorithm>
#include <set>

#include "base/core/text.hpp"
#include "boolmatch/error.hpp"
#include "circuits/match/diagnose/reason.hpp"

namespace boolmatch::wide {

// Each has a file of its own, which says what it does.
Method try_names, search_everything, search_sampled, restart, search_tolerantly, glance_tolerantly,
    touch_up, try_straps, lay_over, resolve_supports, grow, search_exactly, match_tables;

namespace {

using State = const Matcher&;

bool first(State m) { return m.round == 0; }
/// No complete wiring waits for its proof.
bool seeking(State m) { return !m.judge.seems_complete(); }
bool one_to_one(State m) {
  return m.problem.f().outputs().size() == m.problem.g().outputs().size();
}
bool glancing(State m) { return first(m) && one_to_one(m); }
bool tiny(State m) { return m.problem.inputs() <= 6; }
bool narrow(State m) { return m.problem.inputs() <= 16; }
bool near(State m) { return m.problem.partial || m.problem.tie; }
bool refutable(State m) { return seeking(m) && !m.reason && one_to_one(m); }
/// A few spare inputs are likely to be mode pins. They may also be ties deep inside, so that is not
/// believed for long.
bool modes(State m) {
  const std::size_t spare = m.problem.inputs() - m.problem.sources(side_g);
  return m.problem.tie && spare > 0 && spare <= 8 && m.round < 3;
}
/// Beside an unfinished proof it still runs at times: another right wiring may be easier to prove.
bool sampling(State m) {
  return one_to_one(m) && (!m.reason || first(m)) && (seeking(m) || m.round % 2 == 0);
}

void count_outputs(Matcher& matcher) {
  const Problem& problem = matcher.problem;
  const std::size_t of_f = problem.f().outputs().size();
  const std::size_t of_g = problem.g().outputs().size();
  if (problem.tie ? of_f == problem.registers() && of_g > of_f
                  : of_f < of_g || (of_f > of_g && !problem.partial))
    matcher.rule_out(of_f, explain(matcher, Fact::pin_counts));
}

void resume_proof(Matcher& matcher, Work work) { matcher.judge.resume(work); }

struct Turn {
  std::string_view name;
  Method* run;
  bool (*due)(State);
  /// Its share of a round's work in a plain match, under `tie` alone, and under `partial`.
  std::array<double, 3> share;
};

#define WHEN(condition) [](State m) { return condition; }
/// A round. A method may have several turns, and has none in a mode where its share is 0.
constexpr Turn schedule[] = {
    {"exhaustive", search_everything, tiny, {1, 1, 1}},
    {"sensitivity", search_sampled, glancing, {0.125, 0.125, 0.125}},
    {"tolerant", glance_tolerantly, WHEN(seeking(m) && glancing(m)), {0, 0, 2}},
    {"touch-up", touch_up, WHEN(seeking(m) && glancing(m)), {0.5, 0.5, 0.5}},
    {"straps", try_straps, WHEN(seeking(m) && modes(m)), {0, 4, 2}},
    {"overlay", lay_over, WHEN(seeking(m) && (modes(m) || (first(m) && !near(m)))), {1, 1, 3}},
    {"overlay", lay_over, WHEN(seeking(m) && !modes(m) && (!first(m) || near(m))), {0.25, 6, 3}},
    {"touch-up", touch_up, seeking, {0.5, 0.5, 0.5}},
    {"supports", resolve_supports, seeking, {1, 1, 1}},
    {"sensitivity", search_sampled, sampling, {1, 1, 1}},
    {"restarts", restart, WHEN(seeking(m) && !first(m)), {1, 1, 0}},
    {"tolerant", search_tolerantly, WHEN(seeking(m) && !m.problem.tie), {0, 0, 1}},
    {"tolerant", search_tolerantly, WHEN(seeking(m) && m.problem.tie), {0, 0.125, 0.125}},
    {"straps", try_straps, WHEN(seeking(m) && m.problem.tie && !modes(m)), {0, 0.5, 0.25}},
    {"growth", grow, WHEN(seeking(m) && (near(m) || m.round > 1)), {0.25, 0.5, 1}},
    {"proof", resume_proof, seeking, {1, 1, 1}},
    {"proof", resume_proof, WHEN(!seeking(m)), {8, 8, 8}},
    {"exact", search_exactly, WHEN(refutable(m) && !m.problem.tie), {1, 0, 1}},
    {"tables", match_tables, WHEN(refutable(m) && !m.problem.tie), {1, 0, 1}},
    {"exhaustive", search_everything, WHEN(seeking(m) && narrow(m)), {0.5, 0.5, 0.5}},
    {"exhaustive", search_everything, WHEN(seeking(m) && !narrow(m)), {0.0625, 0.0625, 0.0625}},
};
#undef WHEN
/// These have no turn: the first precedes all rounds, and other methods call the rest.
constexpr std::string_view helpers[] = {"names", "rare-events", "anchor",   "directions",
                                        "refit", "repair",      "annealing"};

/// The first round's work: a tenth of a second, and so many samples of the sensitivity.
constexpr Work least_round = 100 * megasteps;
constexpr Work samples_per_round = 16;
/// By this round a turn takes days, so the work stops doubling.
constexpr unsigned last_doubling = 20;
/// How long a partial match goes on in vain: once only more outputs are in question, and before.
constexpr Work patience_for_more = 1'000 * megasteps;
constexpr Work patience_for_verdict = 20'000 * megasteps;

}  // namespace

void Matcher::check_names(const CircuitMatchOptions& options) {
  std::set<std::string_view> names(std::begin(helpers), std::end(helpers));
  for (const Turn& turn : schedule) names.insert(turn.name);
  for (const std::string& name : options.without) {
    if (names.contains(name) || name.starts_with("_")) continue;
    throw InputError(
        concat("there is no method '", name, "'; the methods are ", join(names, ", ")));
  }
}

void Matcher::run() {
  count_outputs(*this);
  if (!done()) worker.call("names", [&] { try_names(*this, 0); });
  const std::size_t mode = problem.partial ? 2 : problem.tie ? 1 : 0;
  // Only with methods switched off can a late round find nothing to do.
  for (bool idle = false; !idle || round <= last_doubling; ++round) {
    const Work before = worker.spent();
    for (const Turn& turn : schedule) {
      if (done() || gives_up()) return;
      if (turn.share[mode] == 0 || !turn.due(*this)) continue;
      const auto work = static_cast<Work>(turn.share[mode] * static_cast<double>(round_work()));
      worker.call(turn.name, [&] { turn.run(*this, work); });
    }
    idle = worker.spent() == before;
  }
}

Work Matcher::round_work() {
  return (least_round + samples_per_round * survey().sampling_work())
         << std::min(round, last_doubling);
}

Survey& Matcher::survey() {
  if (!survey_)
    worker.book("survey", [&] { survey_.emplace(problem, problem.f(), worker).sampling_work(); });
  return *survey_;
}

/// It waits at least as long as it had worked for its last gain.
bool Matcher::gives_up() const {
  if (!problem.partial || worker.deadline().left().time) return false;
  const bool settled = reason && judge.matched() > 0 && judge.candidate() == nullptr;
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
