// Runs a scenario step by step, with x as a third value. It computes 64 runs in a word, or builds
// the circuit of all runs.
//
// In the first round of a step, each flop whose clock the inputs have raised takes its data from
// before. In each later one, the registers that are forced, or whose clock the last round has
// raised, take their data as it is then.
#pragma once

#include "circuits/check/scenario.hpp"

namespace boolmatch::checking {

struct WordLogic {
  using Bit = Word;

  static Bit constant(bool value) { return all_if(value); }
  static Bit negated(Bit a) { return ~a; }
  static Bit both(Bit a, Bit b) { return a & b; }
  static Bit choose(Bit condition, Bit then, Bit otherwise) {
    return (condition & then) | (~condition & otherwise);
  }
  static constexpr Work gate_work = 10;
};

struct GateLogic {
  using Bit = Signal;

  static Bit constant(bool value) { return Signal::constant(value); }
  static Bit negated(Bit a) { return !a; }
  Bit both(Bit a, Bit b) const { return circuit->both(a, b); }
  Bit choose(Bit condition, Bit then, Bit otherwise) const {
    return circuit->choose(condition, then, otherwise);
  }
  static constexpr Work gate_work = 30;

  Circuit* circuit;
};

template <class Logic>
class Stepper {
 public:
  using Bit = typename Logic::Bit;
  /// It is surely 1 where `low` is, and may be where `high` is.
  struct Value {
    Bit low = Logic::constant(false);
    Bit high = Logic::constant(true);

    bool operator==(const Value&) const = default;
  };

  /// A step that has not settled after `most_rounds` later rounds spoils its run.
  Stepper(const Scenario& scenario, Logic logic, unsigned most_rounds, Budget& budget)
      : scenario_(scenario),
        logic_(logic),
        most_rounds_(most_rounds),
        budget_(budget),
        nodes_(scenario.graph.size()),
        changed_(nodes_.size(), 1),
        clocks_(scenario.running.size()),
        taken_(clocks_.size()) {
    set(0, Logic::constant(false));
  }

  /// For the power-up state and REVISED's x, before the first step. What is never set is x.
  void set(Node source, Bit bit) { set(source, Value{bit, bit}); }
  void forget(Node source) { set(source, Value()); }
  /// Takes a bit for each driver.
  void step(std::span<const Bit> bits) {
    for (std::size_t r = 0; r < taken_.size(); ++r) taken_[r] = data_of(running(r));
    for (std::size_t d = 0; d < bits.size(); ++d) set(scenario_.drivers[d].node, bits[d]);
    evaluate();
    for (std::size_t r = 0; r < taken_.size(); ++r) {
      taken_[r] = choose(rose(r), taken_[r], (*this)[running(r).state]);
    }
    take();
    for (unsigned round = 0; find_later_round(); ++round) {
      if (round == most_rounds_) return spoil();
      take();
      rounds_ = std::max(rounds_, round + 1);
    }
    has_begun_ = true;
  }

  Value operator[](Signal signal) const {
    return signal.negated() ? negated(nodes_[signal.node()]) : nodes_[signal.node()];
  }
  /// Where every step has settled.
  Bit settled() const { return settled_; }
  /// The most later rounds that a step has taken.
  unsigned rounds() const { return rounds_; }

 private:
  const Register& running(std::size_t r) const { return scenario_.registers[scenario_.running[r]]; }

