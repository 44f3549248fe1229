// The public call: runs the matcher, and turns what it has at the end into a result.
#include "boolmatch/circuit_match.hpp"
#include "circuits/match/explain.hpp"
#include "circuits/match/matcher.hpp"
#include "circuits/match/symmetry.hpp"

namespace boolmatch {
namespace wide {
namespace {

/// Under `tie` nothing is padded. No output that is connected depends on a pad of g.
Wiring published(const Problem& problem, Wiring wiring) {
  if (!problem.tie) return wiring;
  wiring.in.resize(problem.sources(side_f));
  for (Connection& driver : wiring.in) {
    if (driver.is_pin() && driver.pin >= problem.sources(side_g))
      driver = Connection::constant(driver.negated);
  }
  // Nothing else may clock the flops where the clock of g is implicit.
  const auto reads = [&](std::size_t side, std::size_t input) {
    const Net& net = problem.nets[side];
    return bool{net.circuit().cone(net.outputs())[input + 1]};
  };
  if (const std::optional<Pin> clock = problem.circuits[side_f]->clock_input()) {
    Connection& driver = wiring.in[*clock];
    if (problem.may_tie(*clock) && !reads(side_f, *clock) && driver.is_pin() &&
        reads(side_g, driver.pin))
      driver = Connection::constant(false);
  }
  return wiring;
}

Reason about_latches(const Problem& problem, Reason reason) {
  if (problem.latches() > 0 || !problem.circuits[side_g]->latches().empty()) {
    reason.text +=
        "; this rules out only a pairing of the flops, and the machines may still behave alike";
  }
  return reason;
}

/// Gets a small share of the work, and a limit only cuts it short.
void describe_freedom(const Problem& problem, Matcher& matcher, Effort& effort,
                      CircuitMatchResult& result) {
  const Work work = 40 * megasteps + std::min(effort.spent() / 16, 200 * megasteps);
  effort.enter("symmetries");
  result.interchangeable_outputs =
      interchangeable_outputs(problem, Budget(effort, work / 2), effort);
  result.interchangeable_inputs = interchangeable_inputs(problem, Budget(effort, 2 * work), effort);
  const Wiring& wiring = *result.wiring;
  for (const auto& set : result.interchangeable_inputs) {
    for (const std::size_t i : set) result.one_of_many |= wiring.in[i] != wiring.in[set.front()];
  }
  for (const auto& set : result.interchangeable_outputs) {
    for (const Connection pair : wiring.out)
      result.one_of_many |= std::ranges::binary_search(set, std::size_t{pair.pin});
  }
  if (result.one_of_many) return;
  const std::optional<Wiring> second = matcher.find_another(work);
  if (second && published(problem, *second) != wiring) result.another = published(problem, *second);
  result.one_of_many = result.another.has_value();
}

CircuitMatchResult run(const Problem& problem, const CircuitMatchOptions& options, Effort& effort) {
  std::optional<Matcher> matcher;
  try {
    matcher.emplace(problem, options, effort).run();
  } catch (const LimitReached&) {
    if (!matcher) return {.stage = "names"};
  }
  const Judge& judge = matcher->judge();
  CircuitMatchResult result{.stage = effort.progress.stage};
  if (judge.best()) result.wiring = published(problem, *judge.best());
  if (judge.complete()) {
    result.verdict = Verdict::equivalent;
    try {
      if (options.seeks_others) describe_freedom(problem, *matcher, effort, result);
    } catch (const LimitReached&) {
      // The verdict stands.
    }
    return result;
  }
  if (matcher->reason()) {
    result.verdict = Verdict::different;
    result.reason = about_latches(problem, *matcher->reason());
  } else if (judge.candidate() != nullptr && judge.candidate()->complete()) {
    result.candidate = published(problem, *judge.candidate());
  }
  if (problem.partial) result.optimal = matcher->optimal();
  if (judge.best()) {
    Wiring wiring = *judge.best();
    std::ranges::copy(result.wiring->in, wiring.in.begin());
    result.leftovers = leftovers(problem, judge, wiring);
    result.free_inputs = free_inputs(problem, wiring);
  }
  return result;
}

}  // namespace
}  // namespace wide

CircuitMatchResult match(const Circuit& f, const Circuit& g, const CircuitMatchOptions& options) {
  wide::Effort effort(options);
  const wide::Problem problem(f, g, options);
  if (problem.obstacle) {
    return {.verdict = Verdict::different,
            .stage = "pins",
            .reason = wide::about_latches(problem, *problem.obstacle)};
  }
  CircuitMatchResult result = wide::run(problem, options, effort);
  result.work = effort.spent();
  return result;
}

}  // namespace boolmatch
