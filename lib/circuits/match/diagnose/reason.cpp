#include "circuits/match/diagnose/reason.hpp"

#include <algorithm>

#include "base/core/text.hpp"
#include "circuits/match/diagnose/unmatched.hpp"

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

/// The class with a surplus in g that has the fewest pins.
std::optional<ClassId> surplus(const Partition& partition) {
  std::optional<ClassId> best;
  for (ClassId id = 0; id < partition.classes(); ++id) {
    const auto [of_f, of_g] = partition.at(id).size;
    if (of_g > of_f && (!best || of_g < partition.at(*best).size[side_g])) best = id;
  }
  return best;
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

Reason by_failing_input(const Problem& problem, Judge& judge) {
  Wiring wiring = problem.namesakes();
  wiring.in = problem.complete(wiring.in);
  wiring.out = judge.pair_outputs(wiring.in, wiring.out);
  for (const Leftover& leftover : unmatched_outputs(problem, judge, wiring)) {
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

Reason by_classes(const Problem& problem, bool supports, const Colouring& classes) {
  const std::optional<ClassId> output = surplus(classes.out);
  const std::optional<ClassId> id = output ? output : surplus(classes.in);
  const Partition& partition = output ? classes.out : classes.in;
  const auto names = [&](std::size_t side) {
    return some_names(
        output ? problem.circuits[side]->sink_names() : problem.circuits[side]->source_names(),
        partition.pins(*id, side));
  };
  const auto [of_f, of_g] = partition.at(*id).size;
  Reason reason{supports ? "supports" : "cones",
                concat(supports ? "by which outputs depend on which inputs, and in which direction"
                                : "by the exact counts of the small cones",
                       ", G has ", counted(of_g, output ? "output" : "input"), " of one kind (",
                       names(side_g), ") and F has ",
                       of_f == 0 ? "none" : concat(of_f, " (", names(side_f), ")"))};
  if (output) reason.output = partition.pins(*id, side_g).front();
  return reason;
}

}  // namespace

Reason explain(Matcher& matcher, Fact fact, const Colouring* classes) {
  const Problem& problem = matcher.problem;
  if (fact == Fact::failing_input) return by_failing_input(problem, matcher.judge);
  if (fact == Fact::search) return by_exhaustion(problem, matcher.judge);
  if (fact != Fact::pin_counts) return by_classes(problem, fact == Fact::supports, *classes);
  return {"pin-counts",
          concat("F has ", counted(problem.circuits[side_f]->outputs().size(), "output"),
                 " and G has ", problem.circuits[side_g]->outputs().size())};
}

Reason with_caveat(const Problem& problem, Reason reason) {
  if (problem.registers() > 0 || !problem.circuits[side_g]->latches().empty()) {
    reason.text +=
        "; this rules out only a pairing of the flops, and the machines may still behave alike";
  }
  return reason;
}

}  // namespace boolmatch::wide
