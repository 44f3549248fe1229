// Partial and tied matches, and the methods that serve them.
#include <algorithm>

#include "blocks.hpp"
#include "circuits/match/analysis/justify.hpp"
#include "circuits/match/matcher.hpp"
#include "circuits/match/structural/overlay.hpp"
#include "circuits/match/ties/annealing.hpp"

namespace boolmatch {
namespace wide {
Method touch_up;
}
namespace {

using namespace blocks;

Circuit rotator(unsigned stages) {
  Circuit circuit;
  Bus data = add_bus(circuit, "d", std::size_t{1} << stages);
  std::size_t distance = 1;
  for (const Signal select : add_bus(circuit, "s", stages)) {
    const Bus before = data;
    for (std::size_t i = 0; i < data.size(); ++i)
      data[i] = circuit.choose(select, before[(i + distance) % data.size()], before[i]);
    distance *= 2;
  }
  for (const Signal bit : data) circuit.add_output(bit);
  return circuit;
}

/// Tags against one key. The mode pins force hits, and mask each half of the key.
Circuit comparators(bool with_modes) {
  constexpr std::size_t width = 24;
  Circuit circuit;
  const Bus mode = with_modes ? add_bus(circuit, "mode", 3) : Bus(3);
  const Bus key = add_bus(circuit, "key", width);
  for (const Signal valid : add_bus(circuit, "valid", 4)) {
    Bus equal;
    for (std::size_t i = 0; i < width; ++i) {
      const Signal same = !circuit.differ(key[i], circuit.add_input());
      equal.push_back(circuit.either(same, mode[1 + 2 * i / width]));
    }
    circuit.add_output(circuit.both(valid, circuit.either(mode[0], circuit.all_of(equal))));
  }
  return circuit;
}

/// A problem with all that a single method needs.
struct Bench {
  Bench(Circuit of_f, Circuit of_g, CircuitMatchOptions with)
      : f(std::move(of_f)), g(std::move(of_g)), options(std::move(with)) {}

