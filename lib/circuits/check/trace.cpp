#include "circuits/check/trace.hpp"

#include <bit>

#include "circuits/prove/prover.hpp"

namespace boolmatch::checking {
namespace {

/// Of each design, the nearest to the difference. A viewer has no room for more.
constexpr std::size_t most_recorded_registers = 256;
/// The first lanes have the run's own power-up state, all 0 and all 1, and then the latest doubts.
constexpr std::size_t first_doubt_lane = 3;
constexpr std::size_t doubt_lanes = 32;
/// For the proof of a run, and more for each node in each step. The first is seldom asked for in
/// vain, and each later one gets half as much.
constexpr Work judging_work = 1'000 * megasteps;
constexpr Work judging_work_a_step = 40;
constexpr unsigned most_halvings = 4;

using Probe = Scenario::Probe;

template <class Logic>
void drive(Stepper<Logic>& stepper, const Assignment& values) {
  std::vector<typename Logic::Bit> bits(values.size());
  std::ranges::transform(values, bits.begin(), Logic::constant);
  stepper.step(bits);
}

/// In the first lane.
char level_of(const Stepper<WordLogic>& stepper, Signal value, Signal floating = {}) {
  if ((stepper[floating].high & 1) != 0) return (stepper[floating].low & 1) != 0 ? 'z' : 'x';
  return (stepper[value].low & 1) != 0 ? '1' : (stepper[value].high & 1) != 0 ? 'x' : '0';
}

char level_of(const Stepper<WordLogic>& stepper, const Probe& probe, std::size_t side) {
  if (side == golden && (stepper[probe.unknown].high & 1) != 0) return 'x';
  return level_of(stepper, probe.value[side], probe.floating[side]);
}

void drop_idle_steps(Run& run) {
  std::vector<Assignment> steps;
  const std::size_t first_compared = run.first_compared;
  for (std::size_t at = 0; at < run.steps.size(); ++at) {
    if (at == first_compared) run.first_compared = steps.size();
    if (at == 0 || at == first_compared || run.steps[at] != steps.back())
      steps.push_back(std::move(run.steps[at]));
  }
  run.steps = std::move(steps);
}

}  // namespace

bool is_chosen_by_golden(const Scenario& scenario, Node source) {
  const std::optional<std::size_t> at = scenario.product.register_at(source);
  return at && scenario.product.is_golden(*at) &&
         scenario.registers[*at].initial == Circuit::Initial::unknown;
}

std::optional<CheckEvidence::Trace> TraceJudge::operator()(Run run) {
  drop_idle_steps(run);
  const std::optional<Ending> ending = cut_short(run);
  if (!ending) return std::nullopt;
  // What cannot reach the difference stays 0, so that the reader need not look at it.
  std::vector<bool> matters(scenario_.graph.size());
  for (const Node node :
       sequential_cone(scenario_.graph, scenario_.registers, {ending->probe->wrong}))
    matters[node] = true;
  Run plain = run;
  for (std::size_t d = 0; d < scenario_.drivers.size(); ++d) {
    const Scenario::Driver& driver = scenario_.drivers[d];
    if (matters[driver.node] || driver.is_clock || driver.reset) continue;
    for (Assignment& step : plain.steps) step[d] = false;
  }
  drop_idle_steps(plain);
  // Other registers may no longer settle.
  const std::optional<Ending> plain_ending = cut_short(plain);
  if (plain_ending) run = std::move(plain);
  const Ending last = plain_ending.value_or(*ending);
  if (!holds_from_all(run, last)) return std::nullopt;
  return recorded(run, last);
}

// Each lane has another power-up state of GOLDEN.
std::optional<TraceJudge::Ending> TraceJudge::cut_short(Run& run) {
  Row start(run.start.size());
  Stepper stepper(scenario_, WordLogic(), most_rounds, budget_);
  power_up(scenario_, stepper, [&](Node node) {
    Word& word = start[node - 1] = all_if(run.start[node - 1]);
    if (!is_chosen_by_golden(scenario_, node)) return word;
    word = (word & 1) | 4 | random_.word() << first_doubt_lane;
    for (std::size_t k = 0; k < std::min(doubts.size(), doubt_lanes); ++k) {
      const Word lane = Word{1} << (first_doubt_lane + k);
      word = (word & ~lane) | (all_if(doubts[doubts.size() - 1 - k][node - 1]) & lane);
    }
    return word;
  });
  Word spoilers = 0;
  for (std::size_t at = 0; at < run.steps.size(); ++at) {
    drive(stepper, run.steps[at]);
    for (const Probe& probe : scenario_.probes) {
      const Word wrong = stepper[probe.wrong].low & stepper.settled();
      if (at < run.first_compared || (wrong & 1) == 0) continue;
      spoilers = ~wrong;
      const char level = level_of(stepper, probe, golden);
      if (spoilers != 0 || level == 'x') continue;
      run.steps.resize(at + 1);
      return Ending{&probe, {level, level_of(stepper, probe, revised)}, stepper.rounds()};
    }
  }
  if (spoilers == 0) return std::nullopt;
  Assignment& doubt = doubts.emplace_back();
  for (const Word word : start) doubt.push_back((word >> std::countr_zero(spoilers) & 1) != 0);
  return std::nullopt;
}

bool TraceJudge::holds_from_all(const Run& run, const Ending& ending) {
  const Work work = judging_work + judging_work_a_step * run.steps.size() * scenario_.graph.size();
  const Quota quota(budget_, work >> std::min(proofs_++, most_halvings));
  prove::Miter miter{.circuit = with_inputs(run.start.size()), .all_or_nothing = true};
  Stepper stepper(scenario_, GateLogic{&miter.circuit}, ending.rounds, budget_);
  power_up(scenario_, stepper, [&](Node node) {
    return is_chosen_by_golden(scenario_, node) ? Signal(node)
                                                : Signal::constant(run.start[node - 1]);
  });
  for (const Assignment& step : run.steps) {
    if (quota.exhausted()) return false;
    drive(stepper, step);
  }
  const Probe& probe = *ending.probe;
  const char level = ending.values[golden];
  for (const Signal surely : {probe.wrong, probe.value[golden].negated_if(level != '1'),
                              probe.floating[golden].negated_if(level != 'z')}) {
    miter.claims.push_back({stepper[surely].low, !Signal()});
  }
  miter.claims.push_back({stepper.settled(), !Signal()});
  prove::Prover prover(std::move(miter), budget_);
  prover.run(quota.left());
  using enum prove::Claim::Status;
  const auto failed = std::ranges::find(prover.claims(), refuted, &prove::Claim::status);
  if (failed != prover.claims().end()) doubts.push_back(failed->counterexample);
  return failed == prover.claims().end() && prover.decided();
}

CheckEvidence::Trace TraceJudge::recorded(const Run& run, const Ending& ending) const {
  const Product& product = scenario_.product;
  const Probe& probe = *ending.probe;
  CheckEvidence::Trace trace{.first_compared = run.first_compared,
                             .rounds = ending.rounds,
                             .at_output = probe.at_output,
                             .index = probe.index,
                             .partner = probe.partner,
                             .values = ending.values,
                             .steps = run.steps.size()};
  std::vector<Signal> wrongs;
  wrongs.reserve(scenario_.probes.size());
  for (const Probe& one : scenario_.probes) wrongs.push_back(one.wrong);
  std::vector<bool> is_recorded(scenario_.sources.size() + 1, true);
  for (const Register& one : scenario_.registers) is_recorded[one.state.node()] = false;
  const std::vector<Node> read = sequential_cone(scenario_.graph, scenario_.registers, wrongs);
  for (const Node node : read) {
    const std::optional<std::size_t> at = product.register_at(node);
    if (at && scenario_.registers[*at].kind == Kind::box_pin) is_recorded[node] = true;
  }
  std::array<std::size_t, 2> counts{};
  for (const Node node : sequential_cone(scenario_.graph, scenario_.registers, {probe.wrong})) {
    const std::optional<std::size_t> at = product.register_at(node);
    if (at && ++counts[product.is_golden(*at) ? golden : revised] <= most_recorded_registers)
      is_recorded[node] = true;
  }
  // What is found is told in full, even past a limit.
  Budget unlimited;
  Stepper stepper(scenario_, WordLogic(), most_rounds, unlimited);
  power_up(scenario_, stepper, [&](Node node) { return all_if(run.start[node - 1]); });
  for (Node node = 1; node <= scenario_.sources.size(); ++node) {
    if (is_chosen_by_golden(scenario_, node)) stepper.forget(node);
  }
  const auto level_at = [&](Signal source) {
    return level_of(stepper, source.node() == 0 ? source : scenario_.sources[source.node() - 1]);
  };
  for (std::size_t at = product.first(revised); at < product.end(revised); ++at) {
    const Register& one = scenario_.registers[at];
    trace.power_up.push_back(one.initial == Circuit::Initial::one || level_at(one.state) == '1');
    trace.is_running.push_back(one.kind == Kind::storage && level_at(one.state) != 'x');
  }
  trace.outputs.resize(product.outputs.size());
  for (const OutputPair& pair : product.outputs) trace.partners.push_back(pair.partner);
  for (const Assignment& step : run.steps) {
    drive(stepper, step);
    for (const std::size_t side : {golden, revised}) {
      trace.sources[side].resize(product.sources[side].size());
      for (std::size_t i = 0; i < trace.sources[side].size(); ++i) {
        const Signal source = product.sources[side][i];
        if (is_recorded[source.node()]) trace.sources[side][i] += level_at(source);
        if (side == revised && &step == run.steps.data())
          trace.settled.push_back(level_at(source) == '1');
      }
      if (!probe.at_output) trace.box_pin[side] += level_of(stepper, probe, side);
      for (std::size_t j = 0; j < trace.outputs.size(); ++j)
        trace.outputs[j][side] += level_of(stepper, scenario_.probes[j], side);
    }
    if (level_at(product.implicit_clock) != 'x')
      trace.implicit_clock += level_at(product.implicit_clock);
  }
  (probe.at_output ? trace.outputs[probe.index] : trace.box_pin)[golden].back() =
      ending.values[golden];
  return trace;
}

}  // namespace boolmatch::checking
