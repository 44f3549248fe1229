// Format 3: for each rule, a record that holds and one that is spoiled.
#include <gtest/gtest.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

#include "boolmatch/verifier.hpp"

namespace boolmatch::verifier::designs {
namespace {

using Json = nlohmann::json;
using std::to_string;

constexpr int unknown = 2, implicit = -1;

// In AIGER's literals. The inputs are these four, and perhaps an x.
constexpr int clk = 2, en = 4, d = 6, rst = 8, x = 10;
constexpr int q0 = 12, q1 = 14, q2 = 16;  // the latches
constexpr int first_gate = 20;
// Images.
constexpr int r0 = 2, r1 = 4, r2 = 6, r3 = 8;

struct Latch {
  int next = 0, clock = clk, force = 0, start = unknown;
};

constexpr Latch level_latch(int data, int gate) { return {data, 0, gate}; }
constexpr Latch pin(int net = 0) { return {net, 0, 0}; }

struct Net {
  std::vector<Latch> latches{};
  int out = q0;
  std::vector<std::pair<int, int>> gates{};
  Json fields = Json::object();

  int both(int a, int b) {
    gates.emplace_back(a, b);
    return first_gate + 2 * static_cast<int>(gates.size() - 1);
  }
  int choose(int select, int high, int low) {
    const int if_high = both(select, high);
    return both(if_high ^ 1, both(select ^ 1, low) ^ 1) ^ 1;
  }
  Net with(const std::string& more) const {
    Net net = *this;
    net.fields.update(Json::parse(more));
    return net;
  }

