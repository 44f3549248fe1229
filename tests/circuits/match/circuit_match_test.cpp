#include "boolmatch/circuit_match.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <boost/algorithm/string.hpp>

#include "blocks.hpp"
#include "boolmatch/error.hpp"
#include "circuits/match/analysis/flipper.hpp"
#include "circuits/match/judge.hpp"
#include "circuits/match/refine/probes.hpp"

namespace boolmatch {
namespace {

using namespace blocks;

Circuit multiplier(std::size_t width, bool commuted) {
  Circuit circuit;
  Bus a = add_bus(circuit, "a", width);
  Bus b = add_bus(circuit, "b", width);
  if (commuted) std::swap(a, b);
  Bus high(width);
  for (const Signal factor : b) {
    Bus row;
    for (const Signal bit : a) row.push_back(circuit.both(bit, factor));
    high = sum(circuit, high, row);
    circuit.add_output(high.front());
    high.erase(high.begin());
  }
  return circuit;
}

/// One register that loads its input.
Circuit flop(Circuit::Initial initial) {
  Circuit circuit;
  const Signal clock = circuit.add_input("clk");
  const Signal data = circuit.add_input("d");
  circuit.add_input("spare");
  circuit.add_output(circuit.add_latch("state", initial), "q");
  circuit.set_next_state(0, data);
  circuit.clock = clock;
  return circuit;
}

TEST(CircuitMatch, FindsAScrambledAdderUnderEachEquivalence) {
  for (const Equivalence equivalence : {Equivalence::npn, Equivalence::np, Equivalence::p}) {
    const CircuitMatchResult result =
        checked(adder(16), disguised(adder(16), equivalence), {.equivalence = equivalence});
    EXPECT_EQ(result.verdict, Verdict::equivalent);
    EXPECT_TRUE(result.one_of_many);
    ASSERT_EQ(result.interchangeable_inputs.size(), 16U);
    EXPECT_EQ(result.interchangeable_inputs[3], (std::vector<std::size_t>{3, 19}));
  }
}

TEST(CircuitMatch, GivesTheSameWiringEveryTime) {
  const Circuit g = disguised(adder(12));
  EXPECT_EQ(match(adder(12), g).wiring, match(adder(12), g).wiring);
}

TEST(CircuitMatch, TriesNamesFirstButDoesNotTrustThem) {
  Circuit f;
  Circuit g;
  const Bus x = add_bus(f, "x", 3);
  const Bus y = add_bus(g, "x", 3);
  f.add_output(f.choose(x[0], x[1], x[2]));
  g.add_output(g.choose(y[2], y[0], y[1]));
  EXPECT_EQ(checked(f, f).stage, "names");
  EXPECT_EQ(checked(f, f).wiring->in[0], Connection::to(0));
  const CircuitMatchResult result = checked(f, g, {.equivalence = Equivalence::p});
  EXPECT_EQ(result.wiring->in[0], Connection::to(2));
  EXPECT_FALSE(result.one_of_many);
}

TEST(CircuitMatch, MatchesComparatorsThatRandomPatternsNeverWake) {
  constexpr unsigned width = 24;
  // Each seed gives other pins, other phases and other trees.
  const auto bank = [](std::uint64_t seed) {
    Rng rng(seed);
    Circuit circuit;
    Bus pins;
    for (unsigned i = 0; i < 4 * width; ++i)
      pins.push_back(circuit.add_input().negated_if(rng.coin()));
    rng.shuffle(pins);
    for (unsigned word = 1; word < 4; ++word) {
      Bus equal;
      for (const unsigned i : rng.permutation(width))
        equal.push_back(!circuit.differ(pins[i], pins[word * width + i]));
      circuit.add_output(circuit.all_of(equal));
    }
    return circuit;
  };
  EXPECT_EQ(checked(bank(1), bank(2)).verdict, Verdict::equivalent);
}

TEST(CircuitMatch, FollowsAChainOfRegistersInLinearWork) {
  for (const auto initial : {Circuit::Initial::zero, Circuit::Initial::unknown}) {
    Circuit chain;
    Signal last = chain.add_input();
    for (std::size_t at = 0; at < 5000; ++at) {
      const Signal state = chain.add_latch({}, initial);
      chain.set_next_state(at, std::exchange(last, state));
    }
    chain.add_output(last);
    const CircuitMatchOptions brief{.most_work = 200'000'000, .seeks_others = false};
    EXPECT_EQ(match(chain, disguised(chain), brief).verdict, Verdict::equivalent);
  }
}

TEST(CircuitMatch, WiresAWideAndWithoutASearch) {
  Circuit tree;
  tree.add_output(tree.all_of(add_bus(tree, "a", 2000)));
  Circuit chain;
  Signal all = !Signal();
  for (const Signal bit : add_bus(chain, "b", 2000))
    all = chain.both(all, bit.negated_if(bit.node() % 3 == 0));
  chain.add_output(all);
  const CircuitMatchOptions brief{.most_work = 300'000'000, .seeks_others = false};
  EXPECT_EQ(match(tree, chain, brief).verdict, Verdict::equivalent);
  EXPECT_EQ(match(chain, tree, brief).verdict, Verdict::equivalent);
}

TEST(CircuitMatch, PadsTheNarrowerSide) {
  Circuit wider = adder(4);
  wider.add_input();
  EXPECT_EQ(checked(adder(4), disguised(wider)).wiring->in.size(), 9U);
  EXPECT_EQ(checked(wider, disguised(adder(4))).verdict, Verdict::equivalent);
  EXPECT_EQ(checked(Circuit(), Circuit()).verdict, Verdict::equivalent);
}

TEST(CircuitMatch, NamesTheOutputWhoseSupportDiffers) {
  const CircuitMatchResult result = checked(adder(24), faulty(adder(24), 2, 40));
  ASSERT_EQ(result.verdict, Verdict::different);
  EXPECT_TRUE(result.reason->kind == "supports" || result.reason->kind == "cones")
      << result.reason->text;
  EXPECT_EQ(checked(adder(3), adder(4)).reason->text, "F has 4 outputs and G has 5");
}

TEST(CircuitMatch, GivesAFailingInputWhenAllPinsAreLocked) {
  const Circuit f = adder(24);
  const Circuit g = faulty(f, 7, 40);
  const CircuitMatchResult result =
      checked(f, g, {.locked_inputs = locks_in_order(48), .locked_outputs = locks_in_order(25)});
  ASSERT_EQ(result.verdict, Verdict::different);
  EXPECT_EQ(result.reason->kind, "failing-input");
  EXPECT_EQ(result.reason->output, 7U);
  const std::vector<std::uint64_t> input(result.reason->input.begin(), result.reason->input.end());
  EXPECT_NE(f.simulate(input)[7] & 1, g.simulate(input)[7] & 1);
}

TEST(CircuitMatch, RefusesBadLocks) {
  EXPECT_THROW(match(adder(2), adder(2), {.locked_inputs = {{0, 4}}}), std::invalid_argument);
  EXPECT_THROW(match(adder(2), adder(2), {.locked_outputs = {{0, 1}, {1, 1}}}),
               std::invalid_argument);
  const Circuit machine = flop(Circuit::Initial::zero);
  EXPECT_THROW(match(machine, machine, {.locked_inputs = {{1, 3}}}), std::invalid_argument);
}

TEST(CircuitMatch, NegatesALatchOnlyWithItsInitialValue) {
  using enum Circuit::Initial;
  EXPECT_EQ(checked(flop(zero), flop(one)).wiring->in[3], Connection::to(3, true));
  EXPECT_EQ(checked(flop(zero), flop(unknown)).verdict, Verdict::different);
  const CircuitMatchResult result =
      checked(flop(zero), flop(one), {.equivalence = Equivalence::np});
  ASSERT_EQ(result.verdict, Verdict::different);
  EXPECT_NE(result.reason->text.find("only a pairing of the flops"), std::string::npos);
}

TEST(CircuitMatch, PairsTheClocks) {
  const Circuit f = flop(Circuit::Initial::zero);
  Circuit g = f;
  g.clock = !g.inputs()[2].signal;
  EXPECT_EQ(checked(f, g).wiring->in[0], Connection::to(2, true));
  EXPECT_EQ(checked(f, g, {.equivalence = Equivalence::p}).verdict, Verdict::different);
}

TEST(CircuitMatch, KeepsACandidateWhenItIsCancelled) {
  std::stop_source stop;
  CircuitMatchOptions options{.locked_inputs = locks_in_order(48),
                              .limits = {.cancel = stop.get_token()}};
  options.on_progress = [&](const CircuitProgress& progress) {
    if (progress.stage == "proof") stop.request_stop();
  };
  const CircuitMatchResult result = checked(multiplier(24, false), multiplier(24, true), options);
  EXPECT_EQ(result.verdict, Verdict::undecided);
  EXPECT_TRUE(result.candidate);
  EXPECT_FALSE(result.wiring);
}

const StageStatistics* entry_of(const CircuitMatchResult& result, std::string_view method) {
  const auto at = std::ranges::find(result.statistics, method, &StageStatistics::stage);
  return at == result.statistics.end() ? nullptr : &*at;
}

TEST(CircuitMatch, BooksAllWorkAndNamesTheFinder) {
  for (const Circuit& g : {disguised(adder(16)), disguised(faulty(adder(16), 2, 20))}) {
    const CircuitMatchResult result = checked(adder(16), g);
    StageStatistics sum;
    for (const StageStatistics& entry : result.statistics) {
      sum.work += entry.work;
      sum.decided += entry.decided;
      sum.gains += entry.gains;
    }
    EXPECT_EQ(sum.work, result.work);
    EXPECT_EQ(sum.decided, 1U);
    EXPECT_EQ(sum.gains, result.wiring ? 17U : 0U);
    ASSERT_NE(entry_of(result, result.stage), nullptr);
    EXPECT_EQ(entry_of(result, result.stage)->decided, 1U);
  }
}

TEST(CircuitMatch, GoesOnWithoutTheMethodThatWon) {
  const Circuit g = disguised(adder(5));
  CircuitMatchOptions options;
  for (int turn = 0; turn < 3; ++turn) {
    const CircuitMatchResult result = checked(adder(5), g, options);
    ASSERT_EQ(result.verdict, Verdict::equivalent);
    for (const std::string& method : options.without) EXPECT_EQ(entry_of(result, method), nullptr);
    options.without.emplace_back(result.stage);
  }
}

TEST(CircuitMatch, ListsTheMethodsAndIsUndecidedWithoutAny) {
  CircuitMatchOptions options{.without = {"luck"}};
  try {
    match(adder(2), adder(2), options);
    FAIL();
  } catch (const InputError& error) {
    const std::string text = error.what();
    boost::split(options.without, text.substr(text.find(" are ") + 5), boost::is_any_of(", "),
                 boost::token_compress_on);
  }
  EXPECT_EQ(match(adder(2), adder(2), options).verdict, Verdict::undecided);
}

TEST(CircuitMatch, TakesAnotherPathUnderAnotherSeed) {
  const Circuit g = disguised(adder(16));
  const CircuitMatchResult result = checked(adder(16), g, {.seed = 1});
  EXPECT_EQ(result.verdict, Verdict::equivalent);
  EXPECT_EQ(result.work, match(adder(16), g, {.seed = 1}).work);
  EXPECT_NE(result.wiring, match(adder(16), g, {.seed = 2}).wiring);
}

TEST(CircuitMatch, StopsAtItsMostWork) {
  const CircuitMatchResult result =
      checked(adder(64), disguised(adder(64)), {.most_work = megasteps});
  EXPECT_EQ(result.verdict, Verdict::undecided);
  EXPECT_LT(result.work, 3 * megasteps);
}

TEST(Worker, GivesAMethodTheSameNumbersWhateverOthersSpend) {
  const Circuit circuit = adder(2);
  const CircuitMatchOptions options;
  const wide::Problem problem(circuit, circuit, options);
  wide::Worker idle(problem, options);
  wide::Worker busy(problem, options);
  busy.book("one", [&] { busy.spend(busy.random().below(1000)); });
  EXPECT_EQ(busy.random("other").word(), idle.random("other").word());
  EXPECT_NE(idle.random("third").word(), idle.random("fourth").word());
}

TEST(Flipper, SeesAnOutputThatIsAnInputWhicheverWayItSimulates) {
  Circuit circuit = multiplier(8, false);
  circuit.add_output(!circuit.inputs()[0].signal);
  const CircuitMatchOptions options;
  const wide::Problem problem(circuit, circuit, options);
  wide::Worker worker(problem, options);
  wide::Flipper flipper(problem.f(), worker);
  Rng random(1);
  flipper.load(aig::random_block(16, random));
  const std::span<const wide::Change> changes = flipper.flip(0);
  const auto wire = std::ranges::find(changes, 8U, &wide::Change::output);
  ASSERT_NE(wire, changes.end());
  EXPECT_EQ(wire->fall.count(), wide::block_lanes);
  EXPECT_FALSE(wire->rise.any());
}

TEST(Flipper, SeesTheSameWhenItKnowsTheComingInputs) {
  const Circuit circuit = multiplier(9, false);
  const CircuitMatchOptions options;
  const wide::Problem problem(circuit, circuit, options);
  wide::Worker worker(problem, options);
  wide::Flipper flipper(problem.f(), worker);
  const wide::Pins inputs = {4, 0, 1, 17, 2, 3, 9, 10, 11};
  Rng random(1);
  for (int turn = 0; turn < 3; ++turn) {
    const aig::Block block = aig::random_block(18, random);
    const aig::Block outputs = flipper.load(block);
    for (std::size_t at = 0; at < inputs.size(); ++at) {
      aig::Block flipped = block;
      flipped[inputs[at]] = block[inputs[at]].negated_if(true);
      aig::Block seen = outputs;
      for (const wide::Change& change : flipper.flip(inputs[at], std::span(inputs).subspan(at + 1)))
        seen[change.output] = seen[change.output] ^ change.rise ^ change.fall;
      EXPECT_EQ(seen, worker.simulate(wide::side_f, flipped));
    }
  }
}

TEST(Judge, ProvesTheDualOfAWiringWhoseProofIsHard) {
  // Majorities of three, four levels deep.
  Circuit circuit;
  Bus bits = add_bus(circuit, "a", 81);
  for (std::size_t at = 0; at + 1 < bits.size(); at += 3) {
    const Signal some = circuit.either(bits[at], bits[at + 1]);
    bits.push_back(
        circuit.either(circuit.both(bits[at], bits[at + 1]), circuit.both(some, bits[at + 2])));
  }
  circuit.add_output(bits.back());
  const CircuitMatchOptions options;
  const wide::Problem problem(circuit, circuit, options);
  wide::Worker worker(problem, options);
  wide::Judge judge(problem, worker, 0);
  wide::Drivers negated;
  for (std::size_t i = 0; i < 81; ++i) negated.push_back(Connection::to(i, true));
  EXPECT_EQ(judge.submit(negated), wide::Candidate::complete);
}

TEST(Probes, GuessThePhasesOfAWideAndFromItsWitnesses) {
  const auto wide_and = [](Node negated_every) {
    Circuit circuit;
    Bus bits = add_bus(circuit, "a", 30);
    for (Signal& bit : bits) bit = bit.negated_if(bit.node() % negated_every == 0);
    circuit.add_output(circuit.all_of(bits));
    return circuit;
  };
  const Circuit f = wide_and(2);
  const Circuit g = wide_and(3);
  const CircuitMatchOptions options;
  const wide::Problem problem(f, g, options);
  wide::Worker worker(problem, options);
  wide::Survey survey(problem, problem.f(), worker);
  const wide::Probe& fair = survey.fair_sample(0);
  survey.resolve(wide::Dependence::Known::supports, 1'000 * megasteps);
  wide::Colouring colouring(problem);
  wide::phase_by_witnesses(survey, fair, colouring, worker.random());
  for (wide::Pin i = 0; i < 30; ++i) {
    EXPECT_EQ(colouring.in.phase(wide::side_f, i), (i + 1) % 2 != 0);
    EXPECT_EQ(colouring.in.phase(wide::side_g, i), (i + 1) % 3 != 0);
  }
}

}  // namespace
}  // namespace boolmatch
