// Reading records, and whole classifications.
#include <gtest/gtest.h>

#include <sstream>

#include "reference.hpp"

namespace boolmatch::verifier::reference {
namespace {

using enum Verdict;

std::string match_line(const std::string& from = "", const std::string& to = "") {
  std::string line =
      R"({"format":1,"kind":"match","inputs":3,"equivalence":"npn","f":"ca","g":"e4",)"
      R"("verdict":"equivalent","transform":{"in":[1,2,0],"in_neg":[0,0,0],"out":[0],"out_neg":[0]}})";
  return line.replace(line.find(from), from.size(), to);
}

std::string with_field(const std::string& field) { return match_line("{", "{" + field + ","); }

Summary summary_of(const std::string& text) {
  std::istringstream in(text);
  return check_stream(in, "file");
}

std::string error_of(const std::string& text) {
  try {
    summary_of(text);
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

Record member(int inputs, const std::string& form, std::uint64_t number,
              Equivalence equivalence = Equivalence::npn) {
  Record record = pair(inputs, {form}, {form}, Claim::equivalent, equivalence);
  record.transform = identity(inputs, 1);
  record.class_number = number;
  return record;
}

std::vector<Result> failures_of(const std::vector<Record>& records, const Options& options = {}) {
  std::vector<Result> failures;
  const auto keep = [&](const Result& result) {
    if (result.verdict != confirmed) failures.push_back(result);
  };
  const Summary summary = check_all(records, options, {keep, {}});
  EXPECT_EQ(summary.refuted + summary.undecided, failures.size());
  return failures;
}

TEST(Records, ReadAnySpellingOfTheSameJson) {
  for (const std::string& line :
       {match_line(), match_line("ca", "CA"), match_line("npn", "NPN"), match_line(":3", ":3.0"),
        match_line(":1", ":1e0"), match_line(R"("ca")", R"( [ "\u0063a" ] )"),
        match_line("kind", R"(\u006bind)"), with_field(R"("locked":{"in":[[0,1],[0,1]]})"),
        with_field(R"("x":[{"f":null},true,false,-0.5e+3,"\"\\\n\ud83d\ude00 é"],"y":{})")}) {
    EXPECT_EQ(check(line).verdict, confirmed) << line;
  }
}

TEST(Records, ThatAreMalformedNameTheirLineAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"ca e4", "expected a JSON object"},
      {match_line("}}", "}"), "expected '}'"},
      {match_line() + "{}", "expected end of input"},
      {match_line(":1", ":4"), "unknown format version 4"},
      {match_line(":1", ":1.5"), "\"format\": expected an integer"},
      {match_line("match", "class"), "no claim"},
      {match_line("match", "member"), "\"class\" is missing"},
      {match_line(":3", ":25"), "\"inputs\": expected 0 to 24"},
      {match_line(":3", ":-1"), "\"inputs\": expected 0 to 24"},
      {match_line(":3", ":4294967299"), "too large"},
      {match_line(":3", ":03"), "expected '}'"},
      {match_line("npn", "pn"), "\"equivalence\": expected"},
      {match_line("equivalent", "same"), "\"verdict\": expected"},
      {match_line("verdict", "result"), "\"verdict\" is missing"},
      {match_line("ca", "0x0ca"), "has 2 hex digits, not 3"},
      {match_line("e4", "-4"), "\"g\": a table holds a character"},
      {match_line(R"("ca")", "[]"), "expected 1 to 4096 tables"},
      {match_line("in_neg", "neg"), "\"in_neg\" is missing"},
      {R"({"format":1,"kind":"match","inputs":1,"equivalence":"p","f":"4","g":"1","verdict":"different"})",
       "the digit is too large"},
      {with_field(R"("g":"e8")"), "\"g\" occurs twice"},
      {with_field(R"("locked":{"in":[[0,3]]})"), "a pin does not exist"},
      {with_field(R"("locked":{"out":[[-1,0]]})"), "a pin does not exist"},
      {with_field(R"("locked":{"in":[[0,1],[2,1]]})"), "locked to two others"},
      {with_field(R"("locked":{"in":[[0]]})"), "expected pairs"},
      {with_field(R"("x":[1,])"), "not JSON"},
      {with_field(R"("x":"\q")"), "after backslash"},
      {with_field("\"x\":\"\t\""), "control character"},
      {with_field("\"x\":" + std::string(100000, '[')), "not JSON"},
      {"\xff\xfe{", "UTF-16"},
  };
  for (const auto& [line, cause] : cases) {
    const std::string error = error_of(match_line() + "\n\n" + line + "\nmore nonsense\n");
    EXPECT_TRUE(error.starts_with("file:3: ")) << error;
    EXPECT_NE(error.find(cause), std::string::npos) << error;
  }
}

TEST(Records, ThatAreCutShortAreErrors) {
  const std::string line = with_field(R"("x":["\u0041",-1.5e3,true])");
  for (std::size_t size = 0; size < line.size(); ++size) {
    EXPECT_THROW(check(line.substr(0, size)), Error) << size;
  }
}

TEST(Records, ThatClaimNothingAreUndecided) {
  EXPECT_EQ(check(match_line("equivalent", "undecided")).verdict, undecided);
  const Summary summary = summary_of(
      R"({"format":1,"kind":"member","inputs":2,"equivalence":"npn","g":"8","verdict":"undecided"})");
  EXPECT_EQ(summary.undecided, 1);
  EXPECT_EQ(check(R"({"format":2,"kind":"match","verdict":"undecided"})").verdict, undecided);
  EXPECT_EQ(summary.classes, 0);
}

TEST(Streams, ReadOrdinaryFilesLikeCleanOnes) {
  const std::string line = match_line();
  EXPECT_EQ(summary_of("\xef\xbb\xbf" + line + "\r\n \r\n" + line).confirmed, 2);
  // Lines that end at, or next to, the end of the reader's buffer.
  for (std::size_t size = 65533; size < 65539; ++size) {
    const std::string padded = std::string(size - line.size(), ' ').append(line);
    EXPECT_EQ(summary_of(std::string(padded).append("\n").append(padded)).confirmed, 2);
  }
}

TEST(Streams, WithoutRecordsAreErrors) {
  EXPECT_EQ(error_of(""), "file: there is no record to verify");
  EXPECT_EQ(error_of("\n \n"), "file: there is no record to verify");
  EXPECT_THROW(check_all({}), Error);
}

TEST(Streams, ReportInOrderOnAnyNumberOfThreads) {
  std::string text;
  for (int line = 1; line <= 5000; ++line) {
    text += (line % 7 == 0 ? match_line("e4", "e5") : match_line()) + "\n";
  }
  for (const unsigned threads : {1, 4}) {
    Options options;
    options.threads = threads;
    std::istringstream in(text);
    std::size_t line = 0;
    const auto expect_next = [&](const Result& result) {
      ASSERT_EQ(result.line, ++line);
      ASSERT_EQ(result.verdict, line % 7 == 0 ? refuted : confirmed);
    };
    EXPECT_EQ(check_stream(in, "file", options, {expect_next, {}}).refuted, 5000 / 7);
    EXPECT_EQ(line, 5000);
  }
}

TEST(Streams, ThatAreCancelledNeverPassForConfirmed) {
  const std::vector<Record> records(10000, member(2, "8", 0));
  for (const std::size_t last : {1, 4096}) {
    std::stop_source source;
    Options options;
    options.stop = source.get_token();
    const auto cancel = [&](const Result& result) {
      if (result.line == last) source.request_stop();
    };
    const Summary summary = check_all(records, options, {cancel, {}});
    EXPECT_GT(summary.undecided, 0);
    EXPECT_LT(summary.confirmed, records.size());
  }
}

// With every table in a class of its own, all but the first of each true class are refuted.
TEST(Classification, LeavesTheKnownNumbersOfClasses) {
  using enum Equivalence;
  for (const auto& [equivalence, classes] : {std::pair(npn, 14), {np, 22}, {p, 80}}) {
    std::vector<Record> records;
    for (unsigned bits = 0; bits < 256; ++bits) {
      const std::string form = table(3, [&](unsigned x) { return ((bits >> x) & 1) != 0; });
      records.push_back(member(3, form, bits, equivalence));
    }
    EXPECT_EQ(failures_of(records).size(), 256 - classes);
    EXPECT_EQ(failures_of(records, pure()).size(), 256 - classes);
  }
}

TEST(Classification, NamesTheTransformBetweenTwoClasses) {
  std::mt19937 random(5);
  for (const int inputs : {5, 6}) {
    const auto noise = [&] { return table(inputs, [&](unsigned) { return random() % 2 == 0; }); };
    std::vector<Record> records(3, member(inputs, noise(), 0));
    records[0].f.push_back(noise());
    records[1].f = {noise(), noise()};
    records[2].f = transformed(records[0].f, random_transform(records[0], random));
    for (std::size_t i = 0; i < records.size(); ++i) {
      records[i].g = records[i].f;
      records[i].transform = identity(inputs, 2);
      records[i].class_number = i;
    }
    for (const Options& options : {Options{}, pure()}) {
      const std::vector<Result> failures = failures_of(records, options);
      ASSERT_EQ(failures.size(), 1);
      EXPECT_EQ(failures[0].line, 3);
      EXPECT_EQ(transformed(records[0].f, failures[0].transform.value()), records[2].f);
    }
  }
}

TEST(Classification, KeepsShapesApart) {
  const std::vector<Record> records = {member(0, "0", 0), member(1, "0", 1), member(2, "0", 2)};
  const Summary summary = check_all(records);
  EXPECT_EQ(summary.confirmed, 3);
  EXPECT_EQ(summary.classes, 3);
  EXPECT_EQ(summary.classes_distinct, confirmed);
}

TEST(Classification, HasOneFormAClassAndOneEquivalence) {
  for (const Record& second : {member(2, "1", 0), member(2, "6", 0), member(3, "08", 0),
                               member(2, "6", 1, Equivalence::p)}) {
    const std::vector<Result> failures = failures_of({member(2, "8", 0), second});
    ASSERT_EQ(failures.size(), 1);
    EXPECT_EQ(failures[0].verdict, refuted);
    EXPECT_EQ(failures[0].line, 2);
  }
}

TEST(Classification, IsUndecidedIfCancelledAfterItsMembers) {
  std::stop_source source;
  Options options;
  options.stop = source.get_token();
  const auto cancel = [&](const Result& result) {
    if (result.line == 2) source.request_stop();
  };
  const std::vector<Record> records = {member(2, "8", 0), member(2, "6", 1)};
  const Summary summary = check_all(records, options, {cancel, {}});
  EXPECT_EQ(summary.confirmed, 2);
  EXPECT_EQ(summary.classes_distinct, undecided);
  EXPECT_GT(summary.undecided, 0);
}

}  // namespace
}  // namespace boolmatch::verifier::reference
