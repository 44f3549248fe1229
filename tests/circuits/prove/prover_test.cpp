#include "circuits/prove/prover.hpp"

#include <gtest/gtest.h>

#include "circuits/prove/parts.hpp"

namespace boolmatch::prove {
namespace {

using Bus = std::vector<Signal>;
using Status = Claim::Status;

constexpr Work ample = 10'000 * megasteps;

/// The carries of a + b, by a multiplexer or by a majority.
Bus carries(Circuit& circuit, const Bus& a, const Bus& b, bool by_majority) {
  Bus result = {Signal()};
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Signal carry = result.back();
    result.push_back(by_majority ? circuit.either(circuit.both(a[i], b[i]),
                                                  circuit.both(carry, circuit.either(a[i], b[i])))
                                 : circuit.choose(circuit.differ(a[i], b[i]), carry, a[i]));
  }
  return result;
}

/// A true claim, one that fails at a single assignment, and one that fails at all.
Miter three_claims(std::size_t width) {
  Miter miter;
  Circuit& circuit = miter.circuit;
  Bus a;
  Bus b;
  // Sources that come after gates, and registers, count as inputs do.
  for (std::size_t i = 0; i < width; ++i) {
    a.push_back(circuit.add_latch());
    b.push_back(circuit.add_input());
    circuit.both(a.back(), b.back());
  }
  const Signal x = carries(circuit, a, b, false).back();
  const Signal y = carries(circuit, a, b, true).back();
  const Signal rare = circuit.both(circuit.all_of(a), !carries(circuit, a, b, true).back());
  miter.claims = {{x, y}, {x, circuit.differ(y, rare)}, {x, !y}};
  return miter;
}

bool differs(Circuit circuit, const Claim& posed, const Assignment& values) {
  const std::size_t output = circuit.outputs().size();
  circuit.add_output(circuit.differ(posed.a, posed.b));
  return (circuit.simulate(std::vector<Word>(values.begin(), values.end()))[output] & 1) != 0;
}

void expect_three_verdicts(const Miter& posed, const std::vector<Claim>& claims) {
  EXPECT_EQ(claims[0].status, Status::proved);
  for (const std::size_t at : {1, 2}) {
    ASSERT_EQ(claims[at].status, Status::refuted);
    EXPECT_TRUE(differs(posed.circuit, posed.claims[at], claims[at].counterexample));
  }
}

TEST(Prover, GivesEachPairItsVerdictAndCounterexample) {
  const Miter posed = three_claims(40);
  Budget budget;
  Prover prover(posed, budget);
  prover.run(ample);
  expect_three_verdicts(posed, prover.claims());
}

TEST(Prover, EachEngineDecidesAlone) {
  const Miter posed = three_claims(8);
  for (Engine* engine : {enumerate, sweep, solve}) {
    Miter miter = posed;
    miter.tidy();
    Rng random(1);
    miter.patterns = {random_block(16, random)};
    Budget budget;
    for (int pass = 0; pass < 3 && !miter.decided(); ++pass)
      engine(miter, Quota(budget, ample), budget);
    expect_three_verdicts(posed, miter.claims);
  }
}

TEST(Prover, LeavesOpenWhatTheWorkDoesNotPayForAndGoesOnLater) {
  const Miter posed = three_claims(200);
  Budget budget;
  Prover prover(posed, budget);
  prover.run(1);
  EXPECT_EQ(prover.claims()[0].status, Status::open);
  EXPECT_FALSE(prover.decided());
  prover.run(ample);
  expect_three_verdicts(posed, prover.claims());
}

TEST(Prover, StopsAtOneRefutationIfAsked) {
  Miter posed = three_claims(40);
  posed.all_or_nothing = true;
  Budget budget;
  Prover prover(posed, budget);
  prover.run(ample);
  EXPECT_TRUE(prover.decided());
  EXPECT_EQ(prover.claims()[0].status, Status::open);
  EXPECT_EQ(prover.claims()[2].status, Status::refuted);
}

TEST(Prover, ProvesUnconnectedClaimsSideBySideByTheSameWork) {
  Miter posed{with_inputs(36'000), {}};
  for (std::size_t first = 0; first < 36'000; first += 24) {
    Bus a;
    Bus b;
    for (std::size_t i = 0; i < 12; ++i) {
      a.push_back(input_signal(first + i));
      b.push_back(input_signal(first + 12 + i));
    }
    const Signal x = carries(posed.circuit, a, b, false).back();
    const Signal y = carries(posed.circuit, a, b, true).back();
    const bool is_wrong = first % 2400 == 24;
    const Signal rare = posed.circuit.both(posed.circuit.all_of(a), posed.circuit.all_of(b));
    posed.claims.push_back({x, is_wrong ? posed.circuit.differ(y, rare) : y});
  }
  std::vector<Work> works;
  for (const unsigned threads : {1, 3}) {
    const Limits limits{.threads = threads};
    Budget budget(UINT64_MAX, Deadline(limits));
    Prover prover(posed, budget);
    prover.run(ample);
    works.push_back(budget.spent());
    for (std::size_t at = 0; at < posed.claims.size(); ++at) {
      const Claim& claim = prover.claims()[at];
      ASSERT_EQ(claim.status, at % 100 == 1 ? Status::refuted : Status::proved) << at;
      if (at % 100 != 1) continue;
      EXPECT_TRUE(differs(posed.circuit, posed.claims[at], claim.counterexample));
    }
  }
  EXPECT_EQ(works.front(), works.back());
  posed.tidy();
  Budget budget;
  EXPECT_GE(posed.circuit.gates(), 100'000U);
  EXPECT_EQ(parts_of(posed, budget).size(), 8U);
}

TEST(Prover, EndsAtALimit) {
  std::stop_source stop;
  const Limits limits{.cancel = stop.get_token()};
  Budget budget(UINT64_MAX, Deadline(limits));
  Prover prover(three_claims(200), budget);
  stop.request_stop();
  EXPECT_THROW(prover.run(ample), LimitReached);
  EXPECT_EQ(prover.claims()[0].status, Status::open);
}

TEST(Prover, AgreesWithTruthTablesOnAllPairsOfRandomGates) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Rng random(seed);
    Miter posed{with_inputs(6), {}};
    Bus pool = posed.circuit.sources();
    while (pool.size() < 40) {
      const Signal a = random.pick(pool);
      const Signal b = random.pick(pool);
      pool.push_back(posed.circuit.both(a, b).negated_if(random.coin()));
    }
    const std::vector<TruthTable> tables = posed.circuit.tables(pool, source_nodes(posed.circuit));
    for (const Signal a : pool) {
      for (const Signal b : pool) posed.claims.push_back({a, b});
    }
    Miter swept = posed;
    swept.tidy();
    swept.patterns = {Block(6)};
    Budget budget;
    for (int pass = 0; pass < 3; ++pass) sweep(swept, Quota(budget, ample), budget);
    solve(swept, Quota(budget, ample), budget);
    for (std::size_t at = 0; at < swept.claims.size(); ++at) {
      const bool equal = tables[at / pool.size()] == tables[at % pool.size()];
      ASSERT_EQ(swept.claims[at].status, equal ? Status::proved : Status::refuted) << seed;
    }
  }
}

TEST(Solver, AnswersUnderAssumptionsAndSpendsItsWork) {
  Budget budget;
  sat::Solver solver(budget);
  std::vector<sat::Literal> literals(9);
  for (sat::Literal& literal : literals) literal = solver.variable();
  solver.at_most_one(literals);
  const Work before = budget.spent();
  ASSERT_EQ(solver.solve(literals[4], 100), sat::Answer::satisfiable);
  EXPECT_TRUE(solver.value(-literals[8]));
  EXPECT_GT(budget.spent(), before);
  EXPECT_EQ(solver.solve(std::array{literals[0], literals[8]}, 100), sat::Answer::unsatisfiable);
}

}  // namespace
}  // namespace boolmatch::prove