  Json json(bool named) const {
    std::ostringstream text;
    text << "aag " << first_gate / 2 + gates.size() << " 5 " << latches.size() << " 1 "
         << gates.size() << "\n2\n4\n6\n8\n10\n";
    Json circuit = {{"clock", Json::array()}};
    if (named)
      circuit.update({{"inputs", {"clk", "en", "d", "rst"}}, {"outputs", {"y"}}, {"x", 1}});
    int own = q0;
    for (const auto& [next, clock, force, start] : latches) {
      text << own << ' ' << next << ' ' << (start == unknown ? own : start) << '\n';
      circuit["clock"].push_back(clock == implicit ? Json() : Json(clock));
      circuit["force"].push_back(force);
      if (named) circuit["latches"].push_back("q" + to_string((own - q0) / 2));
      own += 2;
    }
    text << out << '\n';
    own = first_gate;
    for (const auto& [a, b] : gates)
      text << std::exchange(own, own + 2) << ' ' << a << ' ' << b << '\n';
    circuit["aiger"] = text.str();
    circuit.merge_patch(fields);
    return circuit;
  }
};

Net flop(Latch latch) { return {{latch}}; }
Net wire(int out) { return {{}, out}; }

// The verdict or "error", then the reason.
std::string outcome(Json record, const std::string& more, const Options& options = {}) {
  record.merge_patch(Json::parse(more));
  try {
    const Result result = check(record.dump(), options);
    return std::array{"confirmed", "refuted", "undecided"}[static_cast<int>(result.verdict)] +
           (": " + result.reason);
  } catch (const Error& error) {
    return std::string("error: ") + error.what();
  }
}

Json check_record(const Net& golden, const Net& revised, const Json& power_up) {
  return {{"format", 3},
          {"kind", "check"},
          {"verdict", "equivalent"},
          {"golden", golden.json(true)},
          {"revised", revised.json(true)},
          {"power_up", power_up}};
}

std::string equal(const Net& golden, const Net& revised, const std::vector<Json>& power_up,
                  const std::string& more = "{}") {
  return outcome(check_record(golden, revised, power_up), more);
}

std::string differ(const Net& golden, const Net& revised, const std::string& inputs,
                   const std::string& more = "{}") {
  Json record = check_record(golden, revised, nullptr);
  record["verdict"] = "different";
  record["trace"] = Json::parse(R"({"output":"y","steps":[{"inputs":)" + inputs + "}]}");
  return outcome(record, more);
}

// Each pin keeps its place, unless `more` says otherwise.
Json match_record(const Net& f, const Net& g) {
  const auto in_order = [](std::size_t count) {
    Json pins;
    for (std::size_t i = 0; i < count; ++i) pins.push_back(i);
    return pins;
  };
  const std::size_t latches = f.latches.size();
  return {{"format", 3},
          {"kind", "match"},
          {"verdict", "equivalent"},
          {"inputs", 5 + latches},
          {"f", f.json(false)},
          {"g", g.json(false)},
          {"transform",
           {{"in", in_order(5 + latches)},
            {"in_neg", std::vector(5 + latches, 0)},
            {"out", in_order(1 + latches)},
            {"out_neg", std::vector(1 + latches, 0)}}}};
}

std::string match(const Net& f, const Net& g, const std::string& more = "{}") {
  return outcome(match_record(f, g), more);
}

testing::AssertionResult is(const std::string& outcome, const std::string& verdict,
                            const std::string& cause) {
  if (outcome.starts_with(verdict) && outcome.find(cause) != std::string::npos) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << outcome;
}

#define EXPECT_CONFIRMED(outcome) EXPECT_TRUE(is(outcome, "confirmed", ""))
#define EXPECT_REFUTED(outcome, cause) EXPECT_TRUE(is(outcome, "refuted", cause))
#define EXPECT_UNDECIDED(outcome, cause) EXPECT_TRUE(is(outcome, "undecided", cause))
#define EXPECT_ERROR(outcome, cause) EXPECT_TRUE(is(outcome, "error", cause))

const Net plain = flop({d});
const std::string one_box = R"({"boxes":[{"name":"u","type":"T","first":0,"pins":["Y","A","B"]}]})";
const Net boxed = Net{{pin(), pin(en), pin(d)}}.with(one_box);
const Net crossed = Net{{pin(), pin(d), pin(en)}}.with(one_box);
const Net ring = flop({q0 ^ 1, 0, 1}).with(R"({"loops":[0]})");

// A flop that loads d where `en` is 1.
Net enabled(int clock = clk) {
  Net net;
  net.latches = {{net.choose(en, d, q0), clock}};
  return net;
}

// The same behind a latch and an AND gate.
Net gated(int clock = clk, int gate = clk ^ 1, int edge = 0) {
  Net net;
  net.latches = {{d, net.both(clock, q1) ^ edge}, level_latch(net.choose(gate, en, q1), gate)};
  return net;
}

TEST(Check, ComparesDataClocksAndResets) {
  EXPECT_CONFIRMED(equal(plain, plain, {r0}));
  EXPECT_CONFIRMED(equal(plain, {{{d ^ 1}}, q0 ^ 1}, {r0 ^ 1}));
  EXPECT_REFUTED(equal(plain, flop({en}), {r0}), "data");
  EXPECT_REFUTED(equal(plain, flop({d, en}), {r0}), "clocks");
  EXPECT_REFUTED(equal(plain, flop({d, clk ^ 1}), {r0}), "clocks");
  EXPECT_REFUTED(equal(plain, plain, {nullptr}), "\"y\" can differ");
  Net reset;
  reset.latches = {{reset.both(d, rst ^ 1), clk, rst}};
  Net synchronous = reset;
  synchronous.latches[0].force = 0;
  EXPECT_CONFIRMED(equal(reset, reset, {r0}));
  EXPECT_REFUTED(equal(reset, synchronous, {r0}), "resets");
}

TEST(Check, ComparesDataOnlyWhereItIsTaken) {
  Net while_low;
  while_low.latches = {{while_low.both(d, clk ^ 1)}};
  EXPECT_CONFIRMED(equal(plain, while_low, {r0}));
  while_low.latches[0].force = rst;
  EXPECT_REFUTED(equal(flop({d, clk, rst}), while_low, {r0}), "data");
  Net latch;
  latch.latches = {{latch.both(d, en), 1, en}};
  EXPECT_CONFIRMED(equal(flop(level_latch(d, en)), latch, {r0}));
  EXPECT_REFUTED(equal(flop(level_latch(rst, en)), latch, {r0}), "data");
  EXPECT_REFUTED(equal(flop({d, en}), latch, {r0}), "clocks");
}

TEST(Check, FindsTheImplicitClock) {
  EXPECT_CONFIRMED(equal(flop({d, implicit}), plain, {r0}));
  EXPECT_CONFIRMED(equal(plain.with(R"({"clock":null})"), flop({d, implicit}), {r0}));
  EXPECT_CONFIRMED(equal(enabled(implicit), gated(), {r0}));
  EXPECT_REFUTED(equal(flop({d, implicit}), {{{d}, {d, en}}}, {r0}), "clocks");
  EXPECT_REFUTED(equal(flop({d, implicit}), flop({d, x}), {r0}), "clocks");
  // This flop never changes, and agrees with GOLDEN while its clock, the enable, is low.
  EXPECT_REFUTED(equal(enabled(implicit), flop({q0, en}), {r0}), "data");
  EXPECT_REFUTED(equal(flop({q0, en}), enabled(implicit), {r0}), "data");
}

TEST(Check, FoldsClockGates) {
  EXPECT_CONFIRMED(equal(enabled(), gated(), {r0}));
  EXPECT_CONFIRMED(equal(gated(), enabled(), {r0, nullptr}));
  EXPECT_CONFIRMED(equal(enabled(clk ^ 1), gated(clk ^ 1, clk), {r0}));
  EXPECT_REFUTED(equal(plain, gated(), {r0}), "data");
  EXPECT_REFUTED(equal(enabled(clk ^ 1), gated(clk, clk ^ 1, 1), {r0}), "GOLDEN and its image");
  EXPECT_REFUTED(equal(enabled(), gated(clk, clk), {r0}), "clocks");
  Net bare;
  bare.latches = {{d, bare.both(clk, en)}};
  EXPECT_REFUTED(equal(enabled(), bare, {r0}), "clocks");
  Net by_flop = gated();
  by_flop.latches[1].clock = rst;
  EXPECT_REFUTED(equal(enabled(), by_flop, {r0}), "clocks");
  EXPECT_REFUTED(equal(gated().with(R"({"unknown":{"next":[0,8]}})"), enabled(), {r0, nullptr}),
                 "clocks");
}

TEST(Check, FoldsNestedGatesAndKeepsResetsBehindThem) {
  Net nested;
  const int outer = nested.both(clk, q1);
  nested.latches = {
      {d, nested.both(q2 ^ 1, outer)}, level_latch(en, clk ^ 1), level_latch(rst, outer ^ 1)};
  Net flat;
  flat.latches = {{flat.choose(flat.both(en, rst ^ 1), d, q0)}};
  EXPECT_CONFIRMED(equal(flat, nested, {r0}));
  EXPECT_REFUTED(equal(enabled(), nested, {r0}), "data");

  Net golden = enabled();
  golden.latches[0] = {golden.both(golden.latches[0].next, rst ^ 1), clk, rst};
  Net revised = gated();
  revised.latches[0] = {revised.both(d, rst ^ 1), revised.latches[0].clock, rst};
  EXPECT_CONFIRMED(equal(golden, revised, {r0}));
  revised.latches[0].next = d;
  EXPECT_REFUTED(equal(golden, revised, {r0}), "data");
}

TEST(Check, CoversEveryPowerUp) {
  const Net from_0 = flop({d, clk, 0, 0});
  const Net from_1 = flop({d, clk, 0, 1});
  const std::string ignore = R"({"ignore_initial_values":true})";
  EXPECT_CONFIRMED(equal(from_0, from_0, {r0}));
  EXPECT_CONFIRMED(equal(plain, from_1, {r0}));
  EXPECT_CONFIRMED(equal(from_0, {{{d ^ 1, clk, 0, 1}}, q0 ^ 1}, {r0 ^ 1}));
  EXPECT_REFUTED(equal(from_0, from_1, {r0}), "initial value");
  EXPECT_REFUTED(equal(from_0, plain, {r0}), "initial value");
  EXPECT_CONFIRMED(equal(from_0, plain, {r0}, ignore));
  EXPECT_REFUTED(equal(from_0, from_1, {r0}, ignore), "initial value");
  EXPECT_CONFIRMED(equal(flop({q0}), wire(1), {1}));
  EXPECT_REFUTED(equal(flop({q0, clk, 0, 0}), wire(1), {1}), "initial value");
  EXPECT_REFUTED(equal(plain, wire(1), {1}), "leave its constant");
}

TEST(Check, ProvesTheInvariant) {
  const std::string stuck = R"({"invariant":[[0,0]]})";
  EXPECT_CONFIRMED(equal(wire(0), flop({q0, clk, 0, 0}), {}, stuck));
  // It is inductive, but holds only in a dead state.
  EXPECT_REFUTED(equal(wire(0), flop({q0}), {}, stuck), "can power up against");
  EXPECT_REFUTED(equal(wire(0), flop({d, clk, 0, 0}), {}, stuck), "leave its constant");
  const std::string twin = R"({"invariant":[[1,3]]})";
  const Net twins{{{d, clk, 0, 0}, {d ^ 1, clk, 0, 1}}, q1 ^ 1};
  EXPECT_CONFIRMED(equal(plain, twins, {r0}, twin));
  EXPECT_REFUTED(equal(plain, twins, {r0}), "can differ");
  EXPECT_REFUTED(equal(plain, {{{d}, {d ^ 1}}, q1 ^ 1}, {r0}, twin), "can power up against");
  EXPECT_REFUTED(equal(plain, {{{d, clk, 0, 0}, {d ^ 1, en, 0, 1}}, q1 ^ 1}, {r0}, twin), "clocks");
  EXPECT_REFUTED(equal(plain, twins, {r1 ^ 1}, twin), "may not have that image");
  EXPECT_REFUTED(equal(plain, twins, {r0}, R"({"invariant":[[1,3],[1,1]]})"), "two images");
  EXPECT_REFUTED(equal(plain, twins, {r0}, R"({"invariant":[[1,4]]})"), "may not have that image");
}

TEST(Check, PairsPortsByLocksAndNames) {
  const Net renamed = wire(d).with(R"({"inputs":["clk","en","e","rst"],"outputs":["w"]})");
  EXPECT_CONFIRMED(equal(wire(d), renamed, {}, R"({"locks":[["d","e"],["y","w"]]})"));
  EXPECT_REFUTED(equal(wire(d), renamed, {}, R"({"locks":[["y","w"]]})"), "can differ");
  EXPECT_REFUTED(equal(wire(d), renamed, {}, R"({"locks":[["d","e"]]})"), "lacks the output");
  EXPECT_CONFIRMED(equal(wire(d), wire(en).with(R"({"inputs":["clk","d","en","rst"]})"), {}));
  EXPECT_REFUTED(equal(wire(d), wire(d), {}, R"({"locks":[["en","d"]]})"), "can differ");
  Net scan;
  scan.out = scan.choose(en, rst, d);
  EXPECT_CONFIRMED(equal(wire(d), scan, {}, R"({"holds":[["en",0]]})"));
  EXPECT_REFUTED(equal(wire(d), scan, {}, R"({"holds":[["en",1]]})"), "can differ");
  EXPECT_CONFIRMED(equal(wire(1), renamed, {}, R"({"locks":[["y","w"]],"holds":[["e",1]]})"));
}

TEST(Check, TellsZFromValues) {
  const Net buffer = wire(d).with(R"({"floating":[5]})");
  Net masked = buffer;
  masked.out = masked.both(d, en);
  EXPECT_CONFIRMED(equal(buffer, masked, {}));
  EXPECT_REFUTED(equal(buffer, wire(d), {}), "float");
  EXPECT_REFUTED(equal(wire(d), buffer, {}), "float");
  const Net inout = wire(0).with(R"({"outputs":["d"],"floating":[1]})");
  EXPECT_CONFIRMED(equal(inout, wire(0), {}));
  EXPECT_REFUTED(equal(inout.with(R"({"floating":[4]})"), wire(0), {}), "float");
}

TEST(Check, LetsOnlyGoldenHaveX) {
  Net golden;
  golden.out = golden.choose(en, d, x);
  EXPECT_CONFIRMED(equal(golden.with(R"({"unknown":{"out":[5]}})"), wire(d), {}));
  EXPECT_REFUTED(equal(golden.with(R"({"unknown":{"out":[5]}})"), wire(rst), {}), "can differ");
  EXPECT_REFUTED(
      equal(golden.with(R"({"unknown":{"out":[5]}})"), wire(d), {}, R"({"always_x":[0]})"),
      "not always x");
  EXPECT_REFUTED(equal(wire(d), golden, {}), "can differ");
  EXPECT_REFUTED(equal(wire(x), wire(x), {}), "can differ");
  EXPECT_REFUTED(equal(wire(x).with(R"({"unknown":{"out":[1]}})"), wire(d), {}), "other than x");
  const Net two = wire(0).with(R"({"aiger":"aag 5 5 0 2 0\n2\n4\n6\n8\n10\n6\n10\n",
                                   "outputs":["y","w"]})");
  EXPECT_CONFIRMED(equal(two.with(R"({"unknown":{"out":[0,1]}})"), two, {}, R"({"always_x":[1]})"));
  golden.latches = {{std::exchange(golden.out, q0)}};
  EXPECT_CONFIRMED(equal(golden.with(R"({"unknown":{"next":[5]}})"), plain, {r0}));
  EXPECT_REFUTED(equal(golden.with(R"({"unknown":{"next":[4]}})"), plain, {r0}), "data");
  const Net x_clock = flop({d, x}).with(R"({"unknown":{"clock":[1]}})");
  EXPECT_CONFIRMED(equal(x_clock, plain, {r0}));
  EXPECT_REFUTED(equal(x_clock, wire(0), {0}), "leave its constant");
}

TEST(Check, PairsBoxesWhole) {
  EXPECT_CONFIRMED(equal(boxed, boxed, {r0, r1, r2}));
  EXPECT_REFUTED(equal(boxed, crossed, {r0, r1, r2}), "data");
  EXPECT_REFUTED(equal(boxed, crossed, {r0, r2, r1}), "pin by pin");
  EXPECT_REFUTED(equal(boxed, crossed, {r0, nullptr, nullptr}), "pin by pin");
  EXPECT_REFUTED(equal(boxed, boxed, {r0 ^ 1, r1 ^ 1, r2 ^ 1}), "its type and pins");
  Net other = boxed;
  other.fields["boxes"][0]["type"] = "U";
  EXPECT_REFUTED(equal(boxed, other, {r0, r1, r2}), "its type and pins");
  EXPECT_REFUTED(equal(boxed, other, {nullptr, nullptr, nullptr}), "is read");
  EXPECT_REFUTED(equal(flop({0, 0}), boxed, {r0}), "may not have that image");
  EXPECT_REFUTED(equal(boxed, wire(0), {0, nullptr, nullptr}), "may not have that image");
  Net unread = boxed;
  unread.out = other.out = d;
  EXPECT_CONFIRMED(equal(unread, other, {nullptr, nullptr, nullptr}));
  EXPECT_REFUTED(equal(unread, unread, {nullptr, nullptr, nullptr}), "could have a partner");
  const Net two = Net{{pin(), pin(d), pin(), pin(d)}}.with(
      R"({"boxes":[{"name":"u","type":"T","first":0,"pins":["Y","A"]},
                   {"name":"v","type":"T","first":2,"pins":["Y","A"]}]})");
  EXPECT_CONFIRMED(equal(two, two, {r0, r1, r2, r3}));
  EXPECT_REFUTED(equal(two, two, {r0, r1, r0, r1}), "a box of its own");
}

