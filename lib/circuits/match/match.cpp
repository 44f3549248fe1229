// The public call: runs the matcher, and turns what it has at the end into a result.
#include "boolmatch/circuit_match.hpp"
#include "circuits/match/analysis/symmetry.hpp"
#include "circuits/match/diagnose/reason.hpp"
#include "circuits/match/diagnose/unmatched.hpp"
#include "circuits/match/lowering.hpp"
#include "circuits/match/refine/search.hpp"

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

/// Looks briefly for a second wiring.
std::optional<Wiring> find_another(Matcher& matcher, Work work) {
  const Problem& problem = matcher.problem;
  const Wiring& known = *matcher.judge.best();
  if (problem.f().outputs().size() != known.out.size() ||
      problem.inputs() * problem.f().circuit().size() > work ||
      matcher.survey().sampling_work() > work / 16)
    return std::nullopt;
  Judge second(problem, matcher.worker, work / 4);
  search(matcher.survey(), second, {.work = work, .brief = true}, [&](const Proposal& proposal) {
    const auto sources = std::span(known.in).first(problem.sources(side_f));
    return std::equal(sources.begin(), sources.end(), proposal.drivers.begin())
               ? Candidate::spent
               : second.submit(proposal.drivers, proposal.output_hints);
  });
  return second.complete() ? second.best() : std::nullopt;
}

/// Gets a small share of the work, and a limit only cuts it short.
void describe_freedom(Matcher& matcher, CircuitMatchResult& result) {
  const Problem& problem = matcher.problem;
  Worker& worker = matcher.worker;
  constexpr Work least = 40 * megasteps;
  constexpr Work most_extra = 200 * megasteps;
  const Work work = least + std::min(worker.spent() / 16, most_extra);
  const std::vector<Block> patterns = {matcher.judge.patterns().front(),
                                       matcher.judge.patterns()[Judge::fair_blocks]};
  result.interchangeable_outputs = interchangeable_outputs(problem, patterns, work / 2, worker);
  result.interchangeable_inputs = interchangeable_inputs(problem, patterns, 2 * work, worker);
  const Wiring& wiring = *result.wiring;
  for (const auto& set : result.interchangeable_inputs) {
    for (const std::size_t i : set) result.one_of_many |= wiring.in[i] != wiring.in[set.front()];
  }
  for (const auto& set : result.interchangeable_outputs) {
    for (const Connection pair : wiring.out)
      result.one_of_many |= std::ranges::binary_search(set, std::size_t{pair.pin});
  }
  if (result.one_of_many) return;
  const std::optional<Wiring> second = find_another(matcher, work);
  if (second && published(problem, *second) != wiring) result.another = published(problem, *second);
  result.one_of_many = result.another.has_value();
}

CircuitMatchResult result_of(Matcher& matcher) {
  const Problem& problem = matcher.problem;
  const Judge& judge = matcher.judge;
  CircuitMatchResult result{.stage = matcher.gives_up() ? "search" : matcher.worker.progress.stage};
  if (judge.best()) result.wiring = published(problem, *judge.best());
  if (judge.complete()) return {Verdict::equivalent, judge.finder(), result.wiring};
  if (matcher.reason) {
    result.verdict = Verdict::different;
    result.stage = matcher.refuter;
    result.reason = with_caveat(problem, *matcher.reason);
  } else if (judge.seems_complete()) {
    result.candidate = published(problem, *judge.candidate());
  }
  result.optimal = problem.partial && matcher.optimal();
  if (judge.best()) {
    Wiring wiring = *judge.best();
    std::ranges::copy(result.wiring->in, wiring.in.begin());
    result.leftovers = unmatched_outputs(problem, judge, wiring);
    result.free_inputs = free_inputs(problem, wiring);
  }
  return result;
}

/// A limit ends the job, and what it has found stands.
void until_limit(const std::function<void()>& job) {
  try {
    job();
  } catch (const LimitReached&) {
    return;
  }
}

CircuitMatchResult solve(const Problem& problem, const CircuitMatchOptions& options,
                         const Deadline& deadline) {
  if (problem.obstacle) {
    return {.verdict = Verdict::different,
            .stage = "pins",
            .reason = with_caveat(problem, *problem.obstacle),
            .statistics = {{"pins", 1, 1}}};
  }
  Worker worker(problem, options, deadline);
  worker.statistics("pins").entered = 1;
  std::optional<Matcher> matcher;
  until_limit([&] { matcher.emplace(problem, worker).run(); });
  CircuitMatchResult result = matcher ? result_of(*matcher) : CircuitMatchResult{.stage = "pins"};
  if (result.verdict != Verdict::undecided) worker.statistics(result.stage).decided = 1;
  if (result.verdict == Verdict::equivalent && options.seeks_others)
    until_limit([&] { worker.book("symmetries", [&] { describe_freedom(*matcher, result); }); });
  // A second wiring adds no output.
  worker.statistics("symmetries").gains = 0;
  result.work = worker.spent();
  result.statistics = worker.statistics();
  return result;
}

bool has_loop(const Circuit& circuit) {
  return std::ranges::count(circuit.latches(), Circuit::Control::Kind::loop,
                            &Circuit::Latch::kind) > 0;
}

/// Whether latches that both have an initial value start alike.
bool starts_alike(const Circuit& f, const Circuit& g, const Wiring& wiring) {
  using enum Circuit::Initial;
  for (std::size_t l = 0; l < f.latches().size(); ++l) {
    const Connection driver = wiring.in[f.inputs().size() + l];
    const Circuit::Initial ours = f.latches()[l].initial;
    const Circuit::Initial theirs = g.latches()[driver.pin - g.inputs().size()].initial;
    if (ours != unknown && theirs != unknown && (ours == theirs) == driver.negated) return false;
  }
  return true;
}

// Pins pair within classes, and "known or unknown" is none. So this asks without any initial
// values, and where that pairs two that disagree, with all.
CircuitMatchResult match_loosely(const Circuit& f, const Circuit& g, CircuitMatchOptions options,
                                 const Deadline& deadline) {
  Both<Circuit> bare = {f, g};
  for (Circuit& circuit : bare) circuit.drop_initial_values();
  options.ignore_initial_values = options.seeks_others = false;
  CircuitMatchResult result = match(bare[side_f], bare[side_g], options);
  if (!result.wiring || starts_alike(f, g, *result.wiring)) return result;
  options.limits = deadline.left();
  result = match(f, g, options);
  return result.verdict == Verdict::equivalent ? result
                                               : CircuitMatchResult{.stage = "initial values"};
}

}  // namespace
}  // namespace wide

CircuitMatchResult match(const Circuit& f, const Circuit& g, const CircuitMatchOptions& options) {
  using namespace wide;
  const Deadline deadline(options.limits);
  check_method_names(options);
  if (options.ignore_initial_values && !f.latches().empty())
    return match_loosely(f, g, options, deadline);
  if (f.is_plain() && g.is_plain()) return solve(Problem(f, g, options), options, deadline);
  const bool own_clocks = f.has_own_clocks() || g.has_own_clocks();
  const Circuit low_f = lowered(f, own_clocks);
  const Circuit low_g = lowered(g, own_clocks);
  CircuitMatchResult result =
      raised(solve(Problem(low_f, low_g, lowered(options), selectors), options, deadline));
  // Other cuts might pair.
  if (result.verdict == Verdict::different && (has_loop(f) || has_loop(g))) {
    result.verdict = Verdict::undecided;
    result.stage = "loops";
    result.reason.reset();
    result.optimal = false;
  }
  return result;
}

}  // namespace boolmatch
