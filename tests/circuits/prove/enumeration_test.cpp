#include "circuits/prove/enumeration.hpp"

#include <gtest/gtest.h>

#include "product_miter.hpp"

namespace boolmatch::prove {
namespace {

constexpr Work ample_credit = 4000 * megasteps;

TEST(Enumeration, FindsJustWhatFailsAtOnePoint) {
  unsigned felt = 0;
  for (const unsigned seed : products::seeds(60)) {
    const unsigned width = 3 + seed % 7;
    const products::Builds builds(
        {.width = width, .result_bits = 2 * width, .faulty = true, .seed = seed});
    Miter miter = miter_of(builds);
    const Limits limits{.threads = 1 + seed % 3};
    Budget budget(UINT64_MAX, Deadline(limits));
    enumerate(miter, Quota(budget, ample_credit), budget);
    for (std::size_t bit = 0; bit < miter.claims.size(); ++bit) {
      const Claim& claim = miter.claims[bit];
      const bool differs = builds.differ(bit);
      ASSERT_EQ(claim.status, differs ? Claim::Status::refuted : Claim::Status::proved) << seed;
      if (!differs) continue;
      ++felt;
      EXPECT_EQ(claim.counterexample, builds.point) << seed;
    }
  }
  EXPECT_GT(felt, 50U);
}

TEST(Enumeration, TakesTheWorkThatItPredictsAndStartsOnlyIfThatIsPaid) {
  Miter miter = miter_of(products::Builds({.width = 10, .result_bits = 20}));
  const Work every_gate_each_time = 2 * miter.circuit.gates() << (20 - block_variables);
  Budget budget;
  enumerate(miter, Quota(budget, every_gate_each_time / 10), budget);
  ASSERT_FALSE(miter.decided());
  const Work predicted = miter.enumerating_work.value();
  EXPECT_LT(predicted, every_gate_each_time * 2 / 3);
  const Work planning = budget.spent();
  enumerate(miter, Quota(budget, predicted), budget);
  EXPECT_TRUE(miter.decided());
  EXPECT_NEAR(static_cast<double>(budget.spent() - 2 * planning), static_cast<double>(predicted),
              100);
}

TEST(Enumeration, MergesNarrowPairsBelowWideClaims) {
  const products::Builds builds({.width = 9, .result_bits = 18});
  Miter miter = miter_of(builds, 50);
  Signal parity;
  for (std::size_t i = 0; i < 50; ++i)
    parity = miter.circuit.differ(parity, input_signal(builds.inputs + i));
  for (Claim& claim : miter.claims)
    claim = {miter.circuit.both(claim.a, parity), miter.circuit.both(claim.b, parity)};
  miter.tidy();
  miter.level = 1;
  Budget budget;
  enumerate(miter, Quota(budget, ample_credit), budget);
  for (const Claim& claim : miter.claims) EXPECT_EQ(claim.status, Claim::Status::proved);
}

}  // namespace
}  // namespace boolmatch::prove
