// The two designs as an invariant sees them. In a round, any of the distinct clocks may tick, and a
// register takes its data if it is forced or its clock ticks. Every real step is a series of such
// rounds.
#pragma once

#include "circuits/check/trial.hpp"

namespace boolmatch::checking {

using Equality = std::array<Signal, 2>;

/// Which rounds are meant.
struct Rounds {
  bool in_reset = false;
  /// Those in which this clock ticks.
  std::optional<std::size_t> tick{};
  /// Those in which nothing can change count too. No invariant needs them.
  bool may_idle = false;
};

class Machine {
 public:
  /// The trial may be that of another question about the same designs. For `retiming`, all counts
  /// as left over, and has copies on the data of its flops.
  Machine(const Product& of, const Trial& trial, bool retiming, Budget& budget);

  std::size_t sources() const { return graph.inputs().size(); }
  Signal tick(std::size_t clock) const { return input_signal(sources() - clocks.size() + clock); }
  bool is_state(Node node) const { return node <= sources() && next[node].has_value(); }

  /// For each input of the graph, a random word. Most ticks are 1, and most resets idle.
  Row random_inputs();
  /// The values of all nodes, with the states of `row` and other inputs drawn anew.
  Row observe(const Row& row);
  /// The inputs of the graph after a random round from the states of `row`.
  Row advance(const Row& row, Rounds rounds);
  /// The same after a round for each clock, or for the first few.
  Row after_cycle(Row row, bool in_reset);
  /// A random power-up state of REVISED, and GOLDEN's as `power_up` has it.
  Row random_start();

  const Product& product;
  /// It has the product's inputs, and then a tick for each clock.
  Circuit graph;
  /// The live registers but for boxes and loops, whose states count as inputs.
  std::vector<std::size_t> registers;
  /// For each node up to the last input, what it is after the round, if it is such a register.
  std::vector<std::optional<Signal>> next;
  /// The same at power-up, as a function of REVISED's states.
  std::vector<std::optional<Signal>> power_up;
  /// For each register of GOLDEN, its partner or the constant that it takes in place of an x.
  Relation partners;
  /// For each register of the product, its clock's number.
  std::vector<std::size_t> ticks;
  std::vector<Signal> clocks;
  /// Some register is forced.
  Signal forced;
  /// Flops that share a tick have equal clocks, and the cuts of loops agree, even in the reset.
  std::vector<Equality> premises;
  /// The outputs agree, and the inputs of boxes.
  std::vector<Equality> goals;
  /// What an invariant may speak of, in order.
  std::vector<Node> signals;
  /// For each node: whether it bears on what the trial has left over; and whether it is a register
  /// whose points the trial has proved.
  std::vector<bool> is_left_over;
  std::vector<bool> is_paired;
  /// For each node: the designs whose states it reads, as bits, and `reads_input`.
  std::vector<std::uint8_t> reads;
  static constexpr std::uint8_t reads_input = 4;

 private:
  void find_clocks(const Trial& trial);
  void add_goals(std::span<const OutputPair> outputs, std::span<const Register> logic);
  void mark_left_over(const Trial& trial, std::span<const OutputPair> outputs,
                      std::span<const Register> logic);
  void add_earlier_stages(std::span<const Register> logic);
  void add_decoders();
  void add_rounds(std::span<const Register> logic);

  Budget& budget_;
  Rng random_{0};
  unsigned turn_ = 0;
};

}  // namespace boolmatch::checking
