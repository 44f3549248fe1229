// The theorem checker must pass what is right and fail what is wrong.
#include <gtest/gtest.h>

#include <bit>
#include <random>
#include <sstream>

#include "tables/theorems/claims.hpp"
#include "tables/theorems/definitions.hpp"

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

TEST(OwnSignature, IsRankedAndCheckedOnAWorkload) {
  const std::vector<TruthTable> tables = {{3, 0xe8}, {3, 0xca}, {3, 0xe4},
                                          {3, 0x7f}, {2, 0x6},  TruthTable(4, 0x6).padded(12)};
  TheoremOptions options = quick;
  options.tables = tables;
  const TheoremReport report = check_signature("a < b", ones, Equivalence::np, options);
  EXPECT_EQ(report.functions, 6U);
  EXPECT_EQ(report.classes, 5U);
  EXPECT_EQ(report.powers.at(0).told_apart, 4U);
  EXPECT_EQ(report.powers[0].confused, std::pair(tables[1], tables[0]));
  EXPECT_GT(report.powers[0].seconds, 0);
  EXPECT_NE(power_plot(report).find("a &#60; b: 4"), std::string::npos);

  const auto wrong_if_wide = [](const TruthTable& f) {
    return SignatureValue{f.inputs() == 12 ? static_cast<std::int64_t>(f.hash()) : 0};
  };
  EXPECT_FALSE(check_signature("wide", wrong_if_wide, Equivalence::np, options).holds());
}

TEST(Census, AgreesWithTheOrbitsAndReachesFiveInputs) {
  for (unsigned inputs = 0; inputs <= 4; ++inputs) {
    EXPECT_TRUE(std::ranges::equal(
        npn_census(inputs), npn_classes(inputs), [](const NpnClass& one, const auto& orbit) {
          return one.smallest == orbit.front() && one.size == orbit.size();
        }));
  }
  const std::vector<NpnClass> classes = npn_census(5);
  EXPECT_EQ(classes.size(), 616126U);
  std::uint64_t functions = 0;
  for (const NpnClass& one : classes) functions += one.size;
  EXPECT_EQ(functions, std::uint64_t{1} << 32);
  EXPECT_THROW(npn_census(6), std::invalid_argument);
}

unsigned most_blocks(const TruthTable& f, unsigned x, unsigned inputs) {
  unsigned most = 0;
  for (unsigned block = inputs; block != 0; block = (block - 1) & inputs) {
    if (f[x ^ block] != f[x]) most = std::max(most, 1 + most_blocks(f, x, inputs & ~block));
  }
  return most;
}

int smallest_certificate(const TruthTable& f, unsigned x) {
  int smallest = static_cast<int>(f.inputs());
  for (unsigned fixed = 0; fixed < f.size(); ++fixed) {
    unsigned y = 0;
    while (y < f.size() && (((x ^ y) & fixed) != 0 || f[y] == f[x])) ++y;
    if (y == f.size()) smallest = std::min(smallest, std::popcount(fixed));
  }
  return smallest;
}

TEST(Blocks, FollowTheirDefinitions) {
  std::mt19937 random(1);
  for (unsigned round = 0; round < 27; ++round) {
    TruthTable f(round % 9);
    for (std::size_t x = 0; x < f.size(); ++x) f.set(x, random() % (2 + round / 9 * 8) == 0);
    const std::vector<std::uint8_t> bs = block_sensitivities(f);
    const std::vector<std::uint8_t> c = certificate_complexities(f);
    for (unsigned x = 0; x < f.size(); x += 1 + f.size() / 7) {
      ASSERT_EQ(bs[x], most_blocks(f, x, f.size() - 1));
      ASSERT_EQ(c[x], smallest_certificate(f, x));
    }
  }
  // Four bits in rising or falling order: the known gap between s and bs.
  const TruthTable sorted(4, 0xd18b);
  EXPECT_EQ(ordered_sensitivity_vector(sorted).sensitivity(), 2U);
  EXPECT_EQ(ordered_block_sensitivity_vector(sorted).sensitivity(), 3U);
  EXPECT_EQ(ordered_certificate_vector(TruthTable(3, 0x80), Side::zero).count[1], 7U);
  EXPECT_EQ(ordered_certificate_vector(TruthTable(3, 0x80), Side::one).count[3], 1U);
  EXPECT_THROW(block_sensitivities(TruthTable(13)), std::invalid_argument);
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
