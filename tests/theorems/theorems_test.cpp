// The theorem checker must pass what is right and fail what is wrong.
#include <gtest/gtest.h>

#include <bit>
#include <sstream>

#include "theorems/claims.hpp"
#include "theorems/definitions.hpp"

namespace boolmatch {
namespace {

constexpr TheoremOptions quick{.exhaustive_inputs = 3, .sampled_inputs = 8};

SignatureValue ones(const TruthTable& f) { return {static_cast<std::int64_t>(f.count_ones())}; }

TEST(OwnSignature, HoldsAndGetsItsPower) {
  const TheoremReport report = check_signature("ones", ones, Equivalence::np, quick);
  EXPECT_TRUE(report.holds());
  const std::vector<std::uint64_t> cases = {0, 4, 2UL * 16, 3UL * 256, 8, 8, 8, 8, 8};
  EXPECT_EQ(report.claims.at(0).cases, cases);
  EXPECT_EQ(report.powers.at(0).told_apart, 9U);
  EXPECT_EQ(report.powers[0].confused, std::pair(TruthTable(4, 0x3), TruthTable(4, 0x6)));
}

TEST(OwnSignature, FailsUnderEachKindOfGenerator) {
  const auto at_origin = [](const TruthTable& f) { return SignatureValue{f[0]}; };
  const auto first_two_used = [](const TruthTable& f) {
    return SignatureValue{f.inputs() < 2 ? 0 : f.depends_on(0) + f.depends_on(1)};
  };
  const auto first_used = [](const TruthTable& f) {
    return SignatureValue{f.inputs() > 0 && f.depends_on(0)};
  };
  const auto fails_from = [](const Signature& signature, Equivalence equivalence) {
    const TheoremReport report = check_signature("wrong", signature, equivalence, quick);
    EXPECT_FALSE(report.holds());
    EXPECT_TRUE(report.powers.empty());
    const auto& [f, g, transform] = report.claims.at(0).counterexample.value();
    EXPECT_EQ(transform.apply(f), g);
    EXPECT_NE(signature(f), signature(g));
    return f.inputs();
  };
  EXPECT_EQ(fails_from(ones, Equivalence::npn), 0U);
  EXPECT_EQ(fails_from(at_origin, Equivalence::np), 1U);
  EXPECT_EQ(fails_from(first_used, Equivalence::p), 2U);
  EXPECT_EQ(fails_from(first_two_used, Equivalence::p), 3U);
  EXPECT_TRUE(check_signature("origin", at_origin, Equivalence::p, quick).holds());
}

TEST(OwnSignature, SamplesFindAFaultOfWideTables) {
  const auto first_word = [](const TruthTable& f) {
    return SignatureValue{std::popcount(f.words()[0])};
  };
  const auto report_for = [&](std::uint64_t seed) {
    return check_signature("first word", first_word, Equivalence::np, {3, 8, 8, seed});
  };
  const TruthTable found = report_for(1).claims.at(0).counterexample.value().f;
  EXPECT_EQ(found.inputs(), 7U);
  EXPECT_EQ(report_for(1).claims[0].counterexample.value().f, found);
  EXPECT_NE(report_for(2).claims[0].counterexample.value().f, found);
  std::ostringstream text;
  text << report_for(1);
  EXPECT_NE(text.str().find("FAILS"), std::string::npos);
  EXPECT_NE(text.str().find(found.hex()), std::string::npos);
}

TEST(OwnSignature, RefusesOptionsThatCheckNothingOrTooMuch) {
  for (const TheoremOptions options : {TheoremOptions{5}, {4, 25}, {0, 0}, {0, 16, 0}}) {
    EXPECT_THROW(check_signature("ones", ones, Equivalence::np, options), std::invalid_argument);
  }
  EXPECT_THROW(check_signature("none", {}), std::invalid_argument);
}

TEST(FilterSoundness, FailsForAFilterThatForgetsTheNegatedOutput) {
  const Filter forgetful{
      "forgetful",
      [](const TruthTable& f, const TruthTable& g, Polarities possible, FilterContext&) {
        return f.count_ones() == g.count_ones() ? possible : Polarities{};
      },
      0};
  const ClaimResult result = check_claims({soundness_of(forgetful)}, Equivalence::npn, quick).at(0);
  EXPECT_EQ(result.failures.at(3), 256U - 70U);
}

TEST(Definitions, SixteenBalancedClassesHaveUnequalSides) {
  std::vector<TruthTable> unequal;
  for (const std::vector<TruthTable>& members : npn_classes(4)) {
    const plain::Sensitivities f(members.front());
    if (members.front().count_ones() == 8 && f.ordered(Side::zero) != f.ordered(Side::one)) {
      unequal.push_back(members.front());
    }
  }
  EXPECT_EQ(unequal.size(), 16U);
  EXPECT_EQ(std::count(unequal.begin(), unequal.end(), TruthTable(4, 0x037d)), 1);
}

TEST(Definitions, AWholeCubeHasTheKnownEdgesAndDistances) {
  for (const unsigned inputs : {3U, 10U}) {
    const TruthTable zero(inputs);
    const plain::Sensitivities f(zero);
    EXPECT_EQ(f.edges(0, Side::zero), inputs * zero.size() / 2);
    EXPECT_EQ(f.hamming_sum(0, Side::zero), inputs * zero.size() * zero.size() / 4);
    EXPECT_TRUE(f.domain(0, Side::one).empty());
  }
}

}  // namespace
}  // namespace boolmatch
