// Claims about circuits, against the definitions.
#include <gtest/gtest.h>

#include "reference.hpp"

namespace boolmatch::verifier::reference {
namespace {

using enum Verdict;
using enum Equivalence;
using std::to_string;

// In AIGER's literals. A latch starts at 0, at 1, or unknown for 2.
struct Net {
  int inputs = 0;
  std::vector<int> starts{}, sinks{};
  std::vector<std::pair<int, int>> gates{};

  int latches() const { return static_cast<int>(starts.size()); }
  int sources() const { return inputs + latches(); }
  int outputs() const { return static_cast<int>(sinks.size()) - latches(); }
  static int source(int i) { return 2 * i + 2; }
  int both(int a, int b) {
    gates.emplace_back(a, b);
    return source(sources() + static_cast<int>(gates.size()) - 1);
  }
  int either(int a, int b) { return both(a ^ 1, b ^ 1) ^ 1; }
  int unequal(int a, int b) {
    const int first = both(a, b ^ 1);
    return either(first, both(a ^ 1, b));
  }

  std::vector<bool> at(std::uint64_t x) const {
    std::vector<bool> nodes = {false};
    const auto of = [&](int literal) { return nodes[literal / 2] != (literal % 2 == 1); };
    for (int i = 0; i < sources(); ++i) nodes.push_back((x >> i & 1) != 0);
    for (const auto& [a, b] : gates) nodes.push_back(of(a) && of(b));
    std::vector<bool> values;
    values.reserve(sinks.size());
    for (const int sink : sinks) values.push_back(of(sink));
    return values;
  }

