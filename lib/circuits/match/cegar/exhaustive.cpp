// Gives the wiring solver every choice. This alone decides any small problem, also with ties, and
// proves that a partial wiring is the best.
#include "circuits/match/cegar/wiring_solver.hpp"
#include "circuits/match/diagnose/reason.hpp"

namespace boolmatch::wide {
namespace {

/// Past so many pairs of inputs, or of outputs, the formula is too large to be solved.
constexpr std::size_t most_input_pairs = 12'500;
constexpr std::size_t most_output_pairs = 200'000;

/// The outputs of f that the rules and the sizes of the supports leave for an output of g.
std::vector<Connection> output_choices(Survey& survey, Pin g_output) {
  const Problem& problem = survey.problem();
  const Dependence& of_f = survey.dependence(side_f);
  const Dependence& of_g = survey.dependence(side_g);
  std::vector<Connection> choices;
  survey.worker().spend(10 * problem.f().outputs().size());
  for (Pin k = 0; k < problem.f().outputs().size(); ++k) {
    if (of_f.support(k).size() < of_g.seen_inputs(g_output)) continue;
    if (!problem.tie && of_g.support(g_output).size() < of_f.seen_inputs(k)) continue;
    for (const bool negated : {false, true}) {
      if (problem.allows_output(g_output, Connection::to(k, negated)))
        choices.push_back(Connection::to(k, negated));
    }
  }
  return choices;
}

/// Every wiring that connects at least `least` outputs, unless there are too many to write down.
std::optional<Choices> all_choices(Survey& survey, std::size_t least) {
  const Problem& problem = survey.problem();
  const std::size_t outputs = problem.g().outputs().size();
  if (problem.inputs() * problem.inputs() > most_input_pairs ||
      outputs * problem.f().outputs().size() > most_output_pairs) {
    return std::nullopt;
  }
  Choices choices;
  choices.in.resize(problem.inputs());
  for (Pin i = 0; i < problem.inputs(); ++i) {
    if (survey.dependence(side_f).unused(i) && !problem.next_state(side_f, i)) continue;
    for (const bool negated : {false, true}) {
      if (problem.may_tie(i)) choices.in[i].push_back(Connection::constant(negated));
      for (Pin pin = 0; pin < problem.inputs(); ++pin) {
        // A constant does as well as an input that g ignores, unless a lock makes f read that.
        if (problem.may_tie(i) && survey.dependence(side_g).unused(pin) &&
            problem.input_roles[side_g][pin].group == Problem::plain)
          continue;
        if (problem.allows_input(i, Connection::to(pin, negated)))
          choices.in[i].push_back(Connection::to(pin, negated));
      }
    }
  }
  for (Pin j = 0; j < outputs; ++j) choices.out.push_back(output_choices(survey, j));
  choices.least = least;
  return choices;
}

struct Exhaustive {
  std::optional<WiringSolver> solver;
  std::size_t goal = 0;
};

}  // namespace

/// First for all outputs, since that decides the verdict; then for one more than the best has.
void search_everything(Matcher& matcher, Work work) {
  auto& [solver, last_goal] = matcher.state<Exhaustive>();
  const Quota quota(matcher.worker, work);
  while (!matcher.done() && !quota.exhausted()) {
    const std::size_t goal = matcher.reason ? matcher.judge.matched() + 1 : matcher.bound;
    if (!solver || goal != last_goal) {
      std::optional<Choices> choices = all_choices(matcher.survey(), goal);
      if (!choices) return;
      solver.emplace(matcher.context(), std::move(*choices));
      last_goal = goal;
    }
    if (solver->run(quota) == WiringSolver::End::exhausted) {
      matcher.rule_out(goal - 1, explain(matcher, Fact::search));
    } else if (matcher.judge.matched() < goal) {
      return;
    }
  }
}

}  // namespace boolmatch::wide
