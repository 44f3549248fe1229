#include "circuits/match/analysis/justify.hpp"

namespace boolmatch::wide {
namespace {

/// Works from a wanted value back to the inputs.
class Backtrace {
 public:
  Backtrace(const Circuit& circuit, Rng& random)
      : circuit_(circuit), random_(random), holds_(2 * std::size_t{circuit.size()}) {}

  /// Returns the steps that it took.
  std::size_t attempt(Signal target) {
    // This also bounds the depth of the recursion.
    constexpr std::size_t most_steps = 1000;
    steps_left_ = most_steps;
    justify(target);
    return 1 + most_steps - steps_left_;
  }
  bool holds(Signal signal) const { return holds_[signal.code()] != 0; }

 private:
  /// Changes nothing if it fails.
  bool justify(Signal wanted) {
    if (holds(wanted) || holds(!wanted) || steps_left_ == 0) return holds(wanted);
    --steps_left_;
    const std::size_t before = trail_.size();
    if (circuit_.is_gate(wanted.node())) {
      auto [first, second] = circuit_.gate(wanted.node());
      if (holds(!second) || (!holds(!first) && random_.coin())) std::swap(first, second);
      if (wanted.negated() ? !justify(!first) && !justify(!second)
                           : !justify(first) || !justify(second)) {
        for (; trail_.size() > before; trail_.pop_back()) holds_[trail_.back().code()] = 0;
        return false;
      }
    }
    holds_[wanted.code()] = 1;
    trail_.push_back(wanted);
    return true;
  }

  const Circuit& circuit_;
  Rng& random_;
  std::vector<std::uint8_t> holds_;
  std::vector<Signal> trail_;
  std::size_t steps_left_ = 0;
};

}  // namespace

Assignment justify(const Circuit& circuit, std::span<const Signal> targets, std::size_t steps,
                   Rng& random, Worker& worker) {
  worker.spend(20 * steps + 5 * circuit.inputs().size() + circuit.size() / 8);
  Backtrace backtrace(circuit, random);
  for (std::size_t taken = 0, tries = 0; taken < steps && 4 * tries < targets.size(); ++tries)
    taken += backtrace.attempt(targets[random.below(targets.size())]);
  Assignment point(circuit.inputs().size());
  for (std::size_t i = 0; i < point.size(); ++i) {
    point[i] =
        backtrace.holds(input_signal(i)) || (!backtrace.holds(!input_signal(i)) && random.coin());
  }
  return point;
}

}  // namespace boolmatch::wide
