#include "circuits/match/diagnose/unmatched.hpp"

#include <algorithm>
#include <limits>

namespace boolmatch::wide {
namespace {

/// The outputs of f that an open output of g could still take.
std::vector<Connection> spare_outputs(const Problem& problem, const Wiring& wiring,
                                      const std::vector<bool>& used, Pin j) {
  std::vector<Connection> spare;
  for (Pin k = 0; k < used.size(); ++k) {
    const std::optional<Pin> state = problem.state(side_f, k);
    for (const bool negated : {false, true}) {
      const Connection pair = Connection::to(k, negated);
      if ((used[k] && !problem.tie) || !problem.allows_output(j, pair)) continue;
      if (!state || wiring.in[*state] == Connection::to(*problem.state(side_g, j), negated))
        spare.push_back(pair);
    }
  }
  return spare;
}

}  // namespace

std::vector<Leftover> unmatched_outputs(const Problem& problem, const Judge& judge,
                                        const Wiring& wiring) {
  // This also runs after a limit was reached, and is short.
  const CircuitMatchOptions unlimited;
  Worker worker(problem, unlimited);
  std::vector<Block> values;
  // A failing input has no values for the pads of g, so it must fail with those at 0.
  std::vector<Block> without_pads;
  for (Block block : judge.patterns()) {
    if (values.size() < Judge::fair_blocks) values.push_back(worker.simulate(wiring.in, block));
    std::ranges::fill(std::span(block).subspan(problem.sources(side_g)), Lanes{});
    without_pads.push_back(worker.simulate(wiring.in, block));
  }
  const std::vector<bool> used = in_use(wiring.out, problem.f().outputs().size());
  const std::vector<Connection> namesake = problem.namesakes().out;

  std::vector<Leftover> result;
  for (Pin j = 0; j < wiring.out.size(); ++j) {
    if (wiring.out[j].is_pin()) continue;
    const auto wrong = [&](const std::vector<Block>& of_f, Connection pair, std::size_t at) {
      return of_f[at][pair.pin].negated_if(pair.negated) ^ judge.responses()[at][j];
    };
    Leftover& leftover = result.emplace_back(Leftover{j});
    std::size_t least = std::numeric_limits<std::size_t>::max();
    for (const Connection pair : spare_outputs(problem, wiring, used, j)) {
      std::size_t count = 0;
      for (std::size_t at = 0; at < Judge::fair_blocks; ++at)
        count += wrong(values, pair, at).count();
      if (count > least || (count == least && pair != namesake[j])) continue;
      least = count;
      leftover.nearest = pair;
      leftover.rate = static_cast<double>(count) / (Judge::fair_blocks * block_lanes);
    }
    for (std::size_t at = 0; at < without_pads.size() && leftover.nearest.is_pin(); ++at) {
      const Lanes lanes = wrong(without_pads, leftover.nearest, at);
      if (!lanes.any()) continue;
      leftover.input = assignment_at(judge.patterns()[at], lanes.find());
      leftover.input.resize(problem.sources(side_g));
      break;
    }
  }
  return result;
}

std::vector<std::size_t> free_inputs(const Problem& problem, const Wiring& wiring) {
  std::vector<Signal> roots;
  for (const Connection pair : wiring.out) {
    if (pair.is_pin()) roots.push_back(problem.f().outputs()[pair.pin]);
  }
  std::vector<bool> live = problem.f().circuit().cone(roots);
  for (const Connection pair : wiring.out) {
    if (const auto state = pair.is_pin() ? problem.state(side_f, pair.pin) : std::nullopt)
      live[*state + 1] = true;
  }
  std::vector<std::size_t> result;
  for (std::size_t i = 0; i < problem.sources(side_f); ++i) {
    if (!live[i + 1]) result.push_back(i);
  }
  return result;
}

}  // namespace boolmatch::wide