TEST(Check, PairsLoopsWithLoops) {
  EXPECT_CONFIRMED(equal(ring, ring, {r0}));
  EXPECT_REFUTED(equal(ring, ring.with(R"({"loops":null})"), {r0}), "may not have that image");
  const Net keeper = flop({q0, 0, 1, 0}).with(R"({"loops":[0]})");
  EXPECT_REFUTED(equal(ring, keeper, {r0}), "data");
  EXPECT_REFUTED(equal(keeper, wire(0), {0}), "may not have that image");
  EXPECT_REFUTED(equal(wire(0), keeper, {}, R"({"invariant":[[0,0]]})"), "may not have that image");
}

TEST(Check, ReplaysATrace) {
  EXPECT_CONFIRMED(differ(wire(d), wire(en), R"({"d":1})"));
  EXPECT_REFUTED(differ(wire(d), wire(en), R"({"d":1,"en":1})"), "agree");
  EXPECT_CONFIRMED(differ(wire(d), wire(en), "{}", R"({"holds":[["d",1]]})"));
  EXPECT_REFUTED(differ(wire(d), wire(en), R"({"d":1})", R"({"holds":[["d",0]]})"), "hold");
  EXPECT_CONFIRMED(differ(wire(d), wire(d).with(R"({"outputs":["w"]})"), "{}"));
  EXPECT_CONFIRMED(differ(wire(0), wire(x), "{}", R"({"trace":{"x":[0]}})"));
  EXPECT_REFUTED(differ(wire(0), wire(x), "{}"), "agree");
  EXPECT_REFUTED(differ(wire(x), wire(0), "{}"), "agree");
  EXPECT_REFUTED(differ(wire(0).with(R"({"unknown":{"out":[1]}})"), wire(1), "{}"), "can be x");
  EXPECT_CONFIRMED(differ(flop({d, clk, 0, 0}), wire(1), "{}"));
  EXPECT_REFUTED(differ(flop({d, clk}), wire(1), "{}"), "do not fix");
  EXPECT_REFUTED(differ(wire(0), wire(1), "{}", R"({"trace":{"steps":[]}})"), "no step");
  const std::string floats = R"({"floating":[5]})";
  EXPECT_CONFIRMED(differ(wire(d).with(floats), wire(d), "{}"));
  EXPECT_REFUTED(differ(wire(0).with(floats), wire(1).with(floats), "{}"), "agree");
  EXPECT_CONFIRMED(differ(wire(d), wire(d), "{}", R"({"locks":[["d","en"]],
      "trace":{"steps":[{"revised_inputs":{"d":1}}]}})"));
}

