#include "circuits/match/explain.hpp"

#include <algorithm>
#include <limits>

#include "base/core/text.hpp"
#include "circuits/match/names.hpp"

namespace boolmatch::wide {
namespace {

std::string output_name(const Problem& problem, std::size_t side, Pin pin) {
  const std::string name = problem.circuits[side]->sink_names()[pin];
  return problem.state(side, pin) ? concat("the next state of ", name) : concat("output ", name);
}

/// "a, b, c and 4 more".
std::string some_names(const std::vector<std::string>& names, std::span<const Pin> pins) {
  std::vector<std::string> shown;
  for (const Pin pin : pins.first(std::min<std::size_t>(pins.size(), 4))) {
    shown.push_back(pin < names.size() ? names[pin] : "an unused input");
  }
  const std::string text = join(shown, ", ");
  return shown.size() == pins.size() ? text
                                     : concat(text, " and ", pins.size() - shown.size(), " more");
}

/// The cell with a surplus in g that has the fewest pins.
std::optional<CellId> surplus(const Partition& partition) {
  std::optional<CellId> best;
  for (CellId id = 0; id < partition.cells(); ++id) {
    const auto [of_f, of_g] = partition.cell(id).size;
    if (of_g > of_f && (!best || of_g < partition.cell(*best).size[side_g])) best = id;
  }
  return best;
}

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

std::vector<Leftover> leftovers(const Problem& problem, const Judge& judge, const Wiring& wiring) {
  // This also runs after a limit was reached, and is short.
  const CircuitMatchOptions unlimited;
  Effort effort(unlimited);
  std::vector<Block> values;
  // A failing input has no values for the pads of g, so it must fail with those at 0.
  std::vector<Block> without_pads;
  for (Block block : judge.patterns()) {
    if (values.size() < Judge::fair_blocks)
      values.push_back(problem.f().simulate(drive(wiring.in, block), effort));
    std::ranges::fill(std::span(block).subspan(problem.sources(side_g)), Lanes{});
    without_pads.push_back(problem.f().simulate(drive(wiring.in, block), effort));
  }
  std::vector<bool> used(problem.f().outputs().size());
  for (const Connection pair : wiring.out) {
    if (pair.is_pin()) used[pair.pin] = true;
  }
  const std::vector<Connection> namesake = namesakes(problem).out;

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
      leftover.input = point_at(judge.patterns()[at], lanes.find());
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

Reason by_output_counts(const Problem& problem) {
  return {"pin-counts",
          concat("F has ", counted(problem.circuits[side_f]->outputs().size(), "output"),
                 " and G has ", problem.circuits[side_g]->outputs().size())};
}

Reason by_failing_input(const Problem& problem, Judge& judge, const Drivers& drivers) {
  Wiring wiring;
  wiring.in = drivers;
  wiring.out = judge.pair_outputs(drivers, namesakes(problem).out);
  for (const Leftover& leftover : leftovers(problem, judge, wiring)) {
    if (leftover.input.empty()) continue;
    const auto j = static_cast<Pin>(leftover.output);
    const std::string partner = concat(leftover.nearest.negated ? "the complement of " : "",
                                       output_name(problem, side_f, leftover.nearest.pin), " of F");
    const bool locked = problem.output_roles[side_g][j].group != Problem::plain;
    return {"failing-input",
            concat(output_name(problem, side_g, j), " of G differs from ", partner,
                   locked ? "" : ", the nearest that is left for it"),
            j, leftover.input};
  }
  return by_exhaustion(problem, judge);
}

Reason by_search(Survey& survey, const SearchResult& result) {
  const Problem& problem = survey.problem();
  const bool supports = result.fact == "supports";
  const std::optional<CellId> output = surplus(result.cells->out);
  const std::optional<CellId> id = output ? output : surplus(result.cells->in);
  const Partition& partition = output ? result.cells->out : result.cells->in;
  const auto names = [&](std::size_t side) {
    return some_names(
        output ? problem.circuits[side]->sink_names() : problem.circuits[side]->source_names(),
        partition.pins(*id, side));
  };
  const auto [of_f, of_g] = partition.cell(*id).size;
  Reason reason{std::string(result.fact),
                concat(supports ? "by which outputs depend on which inputs, and in which direction"
                                : "by the exact counts of the small cones",
                       ", G has ", counted(of_g, output ? "output" : "input"), " of one kind (",
                       names(side_g), ") and F has ",
                       of_f == 0 ? "none" : concat(of_f, " (", names(side_f), ")"))};
  if (output) reason.output = partition.pins(*id, side_g).front();
  return reason;
}

Reason by_exhaustion(const Problem& problem, const Judge& judge) {
  Reason reason{"search", "a complete search ruled out every wiring"};
  if (!judge.nearest()) return reason;
  const std::vector<Connection>& out = judge.nearest()->out;
  Pins open;
  for (Pin j = 0; j < out.size(); ++j) {
    if (out[j].is_open()) open.push_back(j);
  }
  if (open.empty()) return reason;
  append(reason.text, "; the nearest that it tried fails on ",
         some_names(problem.circuits[side_g]->sink_names(), open), " of G");
  reason.output = open.front();
  return reason;
}

}  // namespace boolmatch::wide
