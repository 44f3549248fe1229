// Turns a run that went wrong from one power-up state of GOLDEN into a trace, if it does so from
// all.
#pragma once

#include "circuits/check/patterns.hpp"
#include "circuits/check/stepper.hpp"

namespace boolmatch::checking {

/// Ripple counters and chains of latches need one each.
inline constexpr unsigned most_rounds = 128;

struct Run {
  /// For each input of the scenario's graph. Those of the states and of REVISED's x count.
  Assignment start{};
  /// A value for each driver.
  std::vector<Assignment> steps{};
  /// The steps before this one are the reset.
  std::size_t first_compared = 0;
};

/// Whether a source holds a part of GOLDEN's power-up state that is not known.
bool is_chosen_by_golden(const Scenario& scenario, Node source);

/// Sets the power-up state and REVISED's x. `bit_of` gives those that are not known.
template <class Logic, class BitOf>
void power_up(const Scenario& scenario, Stepper<Logic>& stepper, const BitOf& bit_of) {
  for (Node node = 1; node <= scenario.product.input_names.size(); ++node) {
    if (scenario.product.is_x(node)) stepper.set(node, bit_of(node));
  }
  for (const std::size_t at : scenario.running) {
    const Register& one = scenario.registers[at];
    const bool is_known = one.initial != Circuit::Initial::unknown;
    const auto bit =
        is_known ? Logic::constant(one.initial == Circuit::Initial::one) : bit_of(one.state.node());
    stepper.set(one.state.node(), bit);
  }
}

class TraceJudge {
 public:
  TraceJudge(const Scenario& scenario, Budget& budget) : scenario_(scenario), budget_(budget) {}

  /// The shortest start of the run that is proved to be a trace.
  std::optional<CheckEvidence::Trace> operator()(Run run);

  /// Power-up states of GOLDEN that have spoiled a run, as `Run::start` has them.
  std::vector<Assignment> doubts;

 private:
  struct Ending {
    const Scenario::Probe* probe;
    std::array<char, 2> values;
    unsigned rounds;
  };

  std::optional<Ending> cut_short(Run& run);
  bool holds_from_all(const Run& run, const Ending& ending);
  CheckEvidence::Trace recorded(const Run& run, const Ending& ending) const;

  const Scenario& scenario_;
  Budget& budget_;
  Rng random_{0};
  unsigned proofs_ = 0;
};

}  // namespace boolmatch::checking
