#include "circuits/match/repair.hpp"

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

/// Moves `first` to the front, if it is a choice.
std::vector<Connection> led_by(Connection first, std::vector<Connection> choices) {
  const auto at = std::ranges::find(choices, first);
  if (at != choices.end()) std::rotate(choices.begin(), at, at + 1);
  return choices;
}

class Repair {
 public:
  Repair(Survey& survey, Judge& judge, Drivers drivers, const Colouring& colouring, Work work)
      : survey_(survey),
        judge_(judge),
        in_(colouring.in),
        out_(colouring.out),
        work_(work),
        drivers_(std::move(drivers)),
        paired_(judge.pair_outputs(drivers_, colouring.output_hints())),
        nearly_right_(2 * connected(paired_) > paired_.size()),
        one_more_will_do_(survey.problem().partial && nearly_right_),
        suspect_(drivers_.size()) {}

  void run() {
    using enum WiringSolver::End;
    constexpr std::size_t small_cell = 8;
    // First the few inputs that matter where an output is wrong, and more as new failures show.
    for (int turn = 0; turn < 12 && nearly_right_ && blame(); ++turn) {
      const WiringSolver::End end = solve(small_cell);
      if (end == found && (!one_more_will_do_ || connected(paired_) == paired_.size())) return;
      if (end == found) suspect_.assign(suspect_.size(), false);
      if (end == stopped) break;
    }
    suspect_cones();
    if (solve(1) == exhausted && solve(small_cell) == exhausted) solve(drivers_.size());
  }

 private:
  bool mendable(Pin j) const {
    return paired_[j].is_open() && !out_.cell(out_.cell_of(side_g, j)).one_sided();
  }

  /// The lanes where an open output of g differs from the likeliest of its cell.
  Lanes wrong_lanes(Pin j, const Block& of_f, const Block& of_g) const {
    Lanes fewest = Lanes::constant(true);
    for (const Connection pair : out_.candidates(side_g, j)) {
      const Lanes wrong = of_f[pair.pin].negated_if(pair.negated) ^ of_g[j];
      if (wrong.count() < fewest.count()) fewest = wrong;
    }
    return fewest;
  }

  /// Marks the open inputs that move a wrong output of either side. Returns whether any is new.
  bool blame() {
    const std::vector<bool> before = suspect_;

    for (std::size_t at = 0; at < judge_.patterns().size(); ++at) {
      const Block& patterns = judge_.patterns()[at];
      const Block& of_f = survey_.dependence(side_f).load(drive(drivers_, patterns));
      std::vector<Lanes> wrong(out_.cells());
      bool any = false;
      for (Pin j = 0; j < paired_.size(); ++j) {
        if (!mendable(j)) continue;
        const Lanes lanes = wrong_lanes(j, of_f, judge_.responses()[at]);
        if (lanes.any()) wrong[out_.cell_of(side_g, j)] = lanes;
        any = any || lanes.any();
      }
      if (!any) continue;
      survey_.dependence(side_g).load(patterns);
      for (Pin i = 0; i < drivers_.size(); ++i) {
        const auto moves = [&](std::size_t side, Pin pin) {
          return std::ranges::any_of(survey_.dependence(side).flip(pin), [&](const Change& change) {
            return ((change.rise ^ change.fall) & wrong[out_.cell_of(side, change.output)]).any();
          });
        };
        if (suspect_[i] || in_.settled(side_f, i) || !drivers_[i].is_pin()) continue;
        suspect_[i] = moves(side_f, i) || moves(side_g, drivers_[i].pin);
      }
    }
    return suspect_ != before;
  }

  /// Marks every input that a wrong output may depend on.
  void suspect_cones() {
    std::vector<bool> wrong(out_.cells());
    for (Pin j = 0; j < paired_.size(); ++j) {
      if (mendable(j)) wrong[out_.cell_of(side_g, j)] = true;
    }
    for (Pin k = 0; k < out_.size(side_f); ++k) {
      if (!wrong[out_.cell_of(side_f, k)]) continue;
      for (const Pin i : survey_.dependence(side_f).support(k)) suspect_[i] = drivers_[i].is_pin();
    }
  }

  /// The suspects may change their phases, and trade their drivers in cells up to this size.
  WiringSolver::End solve(std::size_t largest_cell) {
    std::vector<bool> offered(drivers_.size());
    for (Pin i = 0; i < drivers_.size(); ++i) {
      if (suspect_[i]) offered[drivers_[i].pin] = true;
    }
    Choices choices;
    std::size_t count = 0;
    for (Pin i = 0; i < drivers_.size(); ++i) {
      std::vector<Connection>& options = choices.in.emplace_back(1, drivers_[i]);
      if (!suspect_[i]) continue;
      options = led_by(drivers_[i], in_.candidates(side_f, i));
      const bool phases_only = in_.cell(in_.cell_of(side_f, i)).size[side_f] > largest_cell;
      std::erase_if(options, [&](Connection c) {
        return phases_only ? c.pin != drivers_[i].pin : !offered[c.pin];
      });
      count += options.size() - 1;
      if (count > work_ / 20'000) return WiringSolver::End::stopped;
    }
    if (count == 0) return WiringSolver::End::exhausted;
    // Each open choice takes about one copy of the circuit to settle.
    if (!nearly_right_ &&
        std::min(count, drivers_.size()) * survey_.net(side_f).circuit().size() * 100 > work_)
      return WiringSolver::End::stopped;
    const Block values = survey_.problem().f().simulate(drive(drivers_, judge_.patterns().front()),
                                                        survey_.effort());
    for (Pin j = 0; j < paired_.size(); ++j) {
      std::vector<Connection>& options =
          choices.out.emplace_back(led_by(paired_[j], out_.candidates(side_g, j)));
      if (!nearly_right_ || paired_[j].is_open()) continue;
      // An output that seems right may only trade with those that look the same so far.
      const auto unlike = [&](Connection c) {
        return values[c.pin].negated_if(c.negated) != judge_.responses().front()[j];
      };
      if (options.size() > 8) std::erase_if(options, unlike);
      if (options.empty()) options = {paired_[j]};
    }
    if (one_more_will_do_) choices.least = connected(paired_) + 1;
    WiringSolver solver(survey_, judge_, std::move(choices));
    const WiringSolver::End end = solver.run(Budget(survey_.effort(), work_));
    if (!solver.wiring().in.empty()) {
      drivers_ = solver.wiring().in;
      paired_ = judge_.pair_outputs(drivers_, solver.wiring().out);
    }
    return end;
  }

  Survey& survey_;
  Judge& judge_;
  const Partition& in_;
  const Partition& out_;
  Work work_;
  Drivers drivers_;
  std::vector<Connection> paired_;
  bool nearly_right_;
  bool one_more_will_do_;
  std::vector<bool> suspect_;
};

}  // namespace

void repair(Survey& survey, Judge& judge, const Drivers& drivers, const Colouring& colouring,
            Work work) {
  if (count_choices(colouring.out) > work / 200) return;
  Repair(survey, judge, drivers, colouring, work).run();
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

}  // namespace boolmatch::wide
