// The public circuit and wiring, and values after a move.
#include "boolmatch/circuit.hpp"

#include <gtest/gtest.h>

#include <random>

#include "base/core/patterns.hpp"
#include "boolmatch/wiring.hpp"

namespace boolmatch {
namespace {

TEST(Circuit, MakesEachGateOnce) {
  Circuit circuit;
  std::vector<Signal> inputs(40);
  for (Signal& input : inputs) input = circuit.add_input();
  for (int round = 0; round < 2; ++round) {
    for (const Signal a : inputs) {
      for (const Signal b : inputs) EXPECT_EQ(circuit.both(a, b), circuit.both(b, a));
    }
  }
  EXPECT_EQ(circuit.gates(), 40U * 39 / 2);
  EXPECT_EQ(circuit.both(inputs[0], !inputs[0]), Signal::constant(false));
  EXPECT_THROW(circuit.both(inputs[0], Signal(circuit.size())), std::invalid_argument);
}

TEST(Circuit, SimulatesAnyNumberOfWordsWithLatchesLast) {
  Circuit circuit;
  const Signal state = circuit.add_latch("q");
  const Signal a = circuit.add_input("a");
  const Signal b = circuit.add_input();
  circuit.set_next_state(0, circuit.differ(a, state));
  circuit.add_output(circuit.choose(a, b, !state));
  EXPECT_EQ(circuit.source_names(), (std::vector<std::string>{"a", "x1", "q"}));
  EXPECT_EQ(circuit.sink_names(), (std::vector<std::string>{"f", "q"}));
  std::mt19937_64 random(1);
  for (const std::size_t words : {1, 7, 8, 77}) {
    std::vector<std::uint64_t> x(3 * words);
    std::ranges::generate(x, std::ref(random));
    const std::vector<std::uint64_t> y = circuit.simulate(x, words);
    for (std::size_t w = 0; w < words; ++w) {
      EXPECT_EQ(y[w], (x[w] & x[words + w]) | (~x[w] & ~x[2 * words + w]));
      EXPECT_EQ(y[words + w], x[w] ^ x[2 * words + w]);
    }
  }
}

TEST(Circuit, ComputesTheTablesThatItWasMadeFrom) {
  std::mt19937_64 random(1);
  for (unsigned inputs = 0; inputs <= 12; ++inputs) {
    std::vector<TruthTable> tables(3, TruthTable(inputs));
    for (std::size_t x = 0; x < tables[0].size(); ++x) {
      tables[0].set(x, random() % 2 == 0);
      tables[1].set(x, random() % 16 == 0);
    }
    EXPECT_EQ(Circuit(Function(tables)).function(), Function(tables));
  }
}

TEST(Wiring, TiesInputsAndLeavesOutputsOpen) {
  Wiring wiring;
  wiring.in = {Connection::to(0, true), Connection::constant(true), Connection::to(1)};
  wiring.out = {Connection::to(0), Connection::open()};
  EXPECT_EQ(wiring.apply(TruthTable(3, 0xca), 2), Function({TruthTable(2, 0xd), TruthTable(2, 0)}));
  EXPECT_EQ(wiring.inverters(), 1U);
  EXPECT_FALSE(wiring.complete());
  EXPECT_EQ(testing::PrintToString(wiring), "y0 <- !x0, y1 <- 1, y2 <- x1, g0 <- f0, g1 <- open");
}

TEST(TruthTable, IsStillATableAfterAMove) {
  for (const unsigned inputs : {3, 9}) {
    std::vector<TruthTable> tables(3, ~TruthTable(inputs));
    const TruthTable made = std::move(tables[0]);
    tables[2] = std::move(tables[1]);
    EXPECT_EQ(made, tables[2]);
    for (const TruthTable& table : tables) {
      EXPECT_EQ(table.words().size(), word_count(table.inputs()));
      EXPECT_EQ(table.count_ones() + (~table).count_ones(), table.size());
    }
  }
  EXPECT_EQ(TruthTable(3, 0xca).cofactor(2, true), TruthTable::variable(3, 1));
}

TEST(Patterns, GiveTheTextOfEachStar) {
  using Stars = std::vector<std::string_view>;
  EXPECT_EQ(match_pattern("a*_*[?]", "abc_d_e[3]"), (Stars{"bc", "d_e"}));
  EXPECT_EQ(match_pattern("*", ""), Stars{""});
  EXPECT_EQ(match_pattern("a[0]", "a[0]"), Stars{});
  EXPECT_FALSE(match_pattern("a*b", "abc"));
  EXPECT_FALSE(match_pattern("a?", "a"));
}

}  // namespace
}  // namespace boolmatch