  // With the gates last to first.
  std::string aiger() const {
    std::string text = "aag";
    const auto line = [&](std::initializer_list<int> numbers) {
      for (const int number : numbers) text.append(" ").append(to_string(number));
      text += '\n';
    };
    const int count = static_cast<int>(gates.size());
    line({sources() + count, inputs, latches(), outputs(), count});
    for (int i = 0; i < inputs; ++i) line({source(i)});
    for (int l = 0; l < latches(); ++l) {
      line({source(inputs + l), sinks[outputs() + l],
            starts[l] == 2 ? source(inputs + l) : starts[l]});
    }
    for (int j = 0; j < outputs(); ++j) line({sinks[j]});
    for (int g = count - 1; g >= 0; --g)
      line({source(sources() + g), gates[g].first, gates[g].second});
    return text;
  }
};

Record claim_on(const Net& f, const Net& g, Claim claim, Equivalence equivalence = npn) {
  Record record = pair(0, {}, {}, claim, equivalence);
  record.f_aiger = f.aiger();
  record.g_aiger = g.aiger();
  return record;
}

Net random_net(int inputs, int latches, int outputs, int gates, std::mt19937& random) {
  Net net{inputs};
  for (int l = 0; l < latches; ++l) net.starts.push_back(static_cast<int>(random() % 5 % 3));
  const auto any = [&] {
    return static_cast<int>(2 + random() % (2 * (net.sources() + net.gates.size())));
  };
  for (int g = 0; g < gates; ++g) {
    const int a = any();
    const int b = any();
    random() % 3 == 0 ? net.unequal(a, b) : net.both(a, b);
  }
  for (int j = 0; j < outputs + latches; ++j) net.sinks.push_back(any());
  return net;
}

// What `t` makes of f, with a & b built as a & (a == b) here and there.
Net rewired(const Net& f, const Transform& t, std::mt19937& random) {
  Net g{f.inputs, f.starts};
  std::vector<int> images = {0};
  const auto image = [&](int literal) { return images[literal / 2] ^ (literal % 2); };
  for (int i = 0; i < f.sources(); ++i) {
    images.push_back(Net::source(t.in[i]) ^ t.in_neg[i]);
    if (i < f.inputs) continue;
    const int start = f.starts[i - f.inputs];
    g.starts[t.in[i] - f.inputs] = start == 2 ? 2 : start ^ t.in_neg[i];
  }
  for (const auto& [a, b] : f.gates) {
    images.push_back(
        g.both(image(a), random() % 2 == 0 ? image(b) : g.unequal(image(a), image(b)) ^ 1));
  }
  for (std::size_t j = 0; j < t.out.size(); ++j)
    g.sinks.push_back(image(f.sinks[t.out[j]]) ^ t.out_neg[j]);
  return g;
}

Transform random_wiring(const Net& f, Equivalence equivalence, std::mt19937& random) {
  Transform t = identity(f.sources(), f.sinks.size());
  std::shuffle(t.in.begin(), t.in.begin() + f.inputs, random);
  std::shuffle(t.in.begin() + f.inputs, t.in.end(), random);
  std::shuffle(t.out.begin(), t.out.begin() + f.outputs(), random);
  for (int& flag : t.in_neg) flag = equivalence != p && random() % 2 == 0;
  for (int& flag : t.out_neg) flag = equivalence == npn && random() % 2 == 0;
  for (int l = 0; l < f.latches(); ++l) {
    const int j = f.outputs() + t.in[f.inputs + l] - f.inputs;
    t.out[j] = f.outputs() + l;
    t.out_neg[j] = t.in_neg[f.inputs + l];
  }
  return t;
}

// For nets with equal numbers of inputs and of latches.
bool match_by_brute_force(const Net& f, const Net& g, const Record& record) {
  bool found = false;
  for_each_input_wiring(record, f.sources(), g.sources(), [&](const Transform& t) {
    const auto equal = [&](int k, int j, bool negated) {
      for (unsigned x = 0; x < 1U << g.sources(); ++x) {
        if ((f.at(reference::wired_point(t, x))[k] != negated) != g.at(x)[j]) return false;
      }
      return true;
    };
    if (found || std::count_if(t.in.begin(), t.in.end(), [&](int j) { return j >= g.inputs; }) !=
                     f.latches())
      return;
    std::vector<bool> paired(g.latches());
    for (int l = 0; l < f.latches(); ++l) {
      const int m = t.in[f.inputs + l] - g.inputs;
      const int negated = t.in_neg[f.inputs + l];
      if (m < 0 || paired[m] || g.starts[m] != (f.starts[l] == 2 ? 2 : f.starts[l] ^ negated) ||
          !equal(f.outputs() + l, g.outputs() + m, negated == 1)) {
        return;
      }
      paired[m] = true;
    }
    const auto serves = [&](int k, int j) {
      return equal(k, j, false) || (record.equivalence == npn && equal(k, j, true));
    };
    found = record.tie ? (serves(0, 0) || serves(1, 0)) && (serves(0, 1) || serves(1, 1))
                       : (serves(0, 0) && serves(1, 1)) || (serves(1, 0) && serves(0, 1));
  });
  return found;
}

// Carries ripple in the one, and are formed in blocks that double in the other.
Net adder(int bits, bool ripple) {
  Net net{2 * bits};
  std::vector<int> passes(bits);
  std::vector<int> carries(bits);
  for (int i = 0; i < bits; ++i) {
    passes[i] = net.unequal(Net::source(i), Net::source(bits + i));
    carries[i] = net.both(Net::source(i), Net::source(bits + i));
    if (ripple && i > 0) carries[i] = net.either(carries[i], net.both(passes[i], carries[i - 1]));
  }
  std::vector<int> blocks = passes;
  for (int span = 1; span < bits && !ripple; span *= 2) {
    for (int i = bits - 1; i >= span; --i) {
      carries[i] = net.either(carries[i], net.both(blocks[i], carries[i - span]));
      blocks[i] = net.both(blocks[i], blocks[i - span]);
    }
  }
  for (int i = 0; i < bits; ++i)
    net.sinks.push_back(net.unequal(passes[i], i == 0 ? 0 : carries[i - 1]));
  return net;
}

// Flips a sink where the first `width` sources are 1.
Net with_fault(Net net, int sink, int width) {
  int rare = 1;
  for (int i = 0; i < width; ++i) rare = net.both(rare, Net::source(i));
  net.sinks[sink] = net.unequal(net.sinks[sink], rare);
  return net;
}

TEST(Circuits, AFaultAtOnePointIn2To40IsFound) {
  const Net f = adder(30, true);
  Record record = claim_on(f, adder(30, false), Claim::equivalent);
  record.transform = identity(60, 30);
  EXPECT_EQ(check(record).verdict, confirmed);
  record.g_aiger = with_fault(adder(30, false), 25, 40).aiger();
  const Result result = check(record);
  ASSERT_EQ(result.verdict, refuted);
  EXPECT_EQ(result.counterexample.value().output, 25);
  EXPECT_EQ(result.counterexample_input.substr(0, 40), std::string(40, '1'));

  record.claim = Claim::partial;
  record.transform->out[25] = -1;
  record.leftovers = {{25, 25, false, result.counterexample_input}};
  EXPECT_EQ(check(record).verdict, confirmed);
  record.free_inputs = {59};
  EXPECT_EQ(check(record).verdict, refuted);
  record.transform->out[29] = -1;
  EXPECT_EQ(check(record).verdict, confirmed);
  record.leftovers[0].input[0] = '0';
  EXPECT_EQ(check(record).verdict, refuted);
}

TEST(Circuits, EachKindOfFactConfirmsDifferent) {
  const Net f = adder(16, true);
  const auto reason_on = [&](const Net& g, bool locked = false) {
    Record record = claim_on(f, g, Claim::different);
    for (int i = 0; i < 32 && locked; ++i) record.locked_inputs.emplace_back(i, i);
    record.hint = std::string(32, '1');
    const Result result = check(record);
    return result.verdict == confirmed ? result.reason : "not confirmed";
  };
  EXPECT_NE(reason_on(adder(17, false)).find("pins"), std::string::npos);
  EXPECT_NE(reason_on(with_fault(f, 15, 32), true).find("locked"), std::string::npos);
  EXPECT_NE(reason_on(with_fault(f, 3, 32)).find("supports"), std::string::npos);
  EXPECT_NE(reason_on(with_fault(f, 3, 4)).find("cones"), std::string::npos);
  Net unate = f;
  unate.sinks[15] = 1;
  for (int i = 0; i < 32; ++i) unate.sinks[15] = unate.both(unate.sinks[15], Net::source(i));
  EXPECT_NE(reason_on(unate).find("unateness"), std::string::npos);
  EXPECT_EQ(reason_on(adder(16, false)), "not confirmed");
  EXPECT_EQ(reason_on(adder(16, false), true), "not confirmed");
}

TEST(Circuits, RewiredCopiesAreEquivalentAndNeverDifferent) {
  std::mt19937 random(1);
  for (int round = 0; round < 120; ++round) {
    const auto equivalence = static_cast<Equivalence>(round % 3);
    const Net f = random_net(round % 4 == 0 ? 5 : 26, round % 5, 6, 40, random);
    const Transform t = random_wiring(f, equivalence, random);
    Record record = claim_on(f, rewired(f, t, random), Claim::equivalent, equivalence);
    record.transform = t;
    for (int i = 0; i < f.sources(); ++i) {
      if (t.in_neg[i] == 0 && (round % 2 == 0 || random() % 8 == 0)) {
        record.locked_inputs.emplace_back(i, t.in[i]);
      }
    }
    if (t.out_neg[0] == 0) record.locked_outputs = {{t.out[0], 0}};
    ASSERT_EQ(check(record).verdict, confirmed) << round;
    record.claim = Claim::different;
    ASSERT_EQ(check(record).verdict, refuted) << round;
  }
}

TEST(Circuits, TheSearchWithLatchesAgreesWithBruteForce) {
  std::mt19937 random(2);
  int matches = 0;
  for (int round = 0; round < 400; ++round) {
    const Net f = random_net(2, 1 + round % 2, 2, 3, random);
    Net g = rewired(f, random_wiring(f, static_cast<Equivalence>(random() % 3), random), random);
    if (round % 3 == 0) g.gates[random() % g.gates.size()].first ^= 1;
    if (round % 7 == 0) g.starts[0] = (g.starts[0] + 1) % 3;
    Record record = claim_on(f, g, Claim::different, static_cast<Equivalence>(random() % 3));
    record.tie = round % 5 == 0;
    const bool exists = match_by_brute_force(f, g, record);
    matches += exists ? 1 : 0;
    ASSERT_EQ(check(record, round % 4 == 0 ? pure() : Options{}).verdict,
              exists ? refuted : confirmed)
        << round;
  }
  EXPECT_GT(matches, 100);
  EXPECT_LT(matches, 300);
}

// Every sink is constant, so only the rules can object.
TEST(Circuits, LatchesMoveWholeAndKeepTheirInitialValues) {
  const auto verdict_on = [](const Transform& t, std::vector<int> starts, Equivalence e = np) {
    Net g{1, std::move(starts), t.out_neg};
    Record record = claim_on({1, {0, 2}, {0, 0, 0}}, g, Claim::equivalent, e);
    record.transform = t;
    return check(record).verdict;
  };
  const Transform negated{{0, 2, 1}, {0, 1, 0}, {0, 2, 1}, {0, 0, 1}};
  EXPECT_EQ(verdict_on(negated, {2, 1}), confirmed);
  EXPECT_EQ(verdict_on(negated, {2, 1}, p), refuted);
  EXPECT_EQ(verdict_on(negated, {2, 0}), refuted);
  EXPECT_EQ(verdict_on(negated, {0, 1}), refuted);
  EXPECT_EQ(verdict_on(negated, {2, 2}), refuted);
  EXPECT_EQ(verdict_on({{0, 2, 1}, {0, 1, 0}, {0, 2, 1}, {0, 0, 0}}, {2, 1}), refuted);
  EXPECT_EQ(verdict_on({{0, 2, 1}, {0, 0, 0}, {0, 1, 2}, {0, 0, 0}}, {2, 0}), refuted);
  EXPECT_EQ(verdict_on({{1, 0, 2}, {0, 0, 0}, {0, 1, 2}, {0, 0, 0}}, {0, 2}), refuted);
  EXPECT_EQ(verdict_on({{0, 1, 2}, {0, 0, 0}, {1, 0, 2}, {0, 0, 0}}, {0, 2}), refuted);
}

TEST(Circuits, PadsFollowTheLatchesAndASpareLatchMustNotMatter) {
  Record record = claim_on({1, {0}, {2, 4}}, {2, {0}, {4, 6}}, Claim::equivalent);
  record.transform = {{1, 2, 0}, {0, 0, 0}, {0, 1}, {0, 0}};
  EXPECT_EQ(check(record).verdict, confirmed);

  Net f{1, {0}, {2, 4}};
  record = claim_on(f, {1, {}, {2}}, Claim::equivalent);
  record.tie = true;
  record.transform = {{0, -1}, {0, 0}, {0}, {0}};
  EXPECT_EQ(check(record).verdict, confirmed);
  f.sinks[0] = f.either(2, 4);
  record.f_aiger = f.aiger();
  EXPECT_EQ(check(record).verdict, refuted);
}

TEST(Aiger, BinaryAndAsciiReadAlike) {
  using namespace std::string_literals;
  Record record = pair(0, {}, {}, Claim::equivalent, p);
  record.transform = identity(3, 2);
  record.f_aiger = "aig 4 2 1 1 1\n9 6\n8\n\x03\x03i0 a\nc\n12\0"s;
  for (const char* g : {"aag 4 2 1 1 1\r2\r4\n6 9 6\n8\n8 5 2\n",
                        "\xef\xbb\xbf"
                        "aag 99 2 1 1 1\r\n70\r\n4\r\n\r\n6 3 6\r\n2\r\n2 70 5",
                        "aag 4 2 1 0 1 1 0 0 0\n2\n4\n6 9 6\n8\n8 5 2\n"}) {
    record.g_aiger = g;
    EXPECT_EQ(check(record).verdict, confirmed) << g;
  }
}

TEST(Aiger, FaultsNameTheirLineAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"module m;", ":1: expected AIGER"},
      {"aag 1 1 0 1\n", ":1: too few numbers"},
      {"aig 4000000000 4000000000 0 0 0\n", ":1: more than 4194304 pins"},
      {"aag 1 1 0 1 0\n2\n", ":3: the file ends early"},
      {"aag 1 1 0 1 0\n3\n2\n", ":2: literal 3 cannot be defined"},
      {"aag 1 1 0 1 0\n4\n4\n", ":2: literal 4 is past"},
      {"aag 2 2 0 0 0\n2\n2\n", ":3: literal 2 is defined twice"},
      {"aag 2 1 0 1 0\n2\n4\n", ":3: literal 4 is not defined"},
      {"aag 2 0 0 1 2\n2\n2 4 1\n4 1 2\n", ":4: the gates form a loop"},
      {"aag 2 1 1 0 0\n2\n4 2 2\n", ":3: a latch starts"},
      {"aag 2 1 0 1 0\n2\n2\n4 2 2\n", ":4: more lines"},
      {"aig 2 1 0 1 1\n4\n\x02", "ends within its gates"},
      {"aig 2 1 0 1 1\n4\n\x05\x01", "out of range"},
  };
  for (const auto& [text, cause] : cases) {
    Record record = claim_on({}, {}, Claim::different);
    record.g_aiger = text;
    try {
      check(record);
      ADD_FAILURE() << text;
    } catch (const Error& error) {
      EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
    }
  }
}

}  // namespace
}  // namespace boolmatch::verifier::reference
