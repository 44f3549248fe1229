// The fuzzer must catch matchers with planted faults in its default run, and pass a right one.
#include "boolmatch/fuzzing.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "boolmatch/canonical.hpp"
#include "boolmatch/signatures.hpp"

namespace boolmatch {
namespace {

using enum Fault::Kind;
using Matcher = std::function<bool(const TruthTable&, const TruthTable&)>;

bool exact(const TruthTable& f, const TruthTable& g, Equivalence equivalence = Equivalence::npn) {
  return canonical_form(f, equivalence).form == canonical_form(g, equivalence).form;
}

bool right(const TruthTable& f, const TruthTable& g) { return exact(f, g); }

bool drops_a_polarity(const TruthTable& f, const TruthTable& g) {
  return exact(f, f.count_ones() == g.count_ones() ? g : ~g, Equivalence::np);
}

Fault fault_of(const Matcher& matcher, Fault::Kind kind, const FuzzOptions& options = {}) {
  Fault fault = fuzz_matcher(matcher, options).fault.value();
  const auto& [f, g, transform, origin] = fault.pair;
  EXPECT_EQ(fault.kind, kind);
  EXPECT_EQ(transform.has_value(), exact(f, g));
  EXPECT_NE(matcher(f, g), exact(f, g));
  return fault;
}

TEST(Fuzzing, PassesARightMatcherUnderEachEquivalence) {
  for (const Equivalence equivalence : {Equivalence::npn, Equivalence::np, Equivalence::p}) {
    const auto matcher = [=](const auto& f, const auto& g) { return exact(f, g, equivalence); };
    const FuzzReport report = fuzz_matcher(matcher, {equivalence, 2, 1500, 0, 9});
    EXPECT_FALSE(report.fault);
    EXPECT_EQ(report.equivalent + report.different, 1500U);
    EXPECT_GT(std::min(report.equivalent, report.different), 400U);
  }
}

// Both faults need 4 inputs.
TEST(Fuzzing, CatchesADroppedPolarityAndTrustInOsv) {
  EXPECT_EQ(fault_of(drops_a_polarity, false_different).pair.f.count_ones(), 8U);
  const auto trusts_osv = [](const TruthTable& f, const TruthTable& g) {
    return ordered_sensitivity_vector(f) == ordered_sensitivity_vector(g);
  };
  EXPECT_EQ(fault_of(trusts_osv, false_equivalent).pair.f.inputs(), 4U);
}

TEST(Fuzzing, CatchesAWrongAnswerOnTiesAmongThreeInputs) {
  const auto has_tie = [](const TruthTable& f) {
    const std::vector<std::uint32_t> counts = cofactor_signature(f);
    return f.inputs() > 3 && std::ranges::any_of(counts, [&](std::uint32_t count) {
             return std::ranges::count(counts, count) == 3;
           });
  };
  fault_of([&](const auto& f, const auto& g) { return has_tie(f) ? f == g : exact(f, g); },
           false_different);
  const auto hopeful = [&](const TruthTable& f, const TruthTable& g) {
    return exact(f, g) || (has_tie(f) && cofactor_signature(f) == cofactor_signature(g));
  };
  fault_of(hopeful, false_equivalent);
}

TEST(Fuzzing, MinesPairsThatAgreeOnEverySignature) {
  const auto trusts_all = [](const TruthTable& f, const TruthTable& g) {
    bool alike = cofactor_signature(f) == cofactor_signature(g) &&
                 symmetry_signature(f) == symmetry_signature(g);
    for (unsigned k = 0; k <= f.inputs(); ++k) {
      for (const Side side : {Side::zero, Side::one, Side::both}) {
        alike = alike && domain_signature(f, k, side) == domain_signature(g, k, side);
      }
    }
    return alike || exact(f, g);
  };
  fault_of(trusts_all, false_equivalent);
}

TEST(Fuzzing, ShrinksToTheSmallestPair) {
  const auto never_rewires = [](const TruthTable& f, const TruthTable& g) {
    return f.count_ones() == g.count_ones() ? f == g : exact(f, g);
  };
  const Fault fault = fault_of(never_rewires, false_different, {.min_inputs = 6});
  EXPECT_EQ(fault.pair.f, TruthTable(6, 1));
  EXPECT_EQ(fault.pair.g, TruthTable(6, 2));
}

TEST(Fuzzing, CountsMissesWhereOnlySoundnessIsAsked) {
  const FuzzOptions options{.count = 1000, .soundness_only = true};
  const FuzzReport never = fuzz_matcher([](const auto&, const auto&) { return false; }, options);
  EXPECT_FALSE(never.fault);
  EXPECT_EQ(never.missed, never.equivalent);
  EXPECT_EQ(fuzz_matcher(right, options).missed, 0U);
  fault_of([](const auto&, const auto&) { return true; }, false_equivalent, options);
}

TEST(Fuzzing, ReportsNoFaultThatIsNotConfirmed) {
  FuzzOptions options;
  options.confirm = [](const KnownPair&) { return true; };
  EXPECT_TRUE(fault_of(drops_a_polarity, false_different, options).confirmed);
  options.confirm = [](const KnownPair&) { return false; };
  EXPECT_THROW(fuzz_matcher(drops_a_polarity, options), std::logic_error);
}

TEST(Fuzzing, JudgesCanonizers) {
  const auto form = [](const TruthTable& f) { return canonical_form(f).form[0]; };
  const auto kind_for = [](const auto& canonizer) {
    return fuzz_canonizer(canonizer).fault.value().kind;
  };
  EXPECT_FALSE(fuzz_canonizer(form, {.count = 500}).fault);
  EXPECT_EQ(kind_for([](const TruthTable& f) { return f; }), false_different);
  EXPECT_EQ(
      kind_for([&](const TruthTable& f) { return form(f) ^ TruthTable::variable(f.inputs(), 0); }),
      foreign_form);
}

TEST(Fuzzing, ASeedKeepsItsPairs) {
  const auto tables_of = [](std::uint64_t seed) {
    std::vector<TruthTable> tables;
    for_each_known_pair({.seed = seed, .count = 200}, [&](const KnownPair& pair) {
      EXPECT_TRUE(!pair.transform || pair.transform->apply(pair.f) == pair.g);
      tables.push_back(pair.g);
    });
    return tables;
  };
  EXPECT_EQ(tables_of(5), tables_of(5));
  EXPECT_NE(tables_of(5), tables_of(6));
}

}  // namespace
}  // namespace boolmatch
