#include <gtest/gtest.h>

#include "circuits/prove/rows.hpp"
#include "product_miter.hpp"

namespace boolmatch::prove {
namespace {

constexpr Work algebra_work = 2000 * megasteps;

TEST(Algebra, ProvesTheHighBitsOfProductsByItself) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    Miter miter = miter_of(products::Builds(products::recipe_for(seed, false)));
    Budget budget;
    algebra(miter, Quota(budget, algebra_work), budget);
    for (std::size_t bit = 6; bit < miter.claims.size(); ++bit)
      EXPECT_EQ(miter.claims[bit].status, Claim::Status::proved) << seed << ' ' << bit;
  }
}

TEST(Algebra, LeavesOpenWhatFailsAtOnePoint) {
  unsigned felt = 0;
  for (const unsigned seed : products::seeds(60)) {
    const products::Builds builds(products::recipe_for(seed, true));
    Miter miter = miter_of(builds);
    Budget budget;
    algebra(miter, Quota(budget, algebra_work / 20), budget);
    for (std::size_t bit = 0; bit < miter.claims.size(); ++bit) {
      if (!builds.differ(bit)) continue;
      ++felt;
      EXPECT_EQ(miter.claims[bit].status, Claim::Status::open) << seed << ' ' << bit;
    }
  }
  EXPECT_GT(felt, 50U);
}

TEST(Algebra, ProvesProductsWhoseOperandsASweepMustMergeFirst) {
  for (unsigned seed = 0; seed < 3; ++seed) {
    Budget budget;
    Prover prover(miter_of(products::Builds(products::behind_unlike_logic(seed))), budget);
    prover.run(algebra_work);
    for (const Claim& claim : prover.claims()) EXPECT_EQ(claim.status, Claim::Status::proved);
  }
}

TEST(Algebra, ProvesAllBitsBehindAMultiplexerButOneThatFailsAtOnePoint) {
  products::Builds builds(products::behind_a_multiplexer);
  builds.spoil_other_branch(30);
  Miter miter = miter_of(builds);
  Budget budget;
  algebra(miter, Quota(budget, algebra_work), budget);
  for (std::size_t bit = 0; bit < miter.claims.size(); ++bit)
    EXPECT_EQ(miter.claims[bit].status == Claim::Status::proved, bit != 30) << bit;
}

TEST(Algebra, EvaluatesANarrowRestAtEveryPoint) {
  for (const unsigned seed : products::seeds(20)) {
    const products::Builds builds({.width = 7, .result_bits = 14, .faulty = true, .seed = seed});
    Miter miter = miter_of(builds);
    Budget budget;
    for (std::size_t bit = 6; bit < 14; ++bit) {
      const std::array sums = {Rows{{}, {{miter.claims[bit].a, {}}}},
                               Rows{{}, {{miter.claims[bit].b, {}}}}};
      EXPECT_EQ(proves_same_sum(miter.circuit, sums, Quota(budget, algebra_work), budget),
                !builds.differ(bit))
          << seed;
    }
  }
}

TEST(Algebra, GetsTheLowBitsUnmergedFromTheFirstSweep) {
  Miter miter = miter_of(products::Builds({.buried = true, .unlike_operands = true}));
  Budget budget;
  sweep(miter, Quota(budget, algebra_work), budget);
  const auto proved = [&] {
    return std::ranges::count(miter.claims, Claim::Status::proved, &Claim::status);
  };
  const auto at_first = proved();
  EXPECT_GT(at_first, 0);
  EXPECT_EQ(miter.level, 0U);
  sweep(miter, Quota(budget, algebra_work), budget);
  EXPECT_GT(proved(), at_first);
}

TEST(Corners, TellTheTwoTopBitsOfASignedProductApart) {
  Miter miter = miter_of(products::Builds({.width = 20, .result_bits = 40, .is_signed = true}));
  miter.claims = {{miter.claims[38].a, miter.claims[39].a}, miter.claims[39]};
  Budget budget;
  try_corners(miter, Quota(budget, algebra_work), budget);
  Assignment both_least(42);
  both_least[19] = both_least[39] = true;
  EXPECT_EQ(miter.claims[0].status, Claim::Status::refuted);
  EXPECT_EQ(miter.claims[0].counterexample, both_least);
  EXPECT_EQ(miter.claims[1].status, Claim::Status::open);
}

TEST(Algebra, KeepsToItsQuota) {
  Miter miter = miter_of(products::Builds({.width = 32, .result_bits = 64}));
  Budget budget;
  algebra(miter, Quota(budget, 20 * megasteps), budget);
  EXPECT_LT(budget.spent(), 80 * megasteps);
  EXPECT_EQ(miter.claims.back().status, Claim::Status::open);
}

TEST(Algebra, ComparesSumsModuloTheirWidth) {
  Circuit circuit = with_inputs(2);
  const Signal x = input_signal(0);
  const Signal y = input_signal(1);
  const Signal odd = circuit.differ(x, y);
  const Signal all = circuit.both(x, y);
  Budget budget;
  const auto same = [&](const Rows& a, const Rows& b) {
    return proves_same_sum(circuit, {a, b}, Quota(budget, algebra_work), budget);
  };
  const Signal zero;
  EXPECT_TRUE(same({zero, {{x, y}}}, {zero, {{odd, zero}}}));
  EXPECT_TRUE(same({x, {{zero, y}, {zero, zero}}}, {zero, {{all, zero}}, {odd}}));
  EXPECT_FALSE(same({zero, {{x, y}, {zero, zero}}}, {zero, {{odd, zero}, {zero, zero}}}));
  EXPECT_FALSE(same({zero, {{x, y}}}, {zero, {{!odd, zero}}}));
}

}  // namespace
}  // namespace boolmatch::prove