TEST(Check, ReplaysATraceToABoxWhosePartnerIsCertain) {
  const std::string at_pin = R"({"trace":{"output":null,"box":"u","pin":"A"}})";
  Net revised = crossed;
  revised.fields["boxes"][0]["name"] = "v";
  EXPECT_CONFIRMED(differ(boxed, revised, R"({"d":1})", at_pin));
  EXPECT_REFUTED(differ(boxed, boxed, R"({"d":1})", at_pin), "agree");
  revised.latches.push_back(pin());
  revised.fields["boxes"].push_back({{"name", "w"}, {"type", "T"}, {"first", 3}, {"pins", {"Y"}}});
  EXPECT_REFUTED(differ(boxed, revised, R"({"d":1})", at_pin), "no certain partner");
  revised.fields["boxes"][0]["name"] = "u";
  EXPECT_CONFIRMED(differ(boxed, revised, R"({"d":1})", at_pin));
}

TEST(Check, ObeysItsVerdictAndTheOptions) {
  EXPECT_REFUTED(equal(plain, plain, {r0}, R"({"unproved":[{"name":"y"}]})"), "lists points");
  EXPECT_REFUTED(equal(plain, plain, {r0}, R"({"failing":[{"name":"y"}]})"), "lists points");
  EXPECT_UNDECIDED(equal(plain, plain, {}, R"({"verdict":"undecided"})"), "claims nothing");
  EXPECT_UNDECIDED(outcome({}, R"({"format":3,"kind":"check","verdict":"undecided"})"), "nothing");
  const Json record = check_record(enabled(), gated(), {r0});
  Options options;
  options.expect = Claim::different;
  std::istringstream lines(record.dump());
  const Summary summary = check_stream(lines, "file", options);
  EXPECT_EQ(summary.equivalent, 1U);
  EXPECT_EQ(summary.unexpected, 1U);

  const std::filesystem::path directory = testing::TempDir() + "designs" + draft_suffix();
  options.proof_directory = directory;
  EXPECT_CONFIRMED(outcome(record, "{}", options));
  EXPECT_TRUE(std::filesystem::exists(directory / "line-1.drat"));
  EXPECT_REFUTED(outcome(record, R"({"power_up":[3]})", options), "can differ");
  std::filesystem::remove_all(directory);
  options.circuits = {"f.aig", "g.aig"};
  EXPECT_ERROR(outcome(record, "{}", options), "other circuits");
}

