#include "circuits/check/trace_search.hpp"

#include <bit>
#include <set>

#include "circuits/prove/encoder.hpp"

namespace boolmatch::checking {
namespace {

/// Data, a rising edge, data, a falling edge.
constexpr std::size_t steps_a_cycle = 4;
/// These bound the memory of 64 runs, and of an unrolling.
constexpr std::size_t most_words = 1 << 24;
constexpr std::size_t most_cycles = 1 << 17;
constexpr Node most_unrolled_nodes = 1 << 23;
/// Random runs have about so many lengths, each four times the last.
constexpr unsigned lengths = 8;
/// Of 64 runs that went wrong, so many are put to the judge.
constexpr unsigned most_judged = 4;
/// An unrolling has a copy of GOLDEN for each of so many doubts.
constexpr std::size_t most_copies = 8;

bool changes_clocks(std::size_t step) { return step % 2 == 1; }

}  // namespace

template <class Logic, class Start>
typename Logic::Bit TraceSearch::matched(Node source, const Start& start) const {
  if (!is_chosen_by_golden(scenario_, source)) return start(source);
  const Signal image = trial_.drivers[source - 1];
  const auto at = scenario_.product.register_at(image.node());
  const Circuit::Initial initial = at ? scenario_.registers[*at].initial : Circuit::Initial::zero;
  const auto bit = initial == Circuit::Initial::unknown
                       ? start(image.node())
                       : Logic::constant(initial == Circuit::Initial::one);
  return image.negated() ? Logic::negated(bit) : bit;
}

/// All runs of so many steps, for a few power-up states of GOLDEN side by side.
class TraceSearch::Unrolling {
 public:
  explicit Unrolling(TraceSearch& search)
      : search_(search),
        scenario_(search.scenario_),
        circuit_(with_inputs(scenario_.sources.size())),
        solver_(search.budget_),
        encoder_(circuit_, solver_) {
    add_copy(nullptr);
  }

  std::optional<CheckEvidence::Trace> run(Work work) {
    const Quota quota(search_.budget_, work);
    while (!quota.exhausted() && circuit_.size() < most_unrolled_nodes) {
      if (wants_step_) {
        if (steps_.size() >= search_.most_steps_) break;
        add_step();
      }
      const Signal goal = steps_.size() > search_.reset_steps_ ? some_probe_wrong() : Signal();
      // If the solver gives up, a later step may be easier.
      wants_step_ = true;
      if (goal == Signal() || !can_reach(goal, work / hard_steps)) continue;
      std::vector<Assignment>& doubts = search_.judge_.doubts;
      const std::size_t known = doubts.size();
      if (auto trace = search_.judge_(found_run())) return trace;
      if (doubts.size() == known || copies_.size() > most_copies) continue;
      add_copy(&doubts.back());
      wants_step_ = false;
    }
    return std::nullopt;
  }

 private:
  /// So many steps that the solver gives up on use up the work.
  static constexpr unsigned hard_steps = 8;
  /// The solver counts its work as if it had no more variables than this.
  static constexpr unsigned counted_variables = 50'000;

  bool can_reach(Signal goal, Work work) {
    const sat::Literal literal = encoder_.literal(goal);
    const Work slowdown = static_cast<Work>(solver_.variables()) / counted_variables;
    const Work before = search_.budget_.spent();
    const sat::Answer answer = solver_.solve(literal, solver_.conflicts_for(work / (slowdown + 1)));
    search_.budget_.spend(slowdown * (search_.budget_.spent() - before));
    return answer == sat::Answer::satisfiable;
  }

  void add_copy(const Assignment* doubt) {
    auto& copy =
        copies_.emplace_back(scenario_, GateLogic{&circuit_}, search_.rounds_, search_.budget_);
    power_up(scenario_, copy, [&](Node node) {
      return doubt != nullptr && is_chosen_by_golden(scenario_, node)
                 ? Signal::constant((*doubt)[node - 1])
                 : search_.matched<GateLogic>(node, [](Node source) { return Signal(source); });
    });
    for (const std::vector<Signal>& step : steps_) copy.step(step);
  }

