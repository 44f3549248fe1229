// Ties, open outputs and care sets on tables, and the other claims that a record can make.
#include <gtest/gtest.h>

#include "reference.hpp"

namespace boolmatch::verifier::reference {
namespace {

using enum Verdict;
using enum Equivalence;

bool serves(const Record& record, const Transform& t, int j, int k, bool negated) {
  for (unsigned x = 0; x < 1U << record.inputs; ++x) {
    const unsigned y = reference::wired_point(t, x);
    if (!record.f_care.empty() && !value(record.f_care[k], y)) continue;
    if (!record.g_care.empty() && !value(record.g_care[j], x)) continue;
    if ((value(record.f[k], y) != negated) != value(record.g[j], x)) return false;
  }
  return true;
}

// The most outputs from j on that can be served, with the outputs `used` of f taken.
int most_served(const Record& record, const Transform& t, int j = 0, unsigned used = 0) {
  if (j == std::ssize(record.g)) return 0;
  int most = most_served(record, t, j + 1, used);
  for (int k = 0; k < std::ssize(record.f); ++k) {
    const bool locked = !record.locked_outputs.empty() && record.locked_outputs[0].second == j;
    if ((locked && record.locked_outputs[0].first != k) || (!record.tie && (used >> k & 1) != 0)) {
      continue;
    }
    if (serves(record, t, j, k, false) ||
        (record.equivalence == npn && !locked && serves(record, t, j, k, true))) {
      most = std::max(most, 1 + most_served(record, t, j + 1, used | 1U << k));
    }
  }
  return most;
}

int most_served_by_brute_force(const Record& record) {
  int most = 0;
  for_each_input_wiring(record, record.inputs, record.inputs,
                        [&](const Transform& t) { most = std::max(most, most_served(record, t)); });
  return most;
}

Record random_question(int round, std::mt19937& random) {
  const int inputs = round % 4;
  const auto tables = [&](std::size_t count, unsigned ones_in_8) {
    Tables list;
    while (list.size() < count) {
      const unsigned used = random() % 4 == 0 ? random() : 7;
      std::vector<bool> values(8);
      for (auto&& one : values) one = random() % 8 < ones_in_8;
      list.push_back(table(inputs, [&](unsigned x) -> bool { return values[x & used]; }));
    }
    return list;
  };
  Record record = pair(inputs, tables(1 + random() % 2, 4), tables(1 + random() % 2, 4), {},
                       static_cast<Equivalence>(random() % 3));
  record.tie = random() % 2 == 0;
  record.partial = random() % 2 == 0;
  if (random() % 2 == 0) record.f_care = tables(record.f.size(), 7);
  if (random() % 2 == 0) record.g_care = tables(record.g.size(), 6);
  if (inputs > 0 && random() % 4 == 0)
    record.locked_inputs = {{random() % inputs, random() % inputs}};
  if (random() % 4 == 0) record.locked_outputs = {{record.f.size() - 1, 0}};
  return record;
}

TEST(Wirings, TheSearchAgreesWithBruteForce) {
  std::mt19937 random(1);
  int possible = 0;
  for (int round = 0; round < 4000; ++round) {
    Record record = random_question(round, random);
    const bool exists = (record.tie || record.partial || record.f.size() == record.g.size()) &&
                        most_served_by_brute_force(record) == std::ssize(record.g);
    possible += exists ? 1 : 0;
    record.claim = Claim::different;
    const Result result = check(record, round % 3 == 0 ? pure() : Options{});
    ASSERT_EQ(result.verdict, exists ? refuted : confirmed) << round;
    if (!exists) continue;
    const Transform& found = result.transform.value();
    for (int j = 0; j < std::ssize(record.g); ++j) {
      ASSERT_TRUE(serves(record, found, j, found.out[j], found.out_neg[j] == 1)) << round;
    }
  }
  EXPECT_GT(possible, 1000);
  EXPECT_LT(possible, 3000);
}

TEST(Wirings, PartialTransformsAndTheirOptimumAreJudgedByTheDefinition) {
  std::mt19937 random(2);
  std::array<int, 3> seen{};
  for (int round = 0; round < 1500; ++round) {
    Record record = random_question(round, random);
    record.claim = Claim::partial;
    record.locked_outputs = {};
    std::vector<Transform> all;
    for_each_input_wiring(record, record.inputs, record.inputs,
                          [&](const Transform& t) { all.push_back(t); });
    Transform t = all[random() % all.size()];
    t.out.assign(record.g.size(), -1);
    t.out_neg.assign(record.g.size(), 0);
    t.out[0] = 0;
    record.transform = t;
    const bool holds = serves(record, t, 0, 0, false);
    ASSERT_EQ(check(record, round % 3 == 0 ? pure() : Options{}).verdict,
              holds ? confirmed : refuted);
    const bool best = holds && most_served_by_brute_force(record) == 1;
    record.optimal = true;
    ASSERT_EQ(check(record).verdict, best ? confirmed : refuted) << round;
    ++seen[int{holds} + int{best}];
  }
  EXPECT_GT(std::ranges::min(seen), 100);
}

TEST(Wirings, NeedLeaveForTiesAndOpenOutputs) {
  Record nand = pair(3, {"7f"}, {"77"}, Claim::equivalent, p);
  nand.transform = {{0, 1, -1}, {0, 0, 1}, {0}, {0}};
  EXPECT_EQ(check(nand).verdict, refuted);
  nand.tie = true;
  nand.inverters = 0;
  EXPECT_EQ(check(nand).verdict, confirmed);
  nand.inverters = 1;
  EXPECT_EQ(check(nand).verdict, refuted);

  Record open = pair(2, {"8", "6"}, {"8", "e"}, Claim::equivalent);
  open.transform = {{0, 1}, {0, 0}, {0, -1}, {0, 0}};
  open.partial = true;
  EXPECT_EQ(check(open).verdict, refuted);
  open.claim = Claim::partial;
  EXPECT_EQ(check(open).verdict, confirmed);
  open.g[1] = "8";
  open.transform->out[1] = 0;
  EXPECT_EQ(check(open).verdict, refuted);
  open.tie = true;
  EXPECT_EQ(check(open).verdict, confirmed);
}

TEST(Wirings, LeftoversAndFreeInputsAreChecked) {
  Record record = pair(2, {"a", "6"}, {"a", "e"}, Claim::partial);
  record.transform = {{0, 1}, {0, 0}, {0, -1}, {0, 0}};
  const auto verdict_with = [&](std::vector<Leftover> leftovers, std::vector<int> free) {
    record.leftovers = std::move(leftovers);
    record.free_inputs = std::move(free);
    return check(record).verdict;
  };
  EXPECT_EQ(verdict_with({{1, 1, false, "11"}, {1, 1, true, "10"}}, {1}), confirmed);
  for (const Leftover& wrong : {Leftover{1, 1, false, "10"},
                                {1, 1, true, "11"},
                                {0, 1, false, "11"},
                                {1, 2, false, "11"},
                                {2, 1, false, "11"},
                                {1, 1, false, "111"}}) {
    EXPECT_EQ(verdict_with({wrong}, {}), refuted);
  }
  EXPECT_EQ(verdict_with({}, {0}), refuted);
  EXPECT_EQ(verdict_with({}, {2}), refuted);
}

TEST(Wirings, WideTiesAreDecided) {
  // No strap makes an exclusive or of an and.
  const std::string all = table(12, [](unsigned x) { return x == 4095; });
  Record record = pair(12, {all}, {table(12, [](unsigned x) { return x % 4 == 1 || x % 4 == 2; })},
                       Claim::different);
  record.tie = true;
  EXPECT_EQ(check(record).verdict, confirmed);
  record.g = {table(12, [](unsigned x) { return x % 8 != 5; })};
  EXPECT_EQ(check(record).verdict, refuted);
}

TEST(Members, MustBeTheirOriginalOnItsSupport) {
  const auto verdict_on = [](int inputs, const char* g, const char* original,
                             std::vector<int> support) {
    Record record = pair(inputs, {g}, {g}, Claim::equivalent);
    record.transform = identity(inputs, 1);
    record.original = {original};
    record.support = std::move(support);
    return check(record).verdict;
  };
  EXPECT_EQ(verdict_on(2, "2", "0a0a", {0, 2}), confirmed);
  EXPECT_EQ(verdict_on(0, "1", "3", {}), confirmed);
  EXPECT_EQ(verdict_on(0, "1", "f", {}), confirmed);
  EXPECT_EQ(verdict_on(0, "1", "7", {}), refuted);
  EXPECT_EQ(verdict_on(2, "2", "0a0b", {0, 2}), refuted);
  EXPECT_EQ(verdict_on(2, "a", "aaaa", {0, 2}), refuted);
  for (const std::vector<int>& support : {std::vector{0, 1}, {2, 0}, {0}, {0, 4}, {-1, 2}}) {
    EXPECT_EQ(verdict_on(2, "2", "0a0a", support), refuted);
  }
}

// Each gadget is four terms that join three pairs of inputs with even parity. One odd gadget
// changes the class, and no count shows it; two cancel.
TEST(Cases, SeparateGadgetsOfOddParity) {
  const auto gadgets = [](unsigned odd) {
    const std::vector<std::array<int, 3>> corners = {{0, 1, 2}, {0, 3, 4}, {1, 3, 5}, {2, 4, 5}};
    std::vector<unsigned> terms;
    for (std::size_t c = 0; c < corners.size(); ++c) {
      for (unsigned sides = 0; sides < 8; ++sides) {
        if (std::popcount(sides) % 2U != (odd >> c & 1)) continue;
        terms.push_back(0);
        for (int e = 0; e < 3; ++e) terms.back() |= 1U << (2 * corners[c][e] + (sides >> e & 1));
      }
    }
    return Tables{table(12, [&](unsigned x) {
      return std::ranges::any_of(terms, [x](unsigned term) { return (x & term) == term; });
    })};
  };
  for (unsigned odd = 0; odd < 16; ++odd) {
    EXPECT_EQ(check(pair(12, gadgets(0), gadgets(odd), Claim::different)).verdict,
              std::popcount(odd) % 2 == 1 ? confirmed : refuted);
  }
}

// All inputs of a union of rings look alike, but symmetries join only those of equal rings.
TEST(Cases, FindTheTransformWhereAlikeInputsAreNotSymmetric) {
  const auto rings = [](std::initializer_list<int> lengths) {
    Tables edges;
    int first = 0;
    for (const int length : lengths) {
      for (int i = 0; i < length; ++i) {
        const unsigned ends = 1U << (first + i) | 1U << (first + (i + 1) % length);
        edges.push_back(table(13, [ends](unsigned x) { return (x & ends) == ends; }));
      }
      first += length;
    }
    return edges;
  };
  EXPECT_EQ(check(pair(13, rings({4, 4, 5}), rings({5, 4, 4}), Claim::different)).verdict, refuted);
  EXPECT_EQ(check(pair(13, rings({7, 3, 3}), rings({3, 3, 7}), Claim::different)).verdict, refuted);
  EXPECT_EQ(check(pair(13, rings({6, 7}), rings({3, 3, 7}), Claim::different)).verdict, confirmed);
}

}  // namespace
}  // namespace boolmatch::verifier::reference