TEST(Check, NamesTheOneRegisterThatDiffersAmongManyParts) {
  constexpr int count = 6000;
  // Latch i takes the AND of three latches, grouped one way or the other.
  const auto design = [](bool regrouped, int spoiled) {
    const auto state = [](int i) { return 2 + 2 * (i % count); };
    std::ostringstream latches;
    std::ostringstream gates;
    Json names;
    for (int i = 0; i < count; ++i) {
      const int gate = 2 + 2 * count + 4 * i;
      latches << state(i) << ' ' << gate + 2 << '\n';
      gates << gate << ' ' << state(i + 1) << ' ' << state(regrouped ? i : i + 2) << '\n'
            << gate + 2 << ' ' << gate << ' ' << state(regrouped ? i + 2 : i) + int{i == spoiled}
            << '\n';
      names.push_back(to_string(i));
    }
    return Json{{"aiger", "aag " + to_string(3 * count) + " 0 " + to_string(count) + " 1 " +
                              to_string(2 * count) + "\n" + latches.str() + "2\n" + gates.str()},
                {"outputs", {"y"}},
                {"latches", names}};
  };
  Json record = check_record(plain, plain, nullptr);
  for (int i = 0; i < count; ++i) record["power_up"].push_back(r0 + 2 * i);
  record["golden"] = design(false, -1);
  record["revised"] = design(true, -1);
  EXPECT_CONFIRMED(outcome(record, "{}"));
  record["revised"] = design(true, 5555);
  EXPECT_REFUTED(outcome(record, "{}"), "\"5555\"");
}

