#include "circuits/match/cegar/wiring_solver.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace boolmatch::wide {

using sat::Literal;

WiringSolver::WiringSolver(const Context& context, Choices choices)
    : Context(context),
      choices_(std::move(choices)),
      solver_(worker_),
      encoder_(problem_.f().circuit(), solver_),
      watched_(choices_.out.size()) {
  for (const auto& options : choices_.in) in_.push_back(choose_one(options.size(), sat::truth));
  const auto possible = static_cast<std::size_t>(
      std::ranges::count_if(choices_.out, [](const auto& options) { return !options.empty(); }));
  const std::size_t least = choices_.least.value_or(possible);
  const std::size_t slack = possible - std::min(possible, least);
  if (least > possible) solver_.add({-sat::truth});
  std::vector<Literal> connected;
  for (const auto& options : choices_.out) {
    const Literal needed = slack == 0 || options.empty() ? sat::truth : solver_.variable();
    out_.push_back(choose_one(options.size(), needed));
    if (needed != sat::truth) connected.push_back(needed);
  }
  use_pins_once();
  link_registers();
  limit_open_outputs(connected, slack);
}

std::vector<Literal> WiringSolver::choose_one(std::size_t choices, Literal needed) {
  if (choices <= 1) return std::vector<Literal>(choices, needed);
  std::vector<Literal> selectors(choices);
  for (Literal& selector : selectors) selector = solver_.variable();
  solver_.at_most_one(selectors);
  for (const Literal selector : selectors)
    solver_.prefer(selector == selectors.front() ? selector : -selector);
  selectors.push_back(-needed);
  solver_.add(selectors);
  selectors.pop_back();
  return selectors;
}

void WiringSolver::use_pins_once() {
  std::map<Pin, std::vector<Literal>> users;
  const auto flush = [&] {
    for (const auto& [pin, selectors] : std::exchange(users, {})) solver_.at_most_one(selectors);
  };
  for (Pin i = 0; i < in_.size(); ++i) {
    for (std::size_t c = 0; c < in_[i].size() && !problem_.may_tie(i); ++c)
      users[choices_.in[i][c].pin].push_back(in_[i][c]);
  }
  flush();
  for (Pin j = 0; j < out_.size(); ++j) {
    for (std::size_t c = 0; c < out_[j].size() && !problem_.tie; ++c)
      users[choices_.out[j][c].pin].push_back(out_[j][c]);
  }
  flush();
}

void WiringSolver::link_registers() {
  for (Pin j = 0; j < out_.size(); ++j) {
    const std::optional<Pin> g_state = problem_.state(side_g, j);
    for (std::size_t c = 0; g_state && c < out_[j].size(); ++c) {
      const Connection next = choices_.out[j][c];
      const Pin f_state = *problem_.state(side_f, next.pin);
      const auto& options = choices_.in[f_state];
      const auto at = std::ranges::find(options, Connection::to(*g_state, next.negated));
      solver_.add(
          {-out_[j][c], at == options.end()
                            ? -sat::truth
                            : in_[f_state][static_cast<std::size_t>(at - options.begin())]});
    }
  }
}

/// A unary counter of the open outputs, which must not pass the slack.
void WiringSolver::limit_open_outputs(const std::vector<Literal>& connected, std::size_t slack) {
  std::vector<Literal> at_least(slack + 2, -sat::truth);
  at_least[0] = sat::truth;
  for (const Literal literal : connected) {
    for (std::size_t count = at_least.size() - 1; count > 0; --count) {
      at_least[count] =
          -solver_.both(-at_least[count], -solver_.both(at_least[count - 1], -literal));
    }
  }
  solver_.add({-at_least.back()});
}

Wiring WiringSolver::model() const {
  const auto read = [&](const Selectors& selectors, const auto& options) {
    std::vector<Connection> result(selectors.size());
    for (std::size_t pin = 0; pin < result.size(); ++pin) {
      for (std::size_t c = 0; c < selectors[pin].size(); ++c) {
        if (solver_.value(selectors[pin][c])) result[pin] = options[pin][c];
      }
    }
    return result;
  };
  Wiring wiring;
  wiring.in = problem_.complete(read(in_, choices_.in));
  wiring.out = read(out_, choices_.out);
  return wiring;
}

/// If an input moves g's output one way, it must drive an input that can move f's output so. This
/// is encoded for a pair of outputs when an answer first uses it. Returns whether any was new.
bool WiringSolver::cover_supports(const Wiring& wiring) {
  bool added = false;
  for (Pin j = 0; j < out_.size(); ++j) {
    const Connection pair = wiring.out[j];
    if (!pair.is_pin() ||
        !covered_.emplace(j, Signal(pair.pin).negated_if(pair.negated).code()).second)
      continue;
    std::map<std::pair<Pin, bool>, std::vector<Literal>> movers;
    for (const Pin i : of_f_.support(pair.pin)) {
      const Dependence::Edge& edge = *of_f_.edge(i, pair.pin);
      worker_.spend(100 * in_[i].size());
      for (std::size_t c = 0; c < in_[i].size(); ++c) {
        const Connection driver = choices_.in[i][c];
        for (const bool falls : {false, true}) {
          if (!driver.is_pin() || edge.impossible[falls ? 1 : 0]) continue;
          movers[{driver.pin, falls != (driver.negated != pair.negated)}].push_back(in_[i][c]);
        }
      }
    }
    const auto place = std::ranges::find(choices_.out[j], pair) - choices_.out[j].begin();
    for (const Pin input : of_g_.support(j)) {
      for (const bool falls : {false, true}) {
        if (!of_g_.edge(input, j)->seen[falls ? 1 : 0]) continue;
        std::vector<Literal>& clause = movers[{input, falls}];
        if (std::ranges::find(clause, sat::truth) != clause.end()) continue;
        clause.push_back(-out_[j][static_cast<std::size_t>(place)]);
        solver_.add(clause);
        added = true;
      }
    }
  }
  return added;
}

