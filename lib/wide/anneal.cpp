#include "wide/anneal.hpp"

#include <algorithm>
#include <bit>

namespace boolmatch::wide {
namespace {

class Annealer {
 public:
  Annealer(const Problem& problem, const Judge& judge, const Choices& choices, Pin target,
           Effort& effort)
      : problem_(problem),
        judge_(judge),
        choices_(choices),
        effort_(effort),
        random_(effort.spent()),
        drivers_(problem.inputs(), Connection::constant(false)) {
    std::vector<bool> movable(problem.inputs());
    for (Pin i = 0; i < problem.inputs(); ++i) {
      if (!choices.in[i].empty()) drivers_[i] = choices.in[i].front();
      movable[i] = choices.in[i].size() > 1 && problem.may_tie(i);
      if (movable[i]) free_.push_back(i);
    }
    const std::vector<bool> touched = problem.f().reached_from(movable);
    std::vector<Signal> roots;
    for (Pin j = 0; j < choices.out.size(); ++j) {
      if (choices.out[j].empty() || (j != target && !touched[choices.out[j].front().pin])) continue;
      outputs_.push_back(j);
      roots.push_back(problem.f().outputs()[choices.out[j].front().pin].negated_if(
          choices.out[j].front().negated));
    }
    simulators_.assign(2, Simulator(problem.f().circuit(), roots));
    draw_patterns(target);
  }

  std::optional<Drivers> run(Work work) {
    const Budget budget(effort_, work);
    // Short runs first, since most wirings are found early or not from this start.
    for (std::size_t length = 8 * free_.size() * free_.size();
         !free_.empty() && !budget.exhausted(); length += length / 4) {
      const std::size_t heat = 2 + random_.below(12);
      load();
      std::size_t errors = count_errors();
      for (std::size_t step = 0; step < length && !budget.exhausted(); ++step) {
        if (errors == 0) {
          if (!learn()) return drivers_;
          errors = count_errors();
        }
        // The allowance is about exponential, with a mean that falls to 0.
        const auto luck =
            static_cast<std::size_t>(std::countr_zero(random_.word() | Word{1} << 16)) * 16 +
            random_.below(16);
        try_move(errors, errors + heat * luck * (length - step) / (16 * length));
      }
    }
    return std::nullopt;
  }

 private:
  /// One block where the target is 0 and one where it is 1, as far as chance finds such lanes.
  /// Otherwise a constant would be hard to beat.
  void draw_patterns(Pin target) {
    patterns_.assign(judge_.patterns().begin(), judge_.patterns().begin() + 2);
    Simulator of_g(problem_.g().circuit(), std::span(&problem_.g().outputs()[target], 1));
    std::array<std::size_t, 2> filled{};
    Block block(problem_.inputs());
    for (int turn = 0; turn < 64 && std::ranges::min(filled) < block_lanes; ++turn) {
      effort_.spend(of_g.cost() + 40 * block.size());
      for (Lanes& lanes : block) lanes = Lanes::around(false, 1, random_);
      const Lanes values = of_g.run(block).front();
      for (std::size_t lane = 0; lane < block_lanes; ++lane) {
        const std::size_t value = values.bit(lane) ? 1 : 0;
        if (filled[value] < block_lanes) copy_lane(block, lane, value, filled[value]++);
      }
    }
  }

  void copy_lane(const Block& from, std::size_t lane, std::size_t block, std::size_t to) {
    effort_.spend(2 * from.size());
    for (std::size_t i = 0; i < from.size(); ++i) patterns_[block][i].set(to, from[i].bit(lane));
  }

  void connect(Pin i, Connection driver) {
    drivers_[i] = driver;
    for (std::size_t at = 0; at < 2; ++at) {
      simulators_[at].input(i) =
          (driver.is_pin() ? patterns_[at][driver.pin] : Lanes{}).negated_if(driver.negated);
    }
  }

  void load() {
    responses_.clear();
    for (const Block& block : patterns_)
      responses_.push_back(problem_.g().simulate(block, effort_));
    for (Pin i = 0; i < drivers_.size(); ++i) connect(i, drivers_[i]);
  }

  std::size_t count_errors() {
    effort_.spend(2 * simulators_[0].cost() + 30 * outputs_.size());
    for (Simulator& simulator : simulators_) simulator.run();
    std::size_t errors = 0;
    for (std::size_t at = 0; at < outputs_.size(); ++at) {
      const Pin j = outputs_[at];
      const std::size_t wrong = (simulators_[0].root(at) ^ responses_[0][j]).count() +
                                (simulators_[1].root(at) ^ responses_[1][j]).count();
      errors += choices_.out[j].size() > 1 ? std::min(wrong, 2 * block_lanes - wrong) : wrong;
    }
    return errors;
  }

  /// Gives an input another driver. Mostly, a free input that had it gets the old one.
  void try_move(std::size_t& errors, std::size_t allowed) {
    const Pin i = free_[random_.below(free_.size())];
    const Connection old = drivers_[i];
    const Connection driver = choices_.in[i][random_.below(choices_.in[i].size())];
    Pin other = i;
    for (const Pin pin : free_) {
      if (driver.is_pin() && drivers_[pin].is_pin() && drivers_[pin].pin == driver.pin) other = pin;
    }
    Connection swapped = old;
    swapped.negated = random_.coin();
    if (random_.below(4) == 0 ||
        std::ranges::find(choices_.in[other], swapped) == choices_.in[other].end())
      other = i;
    const Connection others_old = drivers_[other];
    connect(other, swapped);
    connect(i, driver);
    const std::size_t after = count_errors();
    if (after <= allowed) {
      errors = after;
      return;
    }
    connect(other, others_old);
    connect(i, old);
  }

  /// Takes in lanes of the judge's patterns that are wrong. Returns whether there were any.
  bool learn() {
    bool any = false;
    for (std::size_t b = 0; b < judge_.patterns().size(); ++b) {
      const Block values = problem_.f().simulate(drive(drivers_, judge_.patterns()[b]), effort_);
      for (std::size_t at = 0; at < outputs_.size(); ++at) {
        const Pin j = outputs_[at];
        const Connection pair = choices_.out[j].front();
        const bool other_phase = simulators_[0].root(at) != responses_[0][j];
        const Lanes wrong =
            values[pair.pin].negated_if(pair.negated != other_phase) ^ judge_.responses()[b][j];
        for (int copy = 0; copy < 4 && wrong.any(); ++copy) {
          copy_lane(judge_.patterns()[b], wrong.find(random_.below(block_lanes)), random_.below(2),
                    random_.below(block_lanes));
          any = true;
        }
      }
    }
    load();
    return any;
  }

  const Problem& problem_;
  const Judge& judge_;
  const Choices& choices_;
  Effort& effort_;
  Random random_;
  Drivers drivers_;
  Pins free_;
  Pins outputs_;
  std::vector<Simulator> simulators_;
  std::vector<Block> patterns_;
  std::vector<Block> responses_;
};

}  // namespace

std::optional<Drivers> anneal(const Problem& problem, const Judge& judge, const Choices& choices,
                              Pin target, Work work, Effort& effort) {
  return Annealer(problem, judge, choices, target, effort).run(work);
}

}  // namespace boolmatch::wide