TEST(Format3, RefusesMalformedRecords) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {R"({"format":2})", "needs \"format\":3"},
      {R"({"verdict":"partial"})", "cannot have the verdict"},
      {R"({"verdict":"different"})", "\"trace\" is missing"},
      {R"({"revised":null})", "\"revised\" is missing"},
      {R"({"power_up":[2,4]})", "a list of 3"},
      {R"({"power_up":[2,4,8]})", "out of range"},
      {R"({"invariant":[[3,0]]})", "out of range"},
      {R"({"invariant":[[0]]})", "expected pairs"},
      {R"({"always_x":[-1]})", "out of range"},
      {R"({"locks":[["d","y"]]})", "neither two inputs"},
      {R"({"locks":[["d","d"],["en","d"]]})", "two others"},
      {R"({"holds":[["y",0]]})", "no such port"},
      {R"({"holds":[["d",0],["d",1]]})", "at 0 and at 1"},
      {R"({"golden":{"clock":[0]}})", "a list of 3"},
      {R"({"golden":{"floating":[]}})", "a list of 1"},
      {R"({"golden":{"floating":[98]}})", "98 is not defined"},
      {R"({"golden":{"force":[0,0,null]}})", "expected an integer"},
      {R"({"golden":{"force":[0,0,2]}})", "the force 0"},
      {R"({"golden":{"unknown":{"next":[0]}}})", "a list of 3"},
      {R"({"revised":{"unknown":{"out":[1]}}})", "only GOLDEN"},
      {R"({"golden":{"x":6}})", "out of range"},
      {R"({"golden":{"x":0}})", "a list of 5"},
      {R"({"golden":{"inputs":["a","b","c","a"]}})", "named twice"},
      {R"({"golden":{"loops":[3]}})", "out of range"},
      {R"({"golden":{"loops":[0]}})", "the force 1"},
      {R"({"golden":{"boxes":[{"name":"u","type":"T","first":2,"pins":["A","B"]}]}})", "no latch"},
      {R"({"golden":{"boxes":[{"name":"u","type":"T","first":0,"pins":["A","B"]},
                              {"name":"v","type":"T","first":1,"pins":["A"]}]}})",
       "listed twice"},
      {R"({"verdict":"different","trace":{"steps":[{"inputs":{"w":1}}],"output":"y"}})", "no such"},
      {R"({"verdict":"different","trace":{"steps":[{}],"x":[1],"output":"y"}})", "out of range"},
      {R"({"verdict":"different","trace":{"steps":[{}],"box":"v","pin":"A"}})", "no box"},
  };
  for (const auto& [spoiled, cause] : cases) {
    EXPECT_ERROR(equal(boxed, boxed, {r0, r1, r2}, spoiled), cause) << spoiled;
  }
  EXPECT_ERROR(match(plain, plain, R"({"format":2})"), "need \"format\":3");
  EXPECT_ERROR(match(plain, plain, R"({"f":"ca"})"), "expected an object");
  EXPECT_ERROR(match(plain, plain, R"({"f":{"clock":null}})"), "or neither");
  EXPECT_ERROR(match(plain, plain, R"({"f":{"x":1}})"), "only a check");
  EXPECT_ERROR(match(plain, plain, R"({"inputs":7})"), "has 6");
  EXPECT_ERROR(match(plain, plain, R"({"locked":{"in":[[6,0]]}})"), "does not exist");
}

