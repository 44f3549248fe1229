// The first guesses: pins of one name belong together, or else pins in the same place.
#include "circuits/match/diagnose/reason.hpp"

namespace boolmatch::wide {

void try_names(Matcher& matcher, Work /*work*/) {
  // Past this many pairs of an input and an output, no other method may get to run.
  constexpr std::size_t most_searchable = std::size_t{1} << 25;
  constexpr Work most_work = Work{1} << 50;
  const Problem& problem = matcher.problem;
  Judge& judge = matcher.judge;
  const Wiring named = problem.namesakes();
  const Drivers drivers = problem.complete(named.in);
  // The drivers are the only ones if the locks leave no choice for any input that is read.
  const std::vector<bool> live = problem.f().circuit().cone(problem.f().outputs());
  bool forced = true;
  for (Pin i = 0; i < problem.inputs(); ++i)
    forced = forced && (problem.locked(i) || (!live[i + 1] && !problem.next_state(side_f, i)));
  const bool only_hope =
      forced || problem.inputs() * problem.g().outputs().size() > most_searchable;
  Work work = sweeping_work(problem.f().circuit().size() + problem.g().circuit().size());
  judge.submit(drivers, named.out);
  for (unsigned turn = 0; judge.candidate() != nullptr && (turn < 1 || only_hope); ++turn) {
    if (matcher.gives_up()) return;
    judge.resume(work);
    work = std::min(2 * work, most_work);
  }
  if (judge.complete()) return;
  const Drivers in_order = problem.complete(Drivers(drivers.size()));
  if (forced) {
    matcher.rule_out(judge.matched(), explain(matcher, Fact::failing_input));
  } else if (in_order != drivers) {
    judge.submit(in_order);
  }
}

}  // namespace boolmatch::wide
