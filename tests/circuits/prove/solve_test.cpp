#include "circuits/prove/solve.hpp"

#include <gtest/gtest.h>

#include "product_miter.hpp"

namespace boolmatch::prove {
namespace {

using Status = Claim::Status;

constexpr Work climbing_work = 10'000 * megasteps;
constexpr std::uint64_t conflicts_a_bit = 20'000;
constexpr sat::Solver::Use use = sat::Solver::Use::many_calls;

TEST(ClaimSolver, GoesOnWithWhatItHasLearnedOnceTheLowBitsAreMerged) {
  Miter miter = miter_of(products::Builds(products::multiply_add(0, false)));
  Budget budget;
  ClaimSolver solver(miter, budget, use);
  EXPECT_TRUE(solver.run_until_stuck(miter, Quota(budget, climbing_work), 20));
  sweep(miter, Quota(budget, climbing_work), budget);
  sweep(miter, Quota(budget, climbing_work), budget);
  ASSERT_TRUE(miter.any(Status::open));
  EXPECT_FALSE(solver.run_until_stuck(miter, Quota(budget, climbing_work), conflicts_a_bit));
  for (const Claim& claim : miter.claims) EXPECT_EQ(claim.status, Status::proved);
}

TEST(ClaimSolver, ProvesNothingThatFailsAtOnePoint) {
  unsigned felt = 0;
  for (const unsigned seed : products::seeds(20)) {
    const products::Builds builds(products::multiply_add(seed, true));
    Miter miter = miter_of(builds);
    Budget budget;
    ClaimSolver(miter, budget, use).run_until_stuck(miter, Quota(budget, climbing_work), 1000);
    for (std::size_t bit = 0; bit < miter.claims.size(); ++bit) {
      const Claim& claim = miter.claims[bit];
      EXPECT_NE(claim.status, builds.differ(bit) ? Status::proved : Status::refuted) << seed;
      felt += claim.status == Status::refuted ? 1 : 0;
    }
  }
  EXPECT_GT(felt, 5U);
}

}  // namespace
}  // namespace boolmatch::prove
