// The two designs as a trace sees them: what it drives, what it compares, and which inputs are
// clocks. Clock gates stay as they were built.
#pragma once

#include "circuits/check/product.hpp"

namespace boolmatch::checking {

struct Scenario {
  /// An output, or the input of a box whose partner is certain.
  struct Probe {
    bool at_output = true;
    std::size_t index = 0;
    std::size_t partner = 0;
    /// For each design. A value is 0 where it floats.
    std::array<Signal, 2> value{};
    std::array<Signal, 2> floating{};
    /// Where GOLDEN has an x; and where it has none, and the two differ.
    Signal unknown{};
    Signal wrong{};
  };
  /// A port, the implicit clock, or the output of a box whose partner is certain.
  struct Driver {
    Node node = 0;
    bool is_clock = false;
    /// Its value in the reset, if it is one.
    std::optional<bool> reset{};
  };

  explicit Scenario(const Product& of);

  const Product& product;
  /// It has the product's inputs. One that is neither driven, nor an x of REVISED, nor a state is
  /// always x: a trace never chooses the value of a cut.
  Circuit graph;
  /// For each of those inputs, the one that it follows: itself, or the pin of REVISED's box.
  std::vector<Signal> sources;
  /// As in the product, over this graph. Those that are not `running` read nothing.
  std::vector<Register> registers;
  std::vector<std::size_t> running;
  std::vector<Probe> probes;
  std::vector<Driver> drivers;
  /// All clocks are one edge of one input, and no register is a latch.
  bool is_simple = true;
  /// An implicit clock stands beside others, so only a guess could say when it ticks.
  bool has_guessed_clock = false;

 private:
  void add_logic();
};

}  // namespace boolmatch::checking