  // A lone clock may as well toggle. With nothing but its flops, data need change only before it
  // rises.
  void add_step() {
    const std::size_t step = steps_.size();
    const std::vector<Scenario::Driver>& drivers = scenario_.drivers;
    const bool has_one_clock = std::ranges::count_if(drivers, &Scenario::Driver::is_clock) == 1;
    std::vector<Signal> bits = steps_.empty() ? std::vector<Signal>(drivers.size()) : steps_.back();
    for (std::size_t d = 0; d < bits.size(); ++d) {
      if (const std::optional<bool> value = search_.fixed(drivers[d], step)) {
        bits[d] = Signal::constant(*value);
      } else if (drivers[d].is_clock && has_one_clock && !drivers[d].reset) {
        bits[d] = bits[d].negated_if(changes_clocks(step));
      } else if (drivers[d].is_clock ? changes_clocks(step) || step == 0
                                     : step % (scenario_.is_simple ? steps_a_cycle : 2) == 0) {
        bits[d] = circuit_.add_input();
      }
    }
    for (Stepper<GateLogic>& copy : copies_) copy.step(bits);
    steps_.push_back(std::move(bits));
  }

  Signal some_probe_wrong() {
    std::vector<Signal> right;
    for (const Scenario::Probe& probe : scenario_.probes) {
      Signal wrong = !Signal();
      for (const Stepper<GateLogic>& copy : copies_)
        wrong = circuit_.both(wrong, copy[probe.wrong].low);
      right.push_back(!wrong);
    }
    Signal goal = !circuit_.all_of(std::move(right));
    for (const Stepper<GateLogic>& copy : copies_) goal = circuit_.both(goal, copy.settled());
    return goal;
  }

  Run found_run() {
    std::vector<bool> values(circuit_.size());
    encoder_.read_model(values);
    const auto value_of = [&](Signal s) {
      return (s.node() != 0 && values[s.node() - 1]) != s.negated();
    };
    Run run{.first_compared = search_.reset_steps_};
    for (Node node = 1; node <= scenario_.sources.size(); ++node) {
      run.start.push_back(
          value_of(search_.matched<GateLogic>(node, [](Node source) { return Signal(source); })));
    }
    for (const std::vector<Signal>& step : steps_) {
      std::ranges::transform(step, std::back_inserter(run.steps.emplace_back()), value_of);
    }
    return run;
  }

