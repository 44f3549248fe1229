#include "wide/repair.hpp"

namespace boolmatch::wide {
namespace {

constexpr std::size_t most_choices = 50'000;

std::size_t count_choices(const Partition& partition) {
  std::size_t count = 0;
  for (CellId id = 0; id < partition.cells(); ++id) {
    count += std::size_t{partition.cell(id).size[side_f]} * partition.cell(id).size[side_g];
  }
  return count;
}

}  // namespace

void repair(Survey& survey, Judge& judge, const Drivers& drivers, const Colouring& colouring,
            Work work) {
  if (count_choices(colouring.out) > most_choices) return;
  Choices choices;
  for (Pin j = 0; j < colouring.out.size(side_g); ++j)
    choices.out.push_back(colouring.out.candidates(side_g, j));
  bool phases_open = false;
  for (Pin i = 0; i < drivers.size(); ++i) {
    choices.in.push_back({drivers[i]});
    if (colouring.in.cell(colouring.in.cell_of(side_f, i)).phased) continue;
    choices.in[i].push_back(Connection::to(drivers[i].pin, !drivers[i].negated));
    phases_open = true;
  }
  const auto solves = [&] {
    return WiringSolver(survey, judge, choices).run(Budget(survey.effort(), work)) ==
           WiringSolver::End::found;
  };
  if ((phases_open && solves()) || count_choices(colouring.in) > most_choices / 10) return;
  for (Pin i = 0; i < drivers.size(); ++i) choices.in[i] = colouring.in.candidates(side_f, i);
  solves();
}

std::vector<Connection> output_choices(Survey& survey, Pin g_output) {
  const Problem& problem = survey.problem();
  const Dependence& of_f = survey.dependence(side_f);
  const Dependence& of_g = survey.dependence(side_g);
  std::vector<Connection> choices;
  survey.effort().spend(10 * problem.f().outputs().size());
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

std::optional<Choices> all_choices(Survey& survey, std::size_t least) {
  const Problem& problem = survey.problem();
  const std::size_t outputs = problem.g().outputs().size();
  if (problem.inputs() * problem.inputs() > most_choices / 4 ||
      outputs * problem.f().outputs().size() > 4 * most_choices) {
    return std::nullopt;
  }
  Choices choices;
  choices.in.resize(problem.inputs());
  for (Pin i = 0; i < problem.inputs(); ++i) {
    if (survey.dependence(side_f).unused(i) && !problem.next_state(side_f, i)) continue;
    for (const bool negated : {false, true}) {
      if (problem.may_tie(i)) choices.in[i].push_back(Connection::constant(negated));
      for (Pin pin = 0; pin < problem.inputs(); ++pin) {
        // A constant does as well as an input that g ignores.
        if (problem.may_tie(i) && survey.dependence(side_g).unused(pin)) continue;
        if (problem.allows_input(i, Connection::to(pin, negated)))
          choices.in[i].push_back(Connection::to(pin, negated));
      }
    }
  }
  for (Pin j = 0; j < outputs; ++j) choices.out.push_back(output_choices(survey, j));
  choices.least = least;
  return choices;
}

}  // namespace boolmatch::wide
