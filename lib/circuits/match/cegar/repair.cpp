// Asks the wiring solver to finish what a search has left open.
#include "circuits/match/cegar/wiring_solver.hpp"

namespace boolmatch::wide {
namespace {

/// About what the solver takes for each choice of an input's driver, and of an output's.
constexpr Work work_per_driver = 20'000;
constexpr Work work_per_output = 200;
/// Inputs trade their drivers first in classes up to this size, where that is quickly settled.
constexpr std::size_t small_class = 8;
/// Each turn adds suspects, and after so many the fault is not a local one.
constexpr int most_blames = 12;

std::size_t count_choices(const Partition& partition) {
  std::size_t count = 0;
  for (ClassId id = 0; id < partition.classes(); ++id) {
    count += std::size_t{partition.at(id).size[side_f]} * partition.at(id).size[side_g];
  }
  return count;
}

/// Moves `first` to the front, if it is a choice.
std::vector<Connection> led_by(Connection first, std::vector<Connection> choices) {
  const auto at = std::ranges::find(choices, first);
  if (at != choices.end()) std::rotate(choices.begin(), at, at + 1);
  return choices;
}

class Repair : Context {
 public:
  Repair(const Context& context, Drivers drivers, const Colouring& colouring, Work work)
      : Context(context),
        in_(colouring.in),
        out_(colouring.out),
        work_(work),
        drivers_(std::move(drivers)),
        paired_(judge_.pair_outputs(drivers_, colouring.output_hints())),
        nearly_right_(2 * connected(paired_) > paired_.size()),
        one_more_will_do_(problem_.partial && nearly_right_),
        suspect_(drivers_.size()) {}

  void run() {
    using enum WiringSolver::End;
    // First the few inputs that matter where an output is wrong, and more as new failures show.
    for (int turn = 0; turn < most_blames && nearly_right_ && blame(); ++turn) {
      const WiringSolver::End end = solve(small_class);
      if (end == found && (!one_more_will_do_ || connected(paired_) == paired_.size())) return;
      if (end == found) suspect_.assign(suspect_.size(), false);
      if (end == stopped) break;
    }
    suspect_cones();
    if (solve(1) == exhausted && solve(small_class) == exhausted) solve(drivers_.size());
  }

 private:
  bool mendable(Pin j) const {
    return paired_[j].is_open() && !out_.class_with(side_g, j).one_sided();
  }

  /// The lanes where an open output of g differs from the likeliest of its class.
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
      const Block& of_f = of_f_.load(drive(drivers_, patterns));
      std::vector<Lanes> wrong(out_.classes());
      bool any = false;
      for (Pin j = 0; j < paired_.size(); ++j) {
        if (!mendable(j)) continue;
        const Lanes lanes = wrong_lanes(j, of_f, judge_.responses()[at]);
        if (lanes.any()) wrong[out_.class_of(side_g, j)] = lanes;
        any = any || lanes.any();
      }
      if (!any) continue;
      of_g_.load(patterns);
      for (Pin i = 0; i < drivers_.size(); ++i) {
        const auto moves = [&](std::size_t side, Pin pin) {
          return std::ranges::any_of(survey_.dependence(side).flip(pin), [&](const Change& change) {
            return ((change.rise ^ change.fall) & wrong[out_.class_of(side, change.output)]).any();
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
    std::vector<bool> wrong(out_.classes());
    for (Pin j = 0; j < paired_.size(); ++j) {
      if (mendable(j)) wrong[out_.class_of(side_g, j)] = true;
    }
    for (Pin k = 0; k < out_.size(side_f); ++k) {
      if (!wrong[out_.class_of(side_f, k)]) continue;
      for (const Pin i : of_f_.support(k)) suspect_[i] = drivers_[i].is_pin();
    }
  }

  /// The suspects may change their phases, and trade their drivers in classes up to this size.
  WiringSolver::End solve(std::size_t largest_class) {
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
      const bool phases_only = in_.class_with(side_f, i).size[side_f] > largest_class;
      std::erase_if(options, [&](Connection c) {
        return phases_only ? c.pin != drivers_[i].pin : !offered[c.pin];
      });
      count += options.size() - 1;
      if (count > work_ / work_per_driver) return WiringSolver::End::stopped;
    }
    if (count == 0) return WiringSolver::End::exhausted;
    // Each open choice takes about one copy of the circuit to settle.
    if (!nearly_right_ &&
        std::min(count, drivers_.size()) * survey_.net(side_f).circuit().size() * 100 > work_)
      return WiringSolver::End::stopped;
    const Block values = worker_.simulate(drivers_, judge_.patterns().front());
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
    WiringSolver solver(*this, std::move(choices));
    const WiringSolver::End end = solver.run(Quota(worker_, work_));
    if (!solver.wiring().in.empty()) {
      drivers_ = solver.wiring().in;
      paired_ = judge_.pair_outputs(drivers_, solver.wiring().out);
    }
    return end;
  }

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
  if (count_choices(colouring.out) > work / work_per_output) return;
  Repair({survey, judge}, drivers, colouring, work).run();
}

}  // namespace boolmatch::wide