  Bit either(Bit a, Bit b) const {
    return Logic::negated(logic_.both(Logic::negated(a), Logic::negated(b)));
  }
  static Value negated(Value a) { return {Logic::negated(a.high), Logic::negated(a.low)}; }
  Value both(Value a, Value b) const {
    const Bit low = logic_.both(a.low, b.low);
    return {low, a.low == a.high && b.low == b.high ? low : logic_.both(a.high, b.high)};
  }
  Value choose(Value condition, Value then, Value otherwise) const {
    const auto by = [&](Bit bit) {
      return Value{logic_.choose(bit, then.low, otherwise.low),
                   logic_.choose(bit, then.high, otherwise.high)};
    };
    const Value one = by(condition.low);
    if (condition.low == condition.high) return one;
    const Value other = by(condition.high);
    return {logic_.both(one.low, other.low), either(one.high, other.high)};
  }
  Value blurred(Signal signal, Signal unknown) const {
    const Value value = (*this)[signal];
    const Bit is_x = (*this)[unknown].high;
    return {logic_.both(value.low, Logic::negated(is_x)), either(value.high, is_x)};
  }
  Value data_of(const Register& one) const { return blurred(one.next, one.unknown.next); }

  void set(Node source, Value value) {
    if (std::exchange(nodes_[source], value) == value) return;
    changed_[source] = 1;
    is_stale_ = true;
  }

  void evaluate() {
    if (!std::exchange(is_stale_, false)) return;
    const Circuit& graph = scenario_.graph;
    Work gates = 0;
    for (auto node = static_cast<Node>(graph.inputs().size() + 1); node < graph.size(); ++node) {
      const auto [left, right] = graph.gate(node);
      if ((changed_[left.node()] | changed_[right.node()]) == 0) continue;
      const Value value = both((*this)[left], (*this)[right]);
      changed_[node] = std::exchange(nodes_[node], value) == value ? 0 : 1;
      ++gates;
    }
    std::ranges::fill(changed_, 0);
    budget_.spend(graph.size() + Logic::gate_work * (gates + 4 * taken_.size()));
  }

  /// Since the last call. No edge comes at the first step.
  Value rose(std::size_t r) {
    const Value now = blurred(running(r).clock, running(r).unknown.clock);
    const Value before = std::exchange(clocks_[r], now);
    const Bit low = Logic::constant(false);
    return has_begun_ ? both(negated(before), now) : Value{low, low};
  }

  /// A plain set or reset has no need of the logic behind the data.
  Value forced_data_of(const Register& one, Value force) const {
    const Node node = one.next.node();
    if (force.low != force.high || !scenario_.graph.is_gate(node) ||
        std::max(one.unknown.next, one.unknown.force) != Signal()) {
      return data_of(one);
    }
    const auto [left, right] = scenario_.graph.gate(node);
    const Bit bit = Logic::constant(one.next.negated());
    return left == !one.force || right == !one.force ? Value{bit, bit} : data_of(one);
  }

  /// Whether it changes a register.
  bool find_later_round() {
    bool changes = false;
    for (std::size_t r = 0; r < taken_.size(); ++r) {
      const Register& one = running(r);
      const Value force = blurred(one.force, one.unknown.force);
      const Value state = (*this)[one.state];
      taken_[r] = choose(force, forced_data_of(one, force), choose(rose(r), data_of(one), state));
      changes |= taken_[r] != state;
    }
    return changes;
  }

  void take() {
    for (std::size_t r = 0; r < taken_.size(); ++r) set(running(r).state.node(), taken_[r]);
    evaluate();
  }

  void spoil() {
    for (std::size_t r = 0; r < taken_.size(); ++r) {
      const Value state = (*this)[running(r).state];
      for (const auto rail : {&Value::low, &Value::high}) {
        const Bit next = taken_[r].*rail;
        if (next == state.*rail) continue;
        settled_ = logic_.both(settled_, logic_.choose(state.*rail, next, Logic::negated(next)));
      }
    }
    has_begun_ = true;
  }

  const Scenario& scenario_;
  Logic logic_;
  unsigned most_rounds_;
  Budget& budget_;
  std::vector<Value> nodes_;
  std::vector<std::uint8_t> changed_;
  /// For each running register.
  std::vector<Value> clocks_;
  std::vector<Value> taken_;
  Bit settled_ = Logic::constant(true);
  unsigned rounds_ = 0;
  bool is_stale_ = true;
  bool has_begun_ = false;
};

}  // namespace boolmatch::checking