/// A block and lane of the judge's patterns on which the wiring fails. A lane where g's output has
/// its rare value rules out most. Watched and narrow outputs go first, so that the copies stay
/// small.
std::optional<std::pair<std::size_t, std::size_t>> WiringSolver::wrong_lane(const Wiring& wiring) {
  struct Failure {
    std::tuple<std::size_t, bool, std::uint32_t> rank;
    Pin output;
    std::pair<std::size_t, std::size_t> place;
  };
  std::optional<Failure> best;
  for (std::size_t at = 0; at < judge_.patterns().size(); ++at) {
    const Block values = worker_.simulate(wiring.in, judge_.patterns()[at]);
    for (Pin j = 0; j < wiring.out.size(); ++j) {
      const Connection pair = wiring.out[j];
      if (!pair.is_pin()) continue;
      const Lanes& wanted = judge_.responses()[at][j];
      const Lanes wrong = values[pair.pin].negated_if(pair.negated) ^ wanted;
      if (!wrong.any()) continue;
      const Lanes telling =
          judge_.skewed(j) ? wrong & wanted.negated_if(!judge_.rarer_value(j)) : wrong;
      const std::size_t lane = (telling.any() ? telling : wrong).find(random_.below(block_lanes));
      const std::size_t width = watched_[j] ? 0 : 1 + of_g_.support(j).size();
      const Failure failure = {
          {width, !telling.any() && random_.below(8) != 0, random_.below(1024)}, j, {at, lane}};
      if (!best || failure.rank < best->rank) best = failure;
    }
  }
  if (!best) return std::nullopt;
  watched_[best->output] = true;
  return best->place;
}

void WiringSolver::add_example(std::size_t block, std::size_t lane) {
  const Assignment point = assignment_at(judge_.patterns()[block], lane);
  const auto value = [&](Connection driver) {
    return (driver.is_pin() && point[driver.pin]) != driver.negated;
  };
  encoder_.restart(solver_);
  for (Pin i = 0; i < in_.size(); ++i) {
    const auto& options = choices_.in[i];
    if (std::ranges::all_of(options,
                            [&](Connection c) { return value(c) == value(options.front()); })) {
      encoder_.bind(i + 1, sat::constant(!options.empty() && value(options.front())));
    }
  }
  for (Pin j = 0; j < out_.size(); ++j) {
    for (std::size_t c = 0; c < out_[j].size() && watched_[j]; ++c) {
      const Connection pair = choices_.out[j][c];
      const bool high = judge_.responses()[block][j].bit(lane) != pair.negated;
      solver_.add(
          {-out_[j][c], encoder_.literal(problem_.f().outputs()[pair.pin].negated_if(!high))});
    }
  }
  for (const Node source : encoder_.sources()) {
    const Pin i = source - 1;
    const Literal input = encoder_.literal(Signal(source));
    std::array<std::vector<Literal>, 2> reasons = {{{input}, {-input}}};
    for (std::size_t c = 0; c < in_[i].size(); ++c) {
      const bool high = value(choices_.in[i][c]);
      solver_.add({-in_[i][c], sat::negated_if(input, !high)});
      reasons[high ? 1 : 0].push_back(in_[i][c]);
    }
    for (const std::vector<Literal>& clause : reasons) solver_.add(clause);
  }
  worker_.spend(10 * Work{problem_.f().circuit().size()});
}

WiringSolver::End WiringSolver::run(Quota quota) {
  while (!quota.exhausted()) {
    const sat::Answer answer = solver_.solve(sat::truth, solver_.conflicts_for(quota.left()));
    if (answer == sat::Answer::unsatisfiable) return End::exhausted;
    if (answer == sat::Answer::unknown) continue;
    const Wiring wiring = model();
    auto wrong = wrong_lane(wiring);
    if (!wrong) {
      // A wiring that passes simulation is progress, so its proof is not held against the solver.
      const Work left = quota.left();
      judge_.submit(wiring.in, wiring.out);
      quota = Quota(worker_, left - left / 16);
      wrong = wrong_lane(wiring);
      found_ = wiring;
      if (!wrong) return End::found;
    }
    if (!cover_supports(wiring)) add_example(wrong->first, wrong->second);
  }
  return End::stopped;
}

}  // namespace boolmatch::wide
