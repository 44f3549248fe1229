// Circuits that fit into truth tables have the table matcher as an exact method. For a partial
// match it tries each choice of outputs.
#include <algorithm>

#include "circuits/match/diagnose/reason.hpp"

namespace boolmatch::wide {
namespace {

class TableSearch {
 public:
  explicit TableSearch(Matcher& matcher)
      : matcher_(matcher),
        functions_{matcher.problem.f().circuit().function(),
                   matcher.problem.g().circuit().function()} {}

  /// First for all outputs, since that decides the verdict; then for one more than the best has.
  void run(const Quota& quota) {
    const Both<std::size_t> outputs = {functions_[side_f].outputs(), functions_[side_g].outputs()};
    Both<Pins> usable;
    for (const std::size_t side : both_sides) {
      for (Pin k = 0; k < outputs[side]; ++k) usable[side].push_back(k);
    }
    if (!matcher_.reason && outputs[side_f] == outputs[side_g])
      seek(usable, outputs[side_g], Quota(matcher_.worker, 1));
    // A lock on an output would have to follow it into each choice.
    if (matcher_.done() || !matcher_.problem.partial || matcher_.judge.seems_complete() ||
        !matcher_.worker.options().locked_outputs.empty() ||
        outputs[side_f] * outputs[side_g] * work_of(1) > quota.left())
      return;
    keep_those_with_partners(usable);
    while (!matcher_.done() &&
           seek(usable, matcher_.reason ? matcher_.judge.matched() + 1 : matcher_.bound, quota)) {
    }
  }

 private:
  Work work_of(std::size_t outputs) const {
    return 10'000 + (Work{outputs} << matcher_.problem.inputs());
  }

  std::optional<Transform> match_outputs(const Both<Pins>& chosen) {
    Both<std::vector<TruthTable>> tables;
    for (const std::size_t side : both_sides) {
      for (const Pin k : chosen[side]) tables[side].push_back(functions_[side][k]);
    }
    const CircuitMatchOptions& options = matcher_.worker.options();
    matcher_.worker.spend(work_of(chosen[side_g].size()));
    MatchResult result = match(Function(tables[side_f]), Function(tables[side_g]),
                               {.equivalence = options.equivalence,
                                .pipeline = Pipeline::fast,
                                .locked_inputs = options.locked_inputs,
                                .locked_outputs = options.locked_outputs,
                                .limits = matcher_.worker.deadline().left()});
    if (result.verdict == Verdict::undecided) throw LimitReached();
    return std::move(result.transform);
  }

  void keep_those_with_partners(Both<Pins>& usable) {
    Both<std::vector<bool>> fits = {std::vector<bool>(usable[side_f].size()),
                                    std::vector<bool>(usable[side_g].size())};
    for (const Pin k : usable[side_f]) {
      for (const Pin j : usable[side_g]) {
        if (match_outputs({Pins{k}, Pins{j}})) fits[side_f][k] = fits[side_g][j] = true;
      }
    }
    for (const std::size_t side : both_sides)
      std::erase_if(usable[side], [&](Pin k) { return !fits[side][k]; });
  }

  /// Finds a wiring for `goal` of these outputs, or rules that out. False if it got to neither.
  bool seek(const Both<Pins>& usable, std::size_t goal, const Quota& quota) {
    Both<std::vector<bool>> taken;
    for (const std::size_t side : both_sides) {
      taken[side].resize(goal, true);
      taken[side].resize(usable[side].size());
    }
    const auto advance = [&](std::size_t side) {
      return std::prev_permutation(taken[side].begin(), taken[side].end());
    };
    for (bool more = goal <= std::min(usable[side_f].size(), usable[side_g].size()); more;
         more = advance(side_f) || advance(side_g)) {
      if (quota.exhausted()) return false;
      Both<Pins> chosen;
      for (const std::size_t side : both_sides) {
        for (std::size_t at = 0; at < usable[side].size(); ++at) {
          if (taken[side][at]) chosen[side].push_back(usable[side][at]);
        }
      }
      const std::optional<Transform> transform = match_outputs(chosen);
      if (!transform) continue;
      const Wiring wiring(*transform);
      std::vector<Connection> hints(functions_[side_g].outputs());
      for (std::size_t at = 0; at < goal; ++at)
        hints[chosen[side_g][at]] = Connection::to(chosen[side_f][wiring.out[at].pin]);
      matcher_.judge.submit(wiring.in, hints);
      return matcher_.judge.matched() >= goal;
    }
    matcher_.rule_out(goal - 1, explain(matcher_, Fact::search));
    return true;
  }

  Matcher& matcher_;
  Both<Function> functions_;
};

}  // namespace

/// One match cannot be given a share of work, so each round admits wider tables.
void match_tables(Matcher& matcher, Work work) {
  constexpr std::size_t most_bits = std::size_t{1} << 27;
  const Problem& problem = matcher.problem;
  if (problem.registers() > 0 || problem.inputs() > std::min(12 + 2 * matcher.round, 22U)) return;
  for (const Net& net : problem.nets) {
    const std::size_t outputs = net.outputs().size();
    if (outputs == 0 || outputs > std::min<std::size_t>(max_outputs, most_bits >> problem.inputs()))
      return;
  }
  TableSearch(matcher).run(Quota(matcher.worker, work));
}

}  // namespace boolmatch::wide
