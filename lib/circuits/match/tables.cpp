// Circuits that fit into truth tables have the table matcher as an exact last resort.
#include "circuits/match/diagnose/reason.hpp"

namespace boolmatch::wide {

/// It cannot be given a share of work, so each round admits wider tables instead.
void match_tables(Matcher& matcher, Work /*work*/) {
  constexpr std::size_t most_bits = std::size_t{1} << 27;
  const Problem& problem = matcher.problem;
  const CircuitMatchOptions& options = matcher.worker.options();
  const std::size_t outputs = problem.g().outputs().size();
  if (problem.registers() > 0 || problem.inputs() > std::min(12 + 2 * matcher.round, 22U) ||
      outputs == 0 || outputs > std::min<std::size_t>(max_outputs, most_bits >> problem.inputs()))
    return;
  const MatchResult result =
      match(problem.f().circuit().function(), problem.g().circuit().function(),
            {.equivalence = options.equivalence,
             .pipeline = Pipeline::fast,
             .locked_inputs = options.locked_inputs,
             .locked_outputs = options.locked_outputs,
             .limits = matcher.worker.deadline().left()});
  if (result.verdict == Verdict::undecided) throw LimitReached();
  if (!result.transform) return matcher.rule_out(outputs - 1, explain(matcher, Fact::search));
  const Wiring wiring(*result.transform);
  matcher.judge.submit(wiring.in, wiring.out);
}

}  // namespace boolmatch::wide
