// Verdicts on single records, against the definitions.
#include <gtest/gtest.h>

#include "reference.hpp"

namespace boolmatch::verifier::reference {
namespace {

using enum Verdict;
using enum Equivalence;

bool odd(unsigned bits) { return std::popcount(bits) % 2 == 1; }

// Mostly functions whose inputs counts tell apart badly, so that the solver has work to do.
std::string random_table(int inputs, std::mt19937& random) {
  std::vector<unsigned> masks(inputs + 1);
  for (unsigned& mask : masks) mask = random();
  const unsigned seed = random();
  const auto parities = [&](unsigned x) {
    unsigned bits = 0;
    for (int i = 0; i <= inputs / 2; ++i) bits = 2 * bits + (odd(x & masks[i]) ? 1 : 0);
    return bits;
  };
  const auto quadratic = [&](unsigned x) {
    bool sum = odd(x & seed);
    for (int i = 0; i < inputs; ++i) sum ^= ((x >> i) & 1) != 0 && odd((x >> i) & masks[i] & ~1U);
    return sum;
  };
  switch (random() % 5) {
    case 0:
      return table(inputs, quadratic);
    case 1:
      return table(inputs, [&](unsigned x) { return parities(x) == 0; });
    case 2:
      return table(inputs, [&](unsigned x) { return odd(seed >> (parities(x) % 32) & 1); });
    case 3:
      return table(inputs, [&](unsigned x) { return odd(seed >> std::popcount(x) & 1); });
    default:
      return table(inputs, [&](unsigned) { return odd(random()); });
  }
}

// An equivalent pair with its transform; some outputs repeat and some pins are locked.
Record random_record(int inputs, int outputs, std::mt19937& random) {
  Record record = pair(inputs, {}, {}, Claim::equivalent, static_cast<Equivalence>(random() % 3));
  record.f = {random_table(inputs, random)};
  const Record first = pair(inputs, record.f, {}, {});
  for (int k = 1; k < outputs; ++k) {
    Transform copy = random() % 2 == 0 ? identity(inputs, 1) : random_transform(first, random);
    copy.out_neg[0] = odd(random()) ? 1 : 0;
    record.f.push_back(odd(random()) ? transformed(first.f, copy)[0]
                                     : random_table(inputs, random));
  }
  const Transform t = random_transform(record, random);
  for (int i = 0; i < inputs; ++i) {
    if (t.in_neg[i] == 0 && random() % 6 == 0) record.locked_inputs.emplace_back(i, t.in[i]);
  }
  for (int j = 0; j < outputs; ++j) {
    if (t.out_neg[j] == 0 && random() % 4 == 0) record.locked_outputs.emplace_back(t.out[j], j);
  }
  record.g = transformed(record.f, t);
  record.transform = t;
  return record;
}

// Both claims, neither with a transform, must get the verdicts that `equivalent` implies.
void expect_search_finds(Record record, bool equivalent, const Options& options) {
  SCOPED_TRACE(testing::PrintToString(record.f) + " " + testing::PrintToString(record.g));
  record.transform.reset();
  for (const Claim claim : {Claim::equivalent, Claim::different}) {
    record.claim = claim;
    const Result result = check(record, options);
    ASSERT_EQ(result.verdict, (claim == Claim::equivalent) == equivalent ? confirmed : refuted);
    ASSERT_EQ(result.transform.has_value(), equivalent);
    ASSERT_TRUE(!equivalent || is_witness(*result.transform, record));
  }
}

TEST(Miter, ReadsTransformsInTheDirectionOfTheFormat) {
  Record record = pair(3, {"ca"}, {"e4"}, Claim::equivalent, p);
  record.transform = {{1, 2, 0}, {0, 0, 0}, {0}, {0}};
  EXPECT_EQ(check(record).verdict, confirmed);
  record.transform->in = {2, 0, 1};
  EXPECT_EQ(check(record).verdict, refuted);

  record = pair(2, {"1", "6", "a"}, {"9", "a", "1"}, Claim::equivalent);
  record.transform = {{0, 1}, {0, 0}, {1, 2, 0}, {1, 0, 0}};
  EXPECT_EQ(check(record).verdict, confirmed);
}

TEST(Miter, FindsTheOneBitThatDiffers) {
  std::mt19937 random(1);
  for (int round = 0; round < 100; ++round) {
    const int inputs = round % 10;
    Record record = random_record(inputs, 1 + round % 3, random);
    const Options options = round / 10 % 2 == 0 ? Options{} : pure();
    ASSERT_EQ(check(record, options).verdict, confirmed);

    const unsigned input = random() % (1U << inputs);
    const std::size_t output = random() % record.g.size();
    std::string& g = record.g[output];
    g = table(inputs, [&](unsigned x) { return value(g, x) != (x == input); });
    const Result result = check(record, options);
    ASSERT_EQ(result.verdict, refuted);
    EXPECT_EQ(result.counterexample.value().input, input);
    EXPECT_EQ(result.counterexample.value().output, output);
  }
}

// Any wiring turns these tables into each other, so only the rules can object.
TEST(Miter, RefutesTransformsThatAreNotAllowed) {
  const Transform plain = identity(2, 2);
  const auto verdict_on = [](const Transform& t, Equivalence equivalence = npn) {
    Record record = pair(2, {"0", "0"}, {"0", "0"}, Claim::equivalent, equivalence);
    record.transform = t;
    return check(record).verdict;
  };
  EXPECT_EQ(verdict_on(plain), confirmed);
  for (const auto list :
       {&Transform::in, &Transform::in_neg, &Transform::out, &Transform::out_neg}) {
    for (const auto& wrong : std::vector<std::vector<int>>{{}, {0}, {0, 2}, {0, -1}, {0, 1, 2}}) {
      Transform t = plain;
      t.*list = wrong;
      EXPECT_EQ(verdict_on(t), refuted);
    }
  }
  EXPECT_EQ(verdict_on({{1, 1}, {0, 0}, {0, 1}, {0, 0}}), refuted);
  EXPECT_EQ(verdict_on({{0, 1}, {0, 0}, {1, 1}, {0, 0}}), refuted);
  EXPECT_EQ(verdict_on({{0, 1}, {1, 0}, {0, 1}, {0, 0}}, np), confirmed);
  EXPECT_EQ(verdict_on({{0, 1}, {1, 0}, {0, 1}, {0, 0}}, p), refuted);
}

TEST(Miter, HonoursTheEquivalenceAndTheLocks) {
  Record record = pair(2, {"0", "0"}, {"0", "f"}, Claim::equivalent);
  record.transform = {{1, 0}, {0, 1}, {1, 0}, {0, 1}};
  const auto verdict_with = [&](const auto& change) {
    Record changed = record;
    change(changed);
    return check(changed).verdict;
  };
  EXPECT_EQ(check(record).verdict, confirmed);
  EXPECT_EQ(verdict_with([](Record& r) { r.equivalence = np; }), refuted);
  EXPECT_EQ(verdict_with([](Record& r) { r.g.pop_back(); }), refuted);
  EXPECT_EQ(verdict_with([](Record& r) { r.locked_inputs = {{0, 1}}; }), confirmed);
  EXPECT_EQ(verdict_with([](Record& r) { r.locked_inputs = {{0, 0}}; }), refuted);
  EXPECT_EQ(verdict_with([](Record& r) { r.locked_inputs = {{1, 0}}; }), refuted);
  EXPECT_EQ(verdict_with([](Record& r) { r.locked_outputs = {{1, 0}}; }), confirmed);
  EXPECT_EQ(verdict_with([](Record& r) { r.locked_outputs = {{0, 0}}; }), refuted);
  EXPECT_EQ(verdict_with([](Record& r) { r.locked_outputs = {{0, 1}}; }), refuted);
}

TEST(Search, AgreesWithBruteForce) {
  std::mt19937 random(2);
  int different = 0;
  for (int round = 0; round < 400; ++round) {
    const int inputs = round % 5;
    Record record = random_record(inputs, 1 + round % (inputs == 4 ? 2 : 3), random);
    // Equivalent under npn at least, so only the locks or the equivalence can stand in the way.
    record.g = transformed(record.f, random_transform(pair(inputs, record.f, {}, {}), random));
    if (round % 7 == 0) record.g.back() = random_table(inputs, random);
    const bool equivalent = equivalent_by_brute_force(record);
    different += equivalent ? 0 : 1;
    expect_search_finds(record, equivalent, {});
    expect_search_finds(record, equivalent, pure());
  }
  EXPECT_GT(different, 100);
  EXPECT_LT(different, 300);
}

// A fact or a constraint that is wrong shows here, as a transform that is missed.
TEST(Search, FindsATransformForEveryEquivalentPair) {
  std::mt19937 random(3);
  for (int round = 0; round < 600; ++round) {
    expect_search_finds(random_record(round % 11, 1 + round % 4, random), true, {});
  }
  expect_search_finds(random_record(14, 2, random), true, {});
  for (int round = 0; round < 10; ++round) {
    expect_search_finds(random_record(6, 1 + round % 2, random), true, pure());
  }
}

TEST(Search, CountsRepeatedOutputs) {
  for (const Options& options : {Options{}, pure()}) {
    expect_search_finds(pair(2, {"8", "8", "6"}, {"8", "6", "6"}, {}), false, options);
    expect_search_finds(pair(2, {"8", "7", "6"}, {"9", "1", "1"}, {}), true, options);
    expect_search_finds(pair(2, {"8", "7", "6"}, {"9", "1", "1"}, {}, np), false, options);
    expect_search_finds(pair(2, {"8"}, {"8", "8"}, {}), false, options);
  }
  expect_search_finds(pair(2, Tables(4096, "8"), Tables(4096, "e"), {}), true, {});
}

// The two graphs are strongly regular with the same parameters, and both forms are bent.
TEST(Search, SeparatesTheFormsOfTheRookAndShrikhandeGraphs) {
  const auto form = [](const auto& adjacent) {
    std::vector<unsigned> earlier(16);
    for (int a = 0; a < 16; ++a) {
      for (int b = 0; b < a; ++b) {
        if (adjacent((a / 4 - b / 4) & 3, (a - b) & 3)) earlier[a] |= 1U << b;
      }
    }
    return table(16, [&](unsigned x) {
      bool sum = false;
      for (int a = 0; a < 16; ++a) sum ^= ((x >> a) & 1) != 0 && odd(x & earlier[a]);
      return sum;
    });
  };
  const std::string rook = form([](int dy, int dx) { return dy == 0 || dx == 0; });
  const std::string shrikhande =
      form([](int dy, int dx) { return (dy == 0 || dx == 0 || dy == dx) && (dy | dx) % 2 == 1; });
  expect_search_finds(pair(16, {rook}, {shrikhande}, {}), false, {});
}

TEST(Limits, GiveUndecidedAndNoVerdict) {
  std::mt19937 random(4);
  const auto noise = [&] { return table(12, [&](unsigned) { return odd(random()); }); };
  const Record hard = pair(12, {noise()}, {noise()}, Claim::different);
  Options limited = pure();
  limited.time_limit = std::chrono::milliseconds(50);
  EXPECT_EQ(check(hard, limited).verdict, undecided);

  std::stop_source source;
  Options cancelled;
  cancelled.stop = source.get_token();
  EXPECT_EQ(check(hard, cancelled).verdict, confirmed);
  source.request_stop();
  EXPECT_EQ(check(hard, cancelled).verdict, undecided);
}

}  // namespace
}  // namespace boolmatch::verifier::reference
