#include "circuits/match/narrow.hpp"

namespace boolmatch::wide {

std::optional<Wiring> match_as_tables(const Problem& problem, const CircuitMatchOptions& options,
                                      Effort& effort) {
  const Function f = problem.f().circuit().function();
  const Function g = problem.g().circuit().function();
  const MatchResult result = match(f, g,
                                   {.equivalence = options.equivalence,
                                    .pipeline = Pipeline::fast,
                                    .locked_inputs = options.locked_inputs,
                                    .locked_outputs = options.locked_outputs,
                                    .limits = effort.remaining()});
  if (result.verdict == Verdict::undecided) throw LimitReached();
  if (!result.transform) return std::nullopt;
  return Wiring(*result.transform);
}

}  // namespace boolmatch::wide