const std::string wrong = "does not turn f into g";
const std::string different = R"({"verdict":"different","transform":null})";

TEST(MatchOfDesigns, ComparesClocksAndForces) {
  const Net reset = flop({d, clk, rst});
  EXPECT_CONFIRMED(match(reset, reset));
  EXPECT_REFUTED(match(reset, plain), wrong);
  EXPECT_REFUTED(match(plain, flop({d, en})), wrong);
  EXPECT_CONFIRMED(match(plain, flop({d, en}), R"({"transform":{"in":[1,0,2,3,4,5]}})"));
  EXPECT_REFUTED(match(plain, flop({d, clk ^ 1})), wrong);
  EXPECT_CONFIRMED(match(plain, flop({d, clk ^ 1}), R"({"transform":{"in_neg":[1,0,0,0,0,0]},
                                                        "inverters":1})"));
  const std::string negated = R"({"transform":{"in_neg":[0,0,0,0,0,1],"out_neg":[1,1]}})";
  EXPECT_CONFIRMED(match(reset, flop({d ^ 1, clk, rst}), negated));
  EXPECT_REFUTED(match(reset, flop({d ^ 1, clk ^ 1, rst}), negated), wrong);
  EXPECT_CONFIRMED(match(flop({d, implicit}), flop({d, implicit})));
  EXPECT_REFUTED(match(flop({d, implicit}), flop({d, 0})), wrong);
  EXPECT_REFUTED(match(flop({q0, implicit}), flop({q0, 0})), wrong);
  Net latch;
  latch.latches = {level_latch(latch.both(d, en), en)};
  EXPECT_CONFIRMED(match(flop(level_latch(d, en)), latch));
  EXPECT_REFUTED(match(flop(level_latch(rst, en)), latch), wrong);
  const Net one_clock = reset.with(R"({"clock":null})");
  EXPECT_CONFIRMED(match(one_clock, one_clock, R"({"clocks":{"f":0,"f_neg":0,"g":0,"g_neg":0}})"));
  EXPECT_REFUTED(match(one_clock, one_clock, R"({"clocks":{"f":0,"f_neg":0,"g":0,"g_neg":1}})"),
                 "wrong edge");
}