  TraceSearch& search_;
  const Scenario& scenario_;
  Circuit circuit_;
  sat::Solver solver_;
  sat::Encoder encoder_;
  std::vector<Stepper<GateLogic>> copies_;
  std::vector<std::vector<Signal>> steps_;
  bool wants_step_ = true;
};

TraceSearch::TraceSearch(const Trial& trial, const Patterns& patterns, Budget& budget)
    : trial_(trial), budget_(budget), scenario_(trial.product), judge_(scenario_, budget) {
  const Product& product = trial.product;
  const bool has_clocks = std::ranges::any_of(scenario_.drivers, &Scenario::Driver::is_clock);
  reset_steps_ =
      product.resets.empty() ? 0 : steps_a_cycle * (has_clocks ? product.question.reset_cycles : 1);
  const std::size_t cycles =
      std::min(most_cycles, most_words / steps_a_cycle / (scenario_.drivers.size() + 1));
  const bool has_time = !scenario_.running.empty() && !scenario_.has_guessed_clock;
  most_steps_ = reset_steps_ + (has_time ? steps_a_cycle * cycles : 1);
  if (scenario_.has_guessed_clock && reset_steps_ > 0) most_steps_ = 0;
  std::set<std::size_t, std::greater<>> rows;
  for (const Point& point : trial.points) {
    if (point.status == Status::refuted) rows.insert(point.counterexample.row);
  }
  for (const std::size_t row : rows) seeds_.push_back(patterns.rows[row]);
}

TraceSearch::~TraceSearch() = default;

std::optional<bool> TraceSearch::fixed(const Scenario::Driver& driver, std::size_t step) const {
  if (step >= reset_steps_) return std::nullopt;
  if (driver.reset || !driver.is_clock) return driver.reset;
  return (step + 1) / 2 % 2 == 1;
}

// In each run some inputs are calm: after the first cycle they seldom leave one value. That lets
// counters run, and treats a reset that was not declared as one.
std::vector<Row> TraceSearch::draw_steps(std::size_t count, const Row* seed) {
  const std::vector<Scenario::Driver>& drivers = scenario_.drivers;
  std::vector<Row> steps(count, Row(drivers.size()));
  const std::size_t data_period = scenario_.is_simple && !random_.one_in(4) ? steps_a_cycle : 2;
  const unsigned rarity = std::max<unsigned>(std::bit_width(count / steps_a_cycle), 2);
  const Word restless = random_.word();
  const Word in_step = random_.word();
  const bool has_one_clock = std::ranges::count_if(drivers, &Scenario::Driver::is_clock) == 1;
  for (std::size_t d = 0; d < drivers.size(); ++d) {
    const Scenario::Driver& driver = drivers[d];
    const Word calm = driver.reset ? ~Word{0} : random_.word() | (random_.word() & ~restless);
    const Word rest = driver.reset ? all_if(!*driver.reset) : random_.word();
    Word word = driver.is_clock ? 0 : random_.word();
    if (seed != nullptr) word = (*seed)[driver.node - 1];
    for (std::size_t step = 0; step < count; ++step) {
      if (const std::optional<bool> value = fixed(driver, step)) {
        word = all_if(*value);
      } else if (seed != nullptr && step <= reset_steps_) {
        if (!driver.is_clock) word = (*seed)[driver.node - 1];
      } else if (driver.is_clock && !driver.reset) {
        if (changes_clocks(step))
          word ^= has_one_clock ? ~Word{0} : random_.word() | (in_step & calm);
      } else if (driver.is_clock ? changes_clocks(step) : step % data_period == 0) {
        const Word wild = step == 0 ? ~Word{0} : ~calm;
        word = rest ^ ((random_.word() & wild) | random_.sparse(rarity));
      }
      steps[step][d] = word;
    }
  }
  budget_.spend(Work{rarity} * count * drivers.size());
  return steps;
}

std::optional<CheckEvidence::Trace> TraceSearch::try_runs(std::size_t count, const Row* seed,
                                                          Work work) {
  const Quota quota(budget_, work);
  const std::vector<Row> steps = draw_steps(count, seed);
  Row drawn(scenario_.sources.size());
  for (Word& word : drawn) word = random_.word();
  const Row& given = seed != nullptr ? *seed : drawn;
  Row start(given.size());
  for (Node node = 1; node <= start.size(); ++node) {
    start[node - 1] = matched<WordLogic>(node, [&](Node source) { return given[source - 1]; });
  }
  Stepper stepper(scenario_, WordLogic(), most_rounds, budget_);
  power_up(scenario_, stepper, [&](Node node) { return start[node - 1]; });
  // The lanes that went wrong first, and those that did so last. What lasts may outlast the
  // differences between GOLDEN's power-up states.
  std::vector<Word> wrong_lanes;
  std::size_t end = 0;
  for (std::size_t step = 0; step < count && (step <= reset_steps_ || !quota.exhausted()); ++step) {
    stepper.step(steps[step]);
    Word wrong = 0;
    for (const Scenario::Probe& probe : scenario_.probes) wrong |= stepper[probe.wrong].low;
    wrong &= stepper.settled();
    if (step < reset_steps_ || wrong == 0) continue;
    wrong_lanes.resize(std::min<std::size_t>(wrong_lanes.size(), most_judged - 1));
    wrong_lanes.push_back(wrong);
    end = step + 1;
  }
  if (stepper.settled() == ~Word{0}) rounds_ = std::max(rounds_, stepper.rounds());
  Word judged = 0;
  for (const Word wrong : wrong_lanes) {
    if ((wrong & ~judged) == 0 || (judged != 0 && quota.exhausted())) continue;
    const int lane = std::countr_zero(wrong & ~judged);
    judged |= Word{1} << lane;
    const auto in_lane = [&](const Row& row) {
      Assignment values;
      for (const Word word : row) values.push_back((word >> lane & 1) != 0);
      return values;
    };
    Run run{.start = in_lane(start), .first_compared = reset_steps_};
    std::ranges::transform(std::span(steps).first(end), std::back_inserter(run.steps), in_lane);
    if (auto trace = judge_(std::move(run))) return trace;
  }
  return std::nullopt;
}

// Each length gets about the same share of the work, and the shortest come first.
std::optional<CheckEvidence::Trace> TraceSearch::simulate(Work work) {
  const Quota quota(budget_, work);
  if (most_steps_ == 0) return std::nullopt;
  for (; !seeds_.empty() && !quota.exhausted(); seeds_.pop_back()) {
    const std::size_t count = std::min(most_steps_, reset_steps_ + 2 * steps_a_cycle);
    if (auto trace = try_runs(count, &seeds_.back(), work)) return trace;
  }
  for (std::size_t cycles = 2; !quota.exhausted(); cycles *= 4) {
    const std::size_t count = std::min(most_steps_, reset_steps_ + steps_a_cycle * cycles);
    const Quota share(budget_, work / lengths);
    do {
      if (auto trace = try_runs(count, nullptr, quota.left())) return trace;
    } while (!share.exhausted());
    if (count == most_steps_) break;
  }
  return std::nullopt;
}

std::optional<CheckEvidence::Trace> TraceSearch::unroll(Work work) {
  if (!unrolling_) unrolling_ = std::make_unique<Unrolling>(*this);
  return unrolling_->run(work);
}

}  // namespace boolmatch::checking
