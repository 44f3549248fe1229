// The table of methods.
#include <set>

#include "base/core/text.hpp"
#include "boolmatch/error.hpp"
#include "circuits/match/matcher.hpp"
#include "circuits/match/structural/overlay.hpp"

namespace boolmatch::wide {

Method search_everything, search_sampled, search_tolerantly, glance_tolerantly, touch_up,
    try_straps, guess_by_structure, resolve_supports, search_exactly, match_tables;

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
bool small(State m) { return m.problem.inputs() <= 12; }
bool narrow(State m) { return m.problem.inputs() <= 16; }
bool near(State m) { return m.problem.partial || m.problem.tie; }
bool refutable(State m) { return seeking(m) && !m.reason && one_to_one(m); }
bool tabular(State m) { return !m.problem.tie && (m.problem.partial ? seeking(m) : refutable(m)); }
/// A few spare inputs are likely to be mode pins. They may also be ties deep inside, so that is not
/// believed for long.
bool modes(State m) {
  const std::size_t spare = m.problem.inputs() - m.problem.sources(side_g);
  return m.problem.tie && spare > 0 && spare <= 8 && m.round < 3;
}
/// Most near matches are found in the first round, and need no second matcher.
bool partnered(State m) { return near(m) && !first(m) && !small(m); }
/// Beside an unfinished proof it still runs at times: another right wiring may be easier to prove.
bool sampling(State m) {
  return one_to_one(m) && (!m.reason || first(m)) &&
         (seeking(m) || m.round < 2 || m.round % 2 == 0);
}

void resume_proof(Matcher& matcher, Work work) { matcher.judge.resume(work); }

#define WHEN(condition) [](State m) { return condition; }
/// A round. A method may have several turns, and has none in a mode where its share is 0.
constexpr Turn turns[] = {
    {"exhaustive", search_everything, tiny, {1, 1, 1}},
    {"tables", match_tables, WHEN(small(m) && tabular(m)), {0, 0, 1}},
    {"structure",
     guess_by_structure,
     WHEN(glancing(m) && seeking(m) && !near(m) && m.problem.registers() == 0),
     {1, 0, 0}},
    {"sensitivity", search_sampled, WHEN(seeking(m) && glancing(m)), {0.125, 0.125, 0.125}},
    {"tolerant", glance_tolerantly, WHEN(seeking(m) && glancing(m)), {0, 0, 2}},
    {"touch-up", touch_up, WHEN(seeking(m) && glancing(m)), {0.5, 0.5, 0.5}},
    {"straps", try_straps, WHEN(seeking(m) && modes(m)), {0, 4, 2}},
    {"exhaustive", search_everything, WHEN(seeking(m) && small(m)), {0, 8, 8}},
    {"overlay",
     lay_over,
     WHEN(seeking(m) && !partnered(m) && (modes(m) || (first(m) && !near(m)))),
     {1, 1, 3}},
    {"overlay",
     lay_over,
     WHEN(seeking(m) && !modes(m) && (!first(m) || near(m)) && !partnered(m)),
     {0.25, 6, 3}},
    {"touch-up", touch_up, seeking, {0.5, 0.5, 0.5}},
    {"supports", resolve_supports, seeking, {1, 1, 1}},
    {"sensitivity", search_sampled, sampling, {1, 1, 1}},
    {"tolerant", search_tolerantly, WHEN(seeking(m) && !m.problem.tie), {0, 0, 1}},
    {"tolerant", search_tolerantly, WHEN(seeking(m) && m.problem.tie), {0, 0.125, 0.125}},
    {"straps", try_straps, WHEN(seeking(m) && m.problem.tie && !modes(m)), {0, 0.5, 0.25}},
    {"proof", resume_proof, seeking, {1, 1, 1}},
    {"proof", resume_proof, WHEN(!seeking(m) && first(m)), {3, 3, 3}},
    {"proof", resume_proof, WHEN(!seeking(m) && !first(m)), {8, 8, 8}},
    {"exact", search_exactly, WHEN(refutable(m) && !m.problem.tie), {1, 0, 1}},
    {"tables", match_tables, tabular, {1, 0, 1}},
    {"exhaustive", search_everything, WHEN(seeking(m) && narrow(m)), {0.5, 0.5, 0.5}},
    {"exhaustive", search_everything, WHEN(seeking(m) && !narrow(m)), {0.0625, 0.0625, 0.0625}},
};
#undef WHEN
/// These have no turn. The first two precede all rounds, `compare` runs the last, and other methods
/// call the rest.
constexpr std::string_view helpers[] = {"names", "isomorphism", "rare-events", "directions",
                                        "refit", "repair",      "annealing",   "namesakes"};

}  // namespace

std::span<const Turn> schedule() { return turns; }

double partner_share(const Matcher& matcher) {
  constexpr double usual = 2.5;
  constexpr double under_tie_alone = 4;
  if (!partnered(matcher) || !seeking(matcher) || !Overlay::fits(matcher.problem)) return 0;
  return matcher.problem.partial || modes(matcher) ? usual : under_tie_alone;
}

void check_method_names(const CircuitMatchOptions& options) {
  std::set<std::string_view> names(std::begin(helpers), std::end(helpers));
  for (const Turn& turn : turns) names.insert(turn.name);
  for (const std::string& name : options.without) {
    if (names.contains(name)) continue;
    throw InputError(
        concat("there is no method '", name, "'; the methods are ", join(names, ", ")));
  }
}

}  // namespace boolmatch::wide