  Circuit f;
  Circuit g;
  CircuitMatchOptions options;
  wide::Problem problem{f, g, options};
  wide::Worker worker{problem, options};
  wide::Matcher matcher{problem, worker};
  wide::Judge& judge = matcher.judge;
};

constexpr Work ample = 2'000 * megasteps;

TEST(NearMatch, DescribesWhatAPartialWiringLeavesOver) {
  const CircuitMatchResult result = checked(adder(10), faulty(adder(10), 10, 3), {.partial = true});
  EXPECT_EQ(result.verdict, Verdict::different);
  EXPECT_TRUE(result.optimal);
  ASSERT_EQ(result.leftovers.size(), 1U);
  EXPECT_EQ(result.leftovers[0].output, 10U);
  EXPECT_EQ(result.leftovers[0].nearest, Connection::to(10));
  EXPECT_NEAR(result.leftovers[0].rate, 0.125, 0.04);
  EXPECT_EQ(result.leftovers[0].input.size(), 20U);
}

TEST(NearMatch, GivesNoFailingInputThatNeedsASpareInputAtOne) {
  Circuit f;
  Circuit g;
  const Bus x = add_bus(f, "x", 3);
  const Bus y = add_bus(g, "y", 2);
  f.add_output(x[0]);
  g.add_output(y[0]);
  f.add_output(f.either(x[1], f.both(x[0], x[2])));
  g.add_output(y[1]);
  const CircuitMatchOptions options{.locked_inputs = locks_in_order(3), .partial = true};
  const CircuitMatchResult result = checked(f, g, options);
  ASSERT_EQ(result.leftovers.size(), 1U);
  EXPECT_EQ(result.leftovers[0].nearest, Connection::to(1));
  EXPECT_NEAR(result.leftovers[0].rate, 0.125, 0.04);
  EXPECT_TRUE(result.leftovers[0].input.empty());
  EXPECT_EQ(result.reason->kind, "search");
}

TEST(NearMatch, MarksInputsThatNoMatchedOutputReads) {
  Circuit f = adder(2);
  Circuit g = adder(2);
  const Bus x = add_bus(f, "x", 2);
  const Bus y = add_bus(g, "y", 3);
  f.add_output(f.both(x[0], x[1]));
  g.add_output(g.all_of(y));
  EXPECT_EQ(checked(f, g, {.partial = true}).free_inputs, (std::vector<std::size_t>{4, 5}));
}

TEST(NearMatch, ProvesTheOptimumOfNarrowCircuitsByTheirTables) {
  const Circuit f = adder(5);
  const CircuitMatchResult result = checked(f, disguised(faulty(faulty(f, 4, 10), 5, 9)),
                                            {.partial = true, .most_work = 50'000'000});
  EXPECT_TRUE(result.optimal);
  EXPECT_EQ(result.leftovers.size(), 2U);
}

TEST(NearMatch, StrapsAWiderAdderAndModePins) {
  Rng rng(3);
  const Circuit g = disguised(adder(8));
  EXPECT_EQ(checked(adder(10), g, {.tie = true}).verdict, Verdict::equivalent);
  EXPECT_EQ(checked(circuit_fuzz::with_mode_pins(adder(8), 3, rng), g, {.tie = true}).verdict,
            Verdict::equivalent);
  EXPECT_EQ(checked(adder(1), adder(2), {.tie = true}).verdict, Verdict::different);
}

TEST(NearMatch, TiesAnInputToALockedOneThatGIgnores) {
  Circuit f;
  Circuit g;
  const Bus x = add_bus(f, "x", 3);
  const Bus y = add_bus(g, "y", 3);
  f.add_output(f.either(f.differ(x[0], x[1]), x[2]));
  g.add_output(y[1]);
  const CircuitMatchResult result = checked(f, g, {.locked_inputs = {{0, 0}}, .tie = true});
  ASSERT_EQ(result.verdict, Verdict::equivalent);
  EXPECT_EQ(result.wiring->in[1], Connection::to(0));
}

TEST(NearMatch, LocatesAFaultWhereAllOutputsLookAlike) {
  const Circuit g = disguised(faulty(rotator(7), 5, 2));
  EXPECT_EQ(checked(rotator(7), g, {.partial = true, .most_work = ample}).leftovers.size(), 1U);
}

TEST(NearMatch, DoesNotSettleForAPartWhileAFullMatchIsPossible) {
  // The wire is matched at once. The wide gate's phases take more than a second's work.
  constexpr std::size_t width = 700;
  Circuit f;
  const Bus x = add_bus(f, "x", width);
  f.add_output(f.all_of(x));
  f.add_output(f.add_input());
  const CircuitMatchResult result = checked(f, disguised(f), {.partial = true});
  EXPECT_EQ(result.verdict, Verdict::equivalent);
  EXPECT_GT(result.work, 1'000 * megasteps);
}

TEST(NearMatch, StrapsModePinsThatRandomPatternsDoNotShow) {
  const CircuitMatchResult result =
      checked(comparators(true), disguised(comparators(false)), {.tie = true});
  ASSERT_EQ(result.verdict, Verdict::equivalent);
  for (std::size_t i = 0; i < 3; ++i) EXPECT_EQ(result.wiring->in[i], Connection::constant(false));
}

TEST(NearMatch, TiesInputsToEachOtherInsideACarryChain) {
  Rng rng(4);
  const Circuit g = disguised(circuit_fuzz::with_ties(adder(24), 5, Equivalence::npn, rng));
  EXPECT_EQ(checked(adder(24), g, {.tie = true}).verdict, Verdict::equivalent);
}

TEST(Overlay, KeepsLocksAndTheEquivalence) {
  for (const Equivalence equivalence : {Equivalence::npn, Equivalence::np, Equivalence::p}) {
    // Only a rotation of the data makes up for this lock.
    Bench bench(rotator(5), rotator(5), {.equivalence = equivalence, .locked_inputs = {{0, 7}}});
    wide::Overlay(bench.matcher.context()).run(ample, std::identity());
    ASSERT_TRUE(bench.judge.complete());
    EXPECT_EQ(bench.judge.best()->in[0], Connection::to(7));
    EXPECT_TRUE(equivalence != Equivalence::p || bench.judge.best()->inverters() == 0);
  }
}

TEST(Annealing, MendsWrongDrivers) {
  Bench bench(adder(12), adder(12), {.tie = true});
  wide::Drivers drivers = wide::identity(24);
  drivers[3] = Connection::constant(true);
  drivers[8].negated = true;
  drivers[22] = Connection::to(1);
  wide::anneal(bench.matcher.context(), drivers, ample);
  EXPECT_TRUE(bench.judge.complete());
}

TEST(TouchUp, WakesAWideAndThatTwoInputsKeepAsleep) {
  Circuit circuit = adder(4);
  Bus pins = add_bus(circuit, "x", 40);
  pins[0] = !pins[0];
  circuit.add_output(circuit.all_of(pins));
  Bench bench(circuit, circuit, {.partial = true});
  wide::Drivers drivers = wide::identity(48);
  std::swap(drivers[8], drivers[30]);
  bench.judge.submit(drivers);
  ASSERT_EQ(bench.judge.matched(), 5U);
  wide::touch_up(bench.matcher, ample);
  EXPECT_TRUE(bench.judge.complete());
}

TEST(Justification, ReachesAComparatorsHit) {
  Bench bench(comparators(false), comparators(false), {});
  const wide::Net& net = bench.problem.g();
  Rng random(1);
  for (std::size_t k = 0; k < net.outputs().size(); ++k) {
    const wide::Assignment point =
        wide::justify(net.circuit(), std::span(&net.outputs()[k], 1), 1, random, bench.worker);
    EXPECT_EQ(bench.g.simulate(std::vector<std::uint64_t>(point.begin(), point.end()))[k] & 1, 1U);
  }
}

}  // namespace
}  // namespace boolmatch
