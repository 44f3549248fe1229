// Users store canonical forms as keys. If this test fails, the change alters forms that were
// released: undo it. The functions are built here, so that no other change can move the digests.
#include <gtest/gtest.h>

#include <bit>
#include <random>

#include "boolmatch/parse.hpp"
#include "reference.hpp"
#include "tables/canon/canonizer.hpp"

namespace boolmatch {
namespace {

using Random = std::mt19937;

/// Small circuits rich in XORs, and circuits that treat all inputs alike, reach every step.
TruthTable structured_table(unsigned inputs, Random& random) {
  const unsigned kind = random() % 4;
  const Random::result_type seed = random();
  TruthTable result(inputs);
  for (unsigned turn = 0; turn < (kind < 2 ? 1 : inputs); ++turn) {
    Random gates(seed);
    std::vector<TruthTable> nodes;
    const unsigned step = kind < 2 ? 1 : 1 + seed % 3;
    while (nodes.size() < (kind < 2 ? inputs : 4)) {
      nodes.push_back(TruthTable::variable(inputs, (nodes.size() * step + turn) % inputs));
    }
    while (nodes.size() > 1) {
      std::swap(nodes[gates() % nodes.size()], nodes.back());
      const TruthTable a = gates() % 2 == 0 ? nodes.back() : ~nodes.back();
      if (gates() % 4 != 0) nodes.pop_back();
      TruthTable& b = nodes[gates() % nodes.size()];
      if (a != b && a != ~b) b = gates() % (2 + 3 * kind) == 0 ? a ^ b : ~(a & b);
    }
    result = kind == 3 ? result | ~nodes.front() : result ^ nodes.front();
  }
  return result;
}

std::uint64_t digest(const Kernels& target, Equivalence equivalence, unsigned outputs) {
  Random random(outputs);
  Canonizer canonizer(equivalence, Canonizer::Use::bulk, target);
  std::uint64_t hash = 0;
  for (unsigned inputs = 1; inputs <= 17; ++inputs) {
    for (unsigned round = 0; round < (inputs <= 12 ? 300 : 10) / outputs; ++round) {
      std::vector<TruthTable> tables;
      while (tables.size() < outputs) tables.push_back(structured_table(inputs, random));
      const Function form = canonizer.form(Function(tables), Deadline()).form;
      for (const TruthTable& table : form.tables()) {
        for (const Word word : table.words())
          hash = (std::rotl(hash, 29) ^ word) * 0x100000001b3 + 1;
      }
    }
  }
  return hash;
}

TEST(GoldenTest, Version1OnEveryTarget) {
  ASSERT_EQ(canonical_form_version, 1);
  for (const Kernels* target : supported_kernels()) {
    SCOPED_TRACE(target->target);
    EXPECT_EQ(digest(*target, Equivalence::npn, 1), 0x18af7747caa43d3eU);
    EXPECT_EQ(digest(*target, Equivalence::np, 1), 0x94f19e64e3cd865bU);
    EXPECT_EQ(digest(*target, Equivalence::p, 1), 0xd6ad6c0d31229e8fU);
    EXPECT_EQ(digest(*target, Equivalence::npn, 3), 0x10a8873bd2179f38U);
    EXPECT_EQ(digest(*target, Equivalence::np, 2), 0x7061cb155ec55c2eU);
    EXPECT_EQ(digest(*target, Equivalence::p, 2), 0xcc93c8a57e711a6aU);
  }
}

TEST(GoldenTest, Version1OfFamiliarFunctions) {
  const auto form = [](const char* text) {
    return canonical_form(parse_table(text)).form[0].hex();
  };
  EXPECT_EQ(form("0x8"), "1");
  EXPECT_EQ(form("0xca"), "d8");
  EXPECT_EQ(form("0xe8"), "e8");
  EXPECT_EQ(form("0x7888"), "111e");
  EXPECT_EQ(form("0x96696996"), "96696996");
  EXPECT_EQ(form("0xdeadbeef00000001"), "00001000a97f5fbf");
}

}  // namespace
}  // namespace boolmatch
