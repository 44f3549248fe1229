#include "boolmatch/match.hpp"

#include <gtest/gtest.h>

#include <map>
#include <thread>

#include "boolmatch/parse.hpp"
#include "boolmatch/symmetries.hpp"
#include "cliff_families.hpp"
#include "reference.hpp"

namespace boolmatch {
namespace {

constexpr Pipeline pipelines[] = {Pipeline::full, Pipeline::fast, Pipeline::paper,
                                  Pipeline::baseline};

/// Under every pipeline, and with the transform replayed.
void expect_verdict(const Function& f, const Function& g, bool equivalent,
                    MatchOptions options = {}) {
  const unsigned inputs = std::max(f.inputs(), g.inputs());
  options.explain = true;
  for (const Pipeline pipeline : pipelines) {
    options.pipeline = pipeline;
    const MatchResult result = match(f, g, options);
    ASSERT_EQ(result.verdict, equivalent ? Verdict::equivalent : Verdict::different)
        << f[0].hex() << ' ' << g[0].hex() << ' ' << result.stage;
    ASSERT_EQ(result.transform.has_value(), equivalent);
    ASSERT_EQ(result.difference.has_value(), !equivalent);
    if (equivalent) {
      ASSERT_EQ(reference::wired(f.padded(inputs), *result.transform), g.padded(inputs));
      ASSERT_TRUE(result.transform->allowed_by(options.equivalence));
    } else {
      ASSERT_NE(result.difference->of_f, result.difference->of_g) << result.stage;
    }
  }
}

TEST(MatchTest, InputsThatTripOtherTools) {
  const auto t = [](const char* text) { return parse_table(text); };
  expect_verdict(t("0x0000"), t("0xffff"), true);
  expect_verdict(t("0x0000"), t("0xffff"), false, {.equivalence = Equivalence::np});
  expect_verdict(t("0x0777"), t("0xf888"), true);
  expect_verdict(t("0x0a"), t("0x8"), true);
  expect_verdict(t("0x96696996"), t("0x69969669"), true);
  expect_verdict(t("0x96696996"), t("0x69969669"), false, {.equivalence = Equivalence::p});
  expect_verdict(t("0x037d"), ~t("0x037d"), true);
  expect_verdict(t("0x0018"), t("0x0180"), false);
  expect_verdict(Function({t("e8"), t("96")}), Function({t("69"), t("d4")}), true);
  expect_verdict(Function({t("e8"), t("96")}), t("e8"), false);
  const Transform cycle = *match(t("ca"), t("e4"), {.equivalence = Equivalence::p}).transform;
  EXPECT_TRUE(std::ranges::equal(cycle.in(), std::vector<Wire>{{1}, {2}, {0}}));
}

TEST(MatchTest, EveryPipelineAgreesWithBruteForceOnAllPairsOfThreeInputs) {
  for (const Equivalence equivalence : reference::equivalences) {
    const std::vector<Transform> transforms = reference::all_transforms(equivalence, 3);
    for (std::uint64_t f = 0; f < 256; ++f) {
      std::vector<bool> reached(256);
      for (const Transform& transform : transforms) {
        reached[reference::wired(TruthTable(3, f), transform)[0].words()[0]] = true;
      }
      for (std::uint64_t g = 0; g < 256; ++g) {
        expect_verdict(TruthTable(3, f), TruthTable(3, g), reached[g],
                       {.equivalence = equivalence});
      }
    }
  }
}

TEST(MatchTest, TheGraphFilterSeparatesAPairThatPhases2And3DoNot) {
  const TruthTable f = parse_table("0xc082142e"), g = parse_table("0x1530c812");
  EXPECT_EQ(match(f, g, {.pipeline = Pipeline::paper, .max_iter = 24}).stage, "canonical");
  EXPECT_EQ(match(f, g, {.pipeline = Pipeline::full, .max_iter = 24}).stage, "graph");
  expect_verdict(f, g, false);
}

TEST(MatchTest, MaxIterBoundsPhase3) {
  const TruthTable f(4, 0x0018), g(4, 0x0180);
  EXPECT_EQ(match(f, g, {.pipeline = Pipeline::paper}).stage, "domains");
  EXPECT_EQ(match(f, g, {.pipeline = Pipeline::paper, .max_iter = 0}).stage, "cofactors");
}

TEST(MatchTest, CountsPairsByStage) {
  MatchStatistics statistics;
  for (const std::uint64_t g : {0x01, 0xe8, 0xe4}) {
    match(TruthTable(3, 0xca), TruthTable(3, g), {}, &statistics);
  }
  std::map<std::string_view, std::pair<int, int>> counts;
  for (const StageStatistics& stage : statistics)
    counts[stage.stage] = {stage.entered, stage.decided};
  EXPECT_EQ(counts["minterms"], std::pair(3, 1));
  EXPECT_EQ(counts["sensitivity"], std::pair(2, 1));
  // The equivalent pair is wired before the dear filters.
  EXPECT_EQ(counts["graph"], std::pair(0, 0));
  EXPECT_EQ(counts["canonical"], std::pair(1, 1));
  EXPECT_GT(statistics.back().time.count(), 0);
}

TEST(MatchTest, AReachedLimitIsNoVerdict) {
  const TruthTable f(3, 0xca);
  for (const Pipeline pipeline : pipelines) {
    const MatchResult result =
        match(f, f, {.pipeline = pipeline, .limits = {std::chrono::seconds(0)}});
    EXPECT_EQ(result.verdict, Verdict::undecided);
    EXPECT_FALSE(result.transform);
  }
}

TEST(MatchTest, AnotherThreadCanCancel) {
  Rng rng(8);
  const TruthTable f = reference::random_table(14, rng);
  Verdict last = Verdict::equivalent;
  std::jthread matching([&](const std::stop_token& stop) {
    while (last == Verdict::equivalent) last = match(f, ~f, {.limits = {.cancel = stop}}).verdict;
  });
  matching.request_stop();
  matching.join();
  EXPECT_EQ(last, Verdict::undecided);
}

TEST(MatchTest, LocksKeepPlaceAndPolarity) {
  const TruthTable mux(3, 0xca);
  expect_verdict(mux, TruthTable(3, 0xe4), false, {.locked_inputs = {{2, 2}}});
  expect_verdict(mux, TruthTable(3, 0xe4), true, {.locked_inputs = {{2, 0}}});
  expect_verdict(TruthTable(2, 0x8), TruthTable(2, 0x7), false, {.locked_outputs = {{0, 0}}});
  const Transform wiring = *match(mux, TruthTable(3, 0xac), {.locked_inputs = {{0, 0}}}).transform;
  EXPECT_TRUE(std::ranges::equal(wiring.in(), std::vector<Wire>{{0}, {1}, {2, true}}));
  EXPECT_THROW(match(mux, mux, {.locked_inputs = {{3, 0}}}), std::invalid_argument);
  EXPECT_THROW(match(mux, mux, {.locked_inputs = {{0, 0}, {1, 0}}}), std::invalid_argument);
}

TEST(MatchTest, FewestInvertersAgreesWithBruteForce) {
  Rng rng(9);
  const std::vector<Transform> transforms = reference::all_transforms(Equivalence::npn, 3, 3);
  for (unsigned round = 0; round < 12; ++round) {
    for (const fuzz::MultiOutputFamily& family : fuzz::multi_output_families()) {
      const Function f = family.make(3, 3, rng);
      const Function g = transforms[rng.below(transforms.size())].apply(f);
      unsigned fewest = 6;
      for (const Transform& transform : transforms) {
        if (transform.apply(f) == g) fewest = std::min(fewest, transform.inverters());
      }
      const Transform found = *match(f, g, {.fewest_inverters = true}).transform;
      ASSERT_EQ(found.apply(f), g);
      ASSERT_EQ(found.inverters(), fewest) << family.name;
    }
  }
}

TEST(MatchTest, FewestInvertersInAVastGroup) {
  const TruthTable majority =
      reference::table_of(15, [](std::uint32_t x) { return std::popcount(x) > 7; });
  const TruthTable g =
      reference::table_of(15, [&](std::uint32_t x) { return majority[x ^ 0x0fff]; });
  // Twelve negated inputs are the other three and the output.
  EXPECT_EQ(match(majority, g, {.pipeline = Pipeline::fast, .fewest_inverters = true})
                .transform->inverters(),
            4);
}

/// Output j is `slice` of the first `shared` inputs and of inputs of its own.
Function slices(unsigned count, unsigned shared, const TruthTable& slice) {
  const unsigned own = slice.inputs() - shared;
  std::vector<TruthTable> tables;
  for (unsigned j = 0; j < count; ++j) {
    const unsigned inputs = shared + own * count;
    std::vector<Wire> in;
    for (unsigned i = 0; i < inputs; ++i) {
      const unsigned pin = i < shared ? i : shared + (i - shared + own * j) % (inputs - shared);
      in.push_back({static_cast<std::uint16_t>(pin)});
    }
    tables.push_back(Transform(in, std::vector<Wire>(1)).apply(slice.padded(inputs)));
  }
  return Function(tables);
}

Function with_outputs_negated(const Function& f, unsigned count) {
  std::vector<TruthTable> tables(f.tables().begin(), f.tables().end());
  for (unsigned j = 0; j < count; ++j) tables[j] = ~tables[j];
  return Function(tables);
}

TEST(MatchTest, FewestInvertersAmongManyInterchangeableOutputs) {
  const auto fewest = [](const Function& f, const Function& g) {
    const MatchResult result = match(f, g, {.fewest_inverters = true});
    EXPECT_TRUE(result.transform.value().apply(f) == g);
    EXPECT_FALSE(result.fewest_unproved);
    return result.transform.value().inverters();
  };
  const Function wires = slices(16, 0, TruthTable(1, 0x2));
  EXPECT_EQ(fewest(with_outputs_negated(wires, 2), with_outputs_negated(wires, 9)), 7);
  // Negating the shared input negates all 15 outputs, and then 4 are wrong.
  const Function xors = slices(15, 1, TruthTable(2, 0x6));
  EXPECT_EQ(fewest(xors, with_outputs_negated(xors, 11)), 5);
  const Function bus = slices(8, 1, TruthTable(3, 0xe4));
  EXPECT_EQ(fewest(bus, with_outputs_negated(bus, 5)), 5);
}

TEST(MatchTest, ALimitInFewestInvertersKeepsTheMatch) {
  const Function f = slices(6, 1, TruthTable(3, 0xe4));
  const Function g = with_outputs_negated(f, 4);
  // Longer and longer limits pass through each stage, whatever the machine's speed.
  bool was_cut_short = false;
  for (unsigned round = 0; round < 200 && !was_cut_short; ++round) {
    MatchResult result;
    for (double seconds = 1e-5; !result.transform; seconds *= 1.1) {
      const Limits limits{std::chrono::duration<double>(seconds)};
      result = match(f, g, {.fewest_inverters = true, .limits = limits});
    }
    ASSERT_EQ(result.verdict, Verdict::equivalent);
    ASSERT_TRUE(result.transform->apply(f) == g);
    ASSERT_TRUE(result.fewest_unproved || result.transform->inverters() == 4);
    was_cut_short = result.fewest_unproved;
  }
  EXPECT_TRUE(was_cut_short);
}

TEST(MatchTest, TiedOriginsAndManyOutputs) {
  Rng rng(10);
  const TruthTable dense = reference::random_table(16, rng);
  std::vector<TruthTable> flagged;
  const Function bus = slices(9, 1, TruthTable(3, 0xe4));
  flagged.assign(bus.tables().begin(), bus.tables().end());
  flagged.push_back(std::accumulate(flagged.begin(), flagged.end(), bus[0], std::bit_or<>()));
  for (const Function& f :
       {Function(fuzz::flat_choice(17, rng)), Function(flagged), fuzz::rotator(18, 14, rng),
        Function({fuzz::flat_form(16, rng), fuzz::flat_form(16, rng)}),
        Function({dense, fuzz::flat_form(16, rng)})}) {
    const Function g =
        fuzz::random_transform(Equivalence::npn, f.inputs(), f.outputs(), rng).apply(f);
    EXPECT_TRUE(match(f, g).transform.value().apply(f) == g);
  }
  // Each slice can be negated as a whole, the slices reordered, and the select negated.
  EXPECT_EQ(symmetries(bus)->order, std::to_string(512 * 362880 * 2));
  EXPECT_EQ(symmetries(Function(flagged))->order, std::to_string(362880 * 2));
}

TEST(MatchTest, TellsApartWhatOnlyTheWholeOfManyOutputsShows) {
  // ANDs along one ring of 14 inputs, and along two rings of 7.
  const auto rings = [](unsigned length) {
    std::vector<TruthTable> tables;
    for (unsigned i = 0; i < 14; ++i) {
      const unsigned next = i - i % length + (i + 1) % length;
      tables.push_back(TruthTable::variable(14, i) & TruthTable::variable(14, next));
    }
    return Function(tables);
  };
  expect_verdict(rings(14), rings(7), false);
  EXPECT_EQ(symmetries(rings(7))->order, "392");
  const auto verdict = [&](Lock input, Lock output) {
    return match(rings(7), rings(7), {.locked_inputs = {input}, .locked_outputs = {output}})
        .verdict;
  };
  EXPECT_EQ(verdict({0, 8}, {0, 7}), Verdict::equivalent);
  EXPECT_EQ(verdict({0, 8}, {0, 9}), Verdict::different);
  EXPECT_EQ(verdict({0, 8}, {0, 0}), Verdict::different);
}

}  // namespace
}  // namespace boolmatch
