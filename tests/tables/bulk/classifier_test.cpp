// The one classifier, through each way in, and results on their way to the verifier.
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <sstream>

#include "boolmatch/report.hpp"
#include "boolmatch/verifier.hpp"

namespace boolmatch {
namespace {

TEST(Batches, EqualSingleCallsOnAnyThreads) {
  std::vector<std::uint64_t> words(20000);
  std::iota(words.begin(), words.end(), 0xcafe0000);
  for (const unsigned threads : {1, 3}) {
    Classifier batched({.threads = threads});
    std::vector<std::int32_t> classes(words.size());
    std::vector<std::uint64_t> forms(words.size());
    std::vector<std::uint8_t> wires(6 * words.size());
    batched.add_all({5, words}, {classes, forms, wires});
    Classifier single;
    for (std::size_t row = 0; row < words.size(); ++row) {
      const TruthTable table(5, words[row]);
      ASSERT_EQ(single.add(table)->class_index, static_cast<std::size_t>(classes[row]));
      std::vector<Wire> in;
      for (const std::uint8_t wire : std::span(wires).subspan(6 * row, 5))
        in.push_back({static_cast<std::uint16_t>(wire / 2), wire % 2 == 1});
      const Wire out{0, wires[6 * row + 5] == 1};
      ASSERT_EQ(Transform(in, {&out, 1}).apply(TruthTable(5, forms[row])), table);
    }
    EXPECT_EQ(batched.members(0), single.members(0));
  }
  words.back() = std::uint64_t{1} << 40;
  EXPECT_THROW(Classifier({.threads = 2}).add_all({5, words}, {}), std::invalid_argument);
}

std::string loading_fault(Classifier& classifier, const std::string& classes) {
  std::stringstream lines;
  std::istringstream words(classes);
  for (std::string number, table; words >> number >> table;) {
    lines << R"({"format":1,"kind":"class","inputs":3,"equivalence":"npn","class":)" << number
          << R"(,"f":")" << table << "\"}\r\n";
  }
  try {
    classifier.load(lines, "db");
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

TEST(Database, KeepsNumbersWithGapsAndRefusesContradictions) {
  Classifier known;
  EXPECT_EQ(loading_fault(known, "7 e4 2 17 7 ca"), "");
  EXPECT_EQ(known.find(TruthTable(3, 0xca))->class_index, 7U);
  EXPECT_FALSE(known.find(TruthTable(3, 0x96)) || known.has_class(3));
  EXPECT_EQ(known.add(TruthTable(3, 0x96))->class_index, 8U);
  EXPECT_EQ(loading_fault(known, "20 01 1 ca"),
            "db:2: class 1 does not agree with the classes that are known already");
  EXPECT_EQ(loading_fault(known, "20 01 21 80"),
            "db:2: class 21 is the same as class 20 of line 1");
  EXPECT_EQ(loading_fault(known, "20 01 20 03"), "db:2: class 20 holds another function at line 1");
  EXPECT_TRUE(loading_fault(known, "2000000000 01").ends_with("numbers unused"));
  EXPECT_TRUE(loading_fault(known, "-1 01").starts_with("db:1: a class is"));
  EXPECT_EQ(known.classes(), 9U);
}

TEST(Records, GoToTheVerifierInOneLine) {
  const TruthTable f(3, 0xca);
  const TruthTable g(2, 0x8);
  Classifier classifier({.shrink = true});
  for (const std::string& line :
       {record(f, g, match(f, g)), record(compare(Function(f), Function(g), {.tie = true})),
        record(classifier, g.padded(4), classifier.add(g.padded(4)))}) {
    EXPECT_EQ(verifier::check(line).verdict, verifier::Verdict::confirmed) << line;
  }
}

TEST(CellIndex, RefusesAnAreaThatIsNoNumber) {
  EXPECT_THROW(CellIndex({{.area = 1}, {.area = std::nan("")}}), std::invalid_argument);
}

TEST(CellIndex, ListsEveryWiringAndPhase) {
  const std::vector<Cell> cells = {{.function = TruthTable(3, 0x96)}};
  EXPECT_EQ(CellIndex(cells).wirings(0, {TruthTable(3, 0x69)}).size(), 48U);
  EXPECT_EQ(CellIndex(cells, Equivalence::p, Ties::allowed).wirings(0, {TruthTable(2, 0x9)}).size(),
            6U);
  EXPECT_EQ(CellIndex(cells).wirings(0, {TruthTable(3, 0x69)}, 5).size(), 5U);
}

}  // namespace
}  // namespace boolmatch
