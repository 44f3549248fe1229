#include <gtest/gtest.h>

#include <set>

#include "boolmatch/classifier.hpp"
#include "boolmatch/symmetries.hpp"
#include "reference.hpp"
#include "tables/canon/canonizer.hpp"

namespace boolmatch {
namespace {

/// The smallest member of each table's class, by applying every transform to one member.
std::vector<std::uint64_t> smallest_members(Equivalence equivalence, unsigned inputs) {
  const std::uint64_t tables = std::uint64_t{1} << (1U << inputs);
  const std::vector<Transform> transforms = reference::all_transforms(equivalence, inputs);
  std::vector<std::uint64_t> smallest(tables, tables);
  for (std::uint64_t word = 0; word < tables; ++word) {
    if (smallest[word] != tables) continue;
    for (const Transform& transform : transforms) {
      smallest[reference::wired(TruthTable(inputs, word), transform)[0].words()[0]] = word;
    }
  }
  return smallest;
}

void expect_brute_force_classes(Equivalence equivalence, unsigned inputs, std::size_t known_count) {
  const std::vector<std::uint64_t> smallest = smallest_members(equivalence, inputs);
  Classifier classifier({.equivalence = equivalence});
  std::vector<std::size_t> class_of(smallest.size());
  for (std::uint64_t word = 0; word < smallest.size(); ++word) {
    const TruthTable table(inputs, word);
    const Member member = classifier.add(table).value();
    class_of[word] = member.class_index;
    ASSERT_EQ(member.class_index, class_of[smallest[word]]) << table.hex();
    ASSERT_EQ(member.transform.apply(classifier.form(member.class_index)), table);
    ASSERT_TRUE(member.transform.allowed_by(equivalence));

    const CanonicalForm least = smallest_form(table, equivalence);
    ASSERT_EQ(least.form, TruthTable(inputs, smallest[word]));
    ASSERT_EQ(least.transform.apply(least.form), table);
    ASSERT_TRUE(least.transform.allowed_by(equivalence));
  }
  EXPECT_EQ(classifier.classes(), known_count);
  EXPECT_EQ(std::set(smallest.begin(), smallest.end()).size(), known_count);
}

TEST(CanonicalFormTest, AllTablesOfUpToFourInputsFallIntoTheKnownClasses) {
  const std::size_t known[3][5] = {{1, 2, 4, 14, 222}, {2, 3, 6, 22, 402}, {2, 4, 12, 80, 3984}};
  for (unsigned e = 0; e < 3; ++e) {
    for (unsigned n = 0; n <= 4; ++n)
      expect_brute_force_classes(reference::equivalences[e], n, known[e][n]);
  }
}

TEST(CanonicalFormTest, SmallestFormOfSixInputsAgreesWithBruteForce) {
  Rng rng(4);
  const std::vector<Transform> transforms = reference::all_transforms(Equivalence::npn, 6);
  for (const fuzz::Family& family : fuzz::families()) {
    const TruthTable f = family.make(6, rng);
    std::uint64_t least = f.words()[0];
    for (const Transform& transform : transforms)
      least = std::min(least, transform.apply(f).words()[0]);
    EXPECT_EQ(smallest_form(f).form, TruthTable(6, least)) << family.name;
  }
  EXPECT_THROW(smallest_form(TruthTable(7)), std::invalid_argument);
}

TEST(CanonicalFormTest, WideFunctionsKeepTheirFormUnderTransforms) {
  Rng rng(5);
  for (const fuzz::Family& family : fuzz::families()) {
    const TruthTable f = family.make(17, rng);
    const TruthTable g = fuzz::random_transform(Equivalence::npn, 17, 1, rng).apply(f);
    const CanonicalForm of_g = canonical_form(g);
    EXPECT_TRUE(canonical_form(f).form == of_g.form) << family.name;
    EXPECT_TRUE(of_g.transform.apply(of_g.form) == g) << family.name;
  }
}

TEST(CanonicalFormTest, AReachedLimitGivesNoForm) {
  const TruthTable f(3, 0xca);
  const std::stop_source stop;
  EXPECT_TRUE(canonical_form(f, Equivalence::npn, {.cancel = stop.get_token()}));
  stop.request_stop();
  EXPECT_FALSE(canonical_form(f, Equivalence::npn, {.cancel = stop.get_token()}));
  EXPECT_FALSE(symmetries(f, Equivalence::npn, {.cancel = stop.get_token()}));
  Classifier classifier({.limits = {.time = std::chrono::seconds(0)}});
  EXPECT_FALSE(classifier.add(f));
  EXPECT_EQ(classifier.classes(), 0);
}

TEST(ClassifierTest, KeepsWidthsAndNumbersOfOutputsApart) {
  Classifier classifier;
  for (const Function& zero : {Function(TruthTable(2)), Function(TruthTable(7)),
                               Function(TruthTable(6)), Function({TruthTable(6), TruthTable(6)})}) {
    const std::size_t index = classifier.classes();
    EXPECT_EQ(classifier.add(zero)->class_index, index);
    EXPECT_EQ(classifier.form(index), zero);
  }
}

TEST(CanonizerTest, BatchesEqualSingleCallsOnEveryTarget) {
  Rng rng(1);
  for (unsigned inputs = 5; inputs <= widest_in_lanes; ++inputs) {
    std::vector<Word> tables;
    std::vector<Word> forms;
    std::vector<Transform> transforms;
    for (const fuzz::Family& family : fuzz::families()) {
      const TruthTable table = family.make(inputs, rng);
      const CanonicalForm alone = canonical_form(table);
      append_words(tables, table);
      append_words(forms, alone.form);
      transforms.push_back(alone.transform);
    }
    for (const Kernels* target : supported_kernels()) {
      Canonizer bulk(Equivalence::npn, Canonizer::Use::bulk, *target);
      // The first batch is too short for lanes, and the last is served by the cache.
      for (const std::size_t count : {std::size_t{2}, transforms.size(), transforms.size()}) {
        const auto words = static_cast<std::ptrdiff_t>(count * word_count(inputs));
        std::vector<Word> with_ways(tables.begin(), tables.begin() + words);
        std::vector<Word> without_ways = with_ways;
        std::vector<Relabelling> ways(count);
        bulk.relabel_batch(inputs, with_ways, ways);
        bulk.relabel_batch(inputs, without_ways);
        ASSERT_EQ(with_ways, std::vector(forms.begin(), forms.begin() + words));
        ASSERT_EQ(without_ways, with_ways);
        for (std::size_t t = 0; t < count; ++t) {
          ASSERT_EQ(transform_of(ways[t], inputs), transforms[t]);
        }
      }
    }
  }
}

TEST(SymmetriesTest, OrdersOfKnownGroups) {
  const auto parity = [](std::uint32_t x) { return std::popcount(x) % 2 != 0; };
  EXPECT_EQ(symmetries(TruthTable(5, 0x96696996))->order, "3840");
  EXPECT_EQ(symmetries(TruthTable(0))->order, "1");
  // 2^20 20!, which passes 64 bits.
  EXPECT_EQ(symmetries(reference::table_of(20, parity))->order, "2551082656125828464640000");
  // The Fano plane has 168 symmetries.
  TruthTable fano(7);
  for (unsigned i = 0; i < 7; ++i) fano.set((0xb << i | 0xb >> (7 - i)) & 0x7f);
  EXPECT_EQ(symmetries(fano, Equivalence::p)->order, "168");
  // A full adder is symmetric and self-dual, and a copy of an output can trade places with it.
  const TruthTable carry(3, 0xe8), sum(3, 0x96);
  EXPECT_EQ(symmetries(Function({carry, sum}))->order, "12");
  EXPECT_EQ(symmetries(Function({carry, sum, ~sum}))->order, "24");
}

TEST(SymmetriesTest, SwappableInputsFollowTheEquivalence) {
  const TruthTable not_a_and_b_and_c(3, 0x40);
  using Sets = std::vector<std::vector<Wire>>;
  EXPECT_EQ(symmetries(not_a_and_b_and_c, Equivalence::p)->swappable, (Sets{{{1}, {2}}}));
  EXPECT_EQ(symmetries(not_a_and_b_and_c)->swappable, (Sets{{{0}, {1, true}, {2, true}}}));
}

}  // namespace
}  // namespace boolmatch