TEST(MatchOfDesigns, ComparesFloatingOutputsLoopsAndBoxes) {
  const Net buffer = wire(d).with(R"({"floating":[5]})");
  Net masked = buffer;
  masked.out = masked.both(d, en);
  EXPECT_CONFIRMED(match(buffer, masked));
  EXPECT_REFUTED(match(masked, masked.with(R"({"floating":null})")), wrong);
  EXPECT_REFUTED(match(buffer, buffer, R"({"transform":{"in_neg":[0,0,1,0,0],"out_neg":[1]}})"),
                 wrong);
  EXPECT_CONFIRMED(match(ring, ring));
  EXPECT_REFUTED(match(ring, ring.with(R"({"loops":null})")), "pair the latches");
  EXPECT_UNDECIDED(match(ring, plain, different), "loops");
  EXPECT_CONFIRMED(match(boxed, boxed));
  EXPECT_REFUTED(match(boxed, crossed), wrong);
  EXPECT_REFUTED(match(boxed, crossed, R"({"transform":{"in":[0,1,2,3,4,5,7,6],"out":[0,1,3,2]}})"),
                 "pair the latches");
  EXPECT_REFUTED(
      match(boxed, boxed, R"({"transform":{"in_neg":[0,0,1,0,0,0,0,1],"out_neg":[0,0,0,1]}})"),
      "pair the latches");
  Net other = boxed;
  other.fields["boxes"][0]["type"] = "U";
  EXPECT_REFUTED(match(boxed, other), "pair the latches");
  EXPECT_CONFIRMED(match(boxed, other, different));
  // With the pins left open, only the types tell the two boxes apart.
  const std::string open = R"({"verdict":"partial","transform":{"out":[0,-1,-1,-1]}})";
  EXPECT_CONFIRMED(match(boxed, crossed, open));
  EXPECT_REFUTED(match(boxed, other, open), "no partner");
}

TEST(MatchOfDesigns, SearchesAndNumbersPinsAsTheRecordDoes) {
  EXPECT_CONFIRMED(match(flop({d, clk, rst}), plain, different));
  Json record = match_record(plain, flop({d, en}));
  EXPECT_EQ(check(record.dump()).counterexample_input.size(), 6U);
  record.merge_patch(Json::parse(different));
  const Result result = check(record.dump());
  ASSERT_EQ(result.verdict, Verdict::refuted);
  EXPECT_EQ(result.transform.value().in.size(), 6U);
  EXPECT_EQ(result.transform.value().in[0], 1);
  EXPECT_CONFIRMED(outcome(record, R"({"locked":{"in":[[0,0]]}})"));
  EXPECT_REFUTED(match(plain, plain, R"({"locked":{"in":[[1,0]]}})"), "input 1 of f");
  // No tie makes a driven output float.
  EXPECT_CONFIRMED(match(wire(d), wire(0).with(R"({"floating":[1]})"),
                         R"({"verdict":"different","transform":null,"tie":true})"));
}

TEST(MatchOfDesigns, ChecksFurtherClaims) {
  EXPECT_CONFIRMED(match(plain, plain, R"({"free":[1],"interchangeable":{"in":[[1,3]]}})"));
  EXPECT_REFUTED(match(plain, plain, R"({"free":[0]})"), "free");
  EXPECT_REFUTED(match(plain, plain, R"({"interchangeable":{"in":[[0,1]]}})"), "inputs 0 and 1");
  const auto leftover = [](const std::string& input) {
    return R"({"verdict":"partial","transform":{"out":[0,-1]},
               "leftovers":[{"output":1,"nearest":1,"input":")" +
           input + "\"}]}";
  };
  EXPECT_CONFIRMED(match(plain, flop({d, en}), leftover("100000")));
  EXPECT_REFUTED(match(plain, flop({d, en}), leftover("110000")), "agrees");
  const std::string optimal = R"({"verdict":"partial","transform":{"out":[0,-1]},"optimal":true})";
  EXPECT_CONFIRMED(match(plain, flop({d, clk, rst}), optimal));
  EXPECT_REFUTED(match(plain, flop({d, en}), optimal), "serves more");
}

}  // namespace
}  // namespace boolmatch::verifier::designs
