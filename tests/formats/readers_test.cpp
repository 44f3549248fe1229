// Expressions, PLA, BLIF, AIGER and .truth: what they read as, and what they refuse.
#include "formats/detect.hpp"
#include "outcomes.hpp"

namespace boolmatch::reading_test {
namespace {

using formats::detect_design_format;
using io::Source;

TEST(Expression, ReadsEverySpelling) {
  expect_tables(expression, {
                                {"a&b | !c", "8f"},
                                {"a*b + c'", "8f"},
                                {"a b + ~c", "8f"},
                                {"a && b || !c", "8f"},
                                {"(a)(b)+!!c'", "8f"},
                                {"P Q+!P R", "d8"},
                                {"a ^ b | c", "f6"},
                                {"a ~^ b", "9"},
                                {"a ^~ b", "9"},
                                {"a && b | c", "a8"},
                                {"(a + b)'", "1"},
                                {"s ? a : b", "d8"},
                                {"s ? a : t ? 1'b1 : 0", "d8"},
                                {"a[0] & \\b+c  & \"d e\" & f<1>", "8000"},
                                {"a & 1 | 0", "2"},
                                {"x2 ? x1 : x0", "ca"},
                                {"x0 & !x2", "0a"},
                                {"x1 & !x00", "2"},
                                {"assign s = a ^ b; c = a & b; // half adder", "6 8"},
                                {"t = a & b; y = t | c", "88 f8"},
                                {"a & b\n!a", "8 5"},
                                {"a &\n b |\n (c\n a)", "a8"},
                            });
}

TEST(Expression, NamesItsPins) {
  const Design one = parse_expression("sel ? b : a");
  EXPECT_EQ(one.input_names, (Names{"sel", "b", "a"}));
  EXPECT_EQ(one.output_names, Names{"f"});
  const Design two = parse_expression("x2; y = x0");
  EXPECT_EQ(two.input_names, (Names{"x0", "x1", "x2"}));
  EXPECT_EQ(two.output_names, (Names{"f0", "y"}));
}

TEST(Expression, RefusesWhatItWouldHaveToGuess) {
  expect_errors(expression, {
                                {"A^B&C", "in:1: XOR meets AND"},
                                {"a;\na b ^ c", "in:2: XOR meets AND"},
                                {"a and b", "in:1: 'and' is not a name"},
                                {"a & 0xca", "in:1: '0xca' is not a name"},
                                {"a ~& b", "in:1: expected an operator"},
                                {"a == b", "in:1: expected an operator"},
                                {"maj(a, b, c)", "in:1: expected ')'"},
                                {"a &", "in:1: expected a name"},
                                {"", "in:1: expected a name"},
                                {"y = y & a", "in:1: 'y' is assigned after"},
                                {"INV(a) & b", "in:1: 'INV' cannot be called"},
                            });
}

TEST(Expression, LimitsNestingButNotLength) {
  const auto nested = [](std::size_t depth) {
    return std::string(depth, '(') + "a" + std::string(depth, ')');
  };
  EXPECT_EQ(outcome(expression, nested(200)), "2");
  EXPECT_EQ(outcome(expression, nested(201)), "in:1: nesting is deeper than the limit of 200");
  EXPECT_EQ(outcome(expression, std::string(20001, '!') + "a"), "1");
}

TEST(Pla, ReadsEveryConvention) {
  expect_tables(pla, {
                         {".i 3\n.o 1\n1-0 1\n-11 1\n", "ca"},
                         {".i 3\n.o 2\n.p 2\n1 2 0|1~# glued\n-1\n1 4\n0\n.end\n", "ca 00"},
                         {".I 2\n.O 1\n.TYPE F\n11 1\n00 -\n.E\n", "8"},
                         {".i 1\n.o 1\n.type fr\n1 1\n0 0\n- -\n", "2"},
                         {".i 1\n.o 1\n.type fdr\n1 1\n0 0\n- ~\n", "2"},
                         {".i 2\n.o 1\n.type r\n11 0\n", "7"},
                         {".i 2\n.o 1\n", "0"},
                         {".i 7\n.o 1\n11111-1 1\n", "80000000800000000000000000000000"},
                     });
}

TEST(Pla, FillsDontCaresOnlyWhenAsked) {
  for (const char* text : {".i 2\n.o 1\n.type fr\n11 1\n00 0\n", ".i 2\n.o 1\n10 -\n01 2\n11 1\n",
                           ".i 2\n.o 1\n.type fdr\n11 1\n00 0\n"}) {
    EXPECT_TRUE(outcome(pla, text).starts_with("in:3: output 'f' has don't-cares at 2 points"));
    EXPECT_EQ(outcome(pla, text, {.dont_cares = DontCares::zero}), "8");
    EXPECT_EQ(outcome(pla, text, {.dont_cares = DontCares::one}), "e");
  }
  const char* overlapping = ".i 1\n.o 1\n1 1\n1 -\n";
  EXPECT_TRUE(outcome(pla, overlapping).starts_with("in:4: output 'f' has don't-cares"));
  EXPECT_EQ(outcome(pla, overlapping, {.dont_cares = DontCares::zero}), "2");
}

TEST(Pla, RefusesBrokenFiles) {
  expect_errors(pla, {
                         {".i 2\n.o 1\n.p 2\n11 1\n", "in:3: .p states 2 rows, but the file has 1"},
                         {".i 3\n.o 1\n111 1\n10", "in:4: the row does not end"},
                         {".i 3\n.o 1\n11 1\n10 1\n", "in:3: the row does not end"},
                         {".i 2\n.o 2\n111 1\n", "in:3: the row has gaps"},
                         {".i 2\n.o 1\n1x 1\n", "in:3: 'x' is not"},
                         {".i 2\n.o 1\n.ilb a\n", "in:3: 1 name for 2 inputs"},
                         {".i 1\n.o 1\n.type fr\n1 1\n- 0\n", "in:5: this row and an earlier one"},
                         {".i 25\n.o 1\n", "in:1: too many inputs"},
                         {".i 24\n.o 129\n", "in:1: too many outputs"},
                         {".i 99999999999\n", "in:1: .i states 99999999999 pins"},
                         {".i 1\n.o 1\n.e\n1 1\n", "in:4: a row after"},
                         {".mv 4 2 3 4\n", "in:1: multiple-valued"},
                         {"11 1\n", "in:1: '11 1' comes before"},
                     });
}

TEST(Pla, NumbersRepeatedNames) {
  const Design design = read(pla, ".i 3\n.o 1\n.ilb a a a_2\n");
  EXPECT_EQ(design.input_names, (Names{"a", "a_3", "a_2"}));
  EXPECT_EQ(design.warnings.size(), 1U);
}

TEST(Blif, ReadsEveryConvention) {
  expect_tables(
      blif,
      {
          {".model m\n.inputs a b\n.outputs y\n.names a b y\n11 0\n.end\n", "7"},
          {".model m\n.inputs a \\\n b\n.inputs c\n.outputs y\n.names t c y # later\n1- 1\n-1 1\n"
           ".names a b t\n10 1\n.end",
           "f2"},
          {".inputs a\n.outputs zero one a y\n.names zero\n.names one\n1\n.conn a y\n.end\n",
           "0 3 2 2"},
      });
}

TEST(Blif, FillsExternalDontCares) {
  const char* text =
      ".model m\n.inputs a b\n.outputs y a\n.names a b y\n11 1\n"
      ".exdc\n.inputs a b\n.outputs y\n.names a b y\n00 1\n.end\n";
  EXPECT_TRUE(outcome(blif, text).starts_with("in:6: output 'y' has don't-cares at 1 point"));
  EXPECT_EQ(outcome(blif, text, {.dont_cares = DontCares::one}), "9 a");
}

TEST(Blif, WarnsOfWhatChangesNoOutput) {
  const Design design = read(blif, ".model m\n.inputs a\n.outputs a\n.names t t\n0 1\n.end\n");
  EXPECT_EQ(design.name, "m");
  EXPECT_EQ(design.warnings,
            Names{"in:4: a combinational loop through signal 't', in logic that no output uses"});
}

TEST(Blif, RefusesBrokenFiles) {
  expect_errors(
      blif,
      {
          {".outputs y\n.names t y\n1 1\n.names y t\n1 1\n.end\n", "in:2: a combinational loop"},
          {".outputs y\n.names t y\n1 1\n.end\n", "in:2: signal 't' is undriven"},
          {".inputs a\n.outputs a\n.names a\n.end\n",
           "in:3: signal 'a' is already driven at line 1"},
          {".inputs a\n.outputs y\n.names a y\n1 1\n0 0\n.end\n", "in:5: the cover mixes"},
          {".inputs a\n.outputs y\n.names a y\n11 1\n.end\n", "in:4: a row of this cover needs"},
          {".inputs a\n.outputs y\n.names a y\n1 1", "in:4: the file is cut short"},
          {".inputs a\n.outputs y\n.latch a y 0\n.end\n", "in:3: a latch"},
          {".inputs a\n.outputs y\n.subckt m i=a o=y\n.end\n", "in:3: unknown cell 'm'"},
      });
}

TEST(Blif, TakesChainsDeeperThanTheStack) {
  std::string text = ".inputs n0 b\n.outputs n50000\n";
  for (int n = 50000; n > 0; --n) append(text, ".names n", n - 1, " b n", n, "\n11 1\n");
  EXPECT_EQ(outcome(blif, text + ".end\n"), "8");
}

TEST(Aiger, ReadsAsciiAndBinary) {
  const std::string symbols = "i0 x\ni1 y in\no1 carry\nc\nanything";
  for (const std::string& gates : {"aag 7 2 0 2 3\n2\n4\n6\n12\n6 13 15\n12 2 4\n14 3 5\n"s,
                                   "aig 5 2 0 2 3\n10\n6\n\x02\x02\x03\x02\x01\x02"s}) {
    const Design design = read(aiger, gates + symbols);
    EXPECT_EQ(hex_of(design), "6 8");
    EXPECT_EQ(design.input_names, (Names{"x", "y in"}));
    EXPECT_EQ(design.output_names, (Names{"f0", "carry"}));
  }
  EXPECT_EQ(outcome(aiger, "aig 1 1 0 1 0\n3\nc\0\0\1"s), "1");
  expect_tables(aiger, {{"aag 0 0 0 1 0\n1\n", "1"}, {"aag 4000000000 1 0 0 0 1\n2\n3\n", "1"}});
}

TEST(Aiger, RefusesBrokenFiles) {
  expect_errors(aiger, {
                           {"aag 2 0 0 1 2\n2\n2 4 4\n4 2 2\n", "in:3: a combinational loop"},
                           {"aag 3 1 0 1 1\n2\n6\n6 2 4\n", "in:4: signal 'n2' is undriven"},
                           {"aag 3 2 0 1 1\n2\n4\n6\n", "in:4: the file is cut short"},
                           {"aag 20 2 0 1 1\n2\n20\n6\n6 20 2", "in:5: the file may be cut short"},
                           {"aag 3 2 0 1 0\n2\n4\n2\n6 2 4\n", "in:5: expected a symbol"},
                           {"aag 1 1 0 1 0\n2\n4\n", "in:3: literal 4 is past"},
                           {"aag 1 1 0 1 0\n3\n2\n", "in:2: literal 3 cannot be defined"},
                           {"aag 1 0 1 1 0\n2 3\n2\n", "in:2: a latch"},
                           {"aig 9 2 0 1 1\n6\n", "in:1: the header has 9 variables"},
                           {"aig 3 2 0 1 1\n6\n\x02", "in:3: the file is cut short"},
                           {"aig 3 2 0 1 1\n6\n\x07\x01", "in:3: gate 1 of 1 has a fanin"},
                       });
}

TEST(Truth, ReadsOneOutputALine) {
  expect_tables(truth, {{"11101000\n\n10010110 # sum\n", "e8 96"}});
  EXPECT_EQ(outcome(truth, "0001\n", {.lsb_first = true}), "8");
  expect_errors(truth, {{"1000\n10\n", "in:2: the line has 2 digits, but"},
                        {"100\n", "in:1: the line has 3 digits, which"},
                        {"ca\n", "in:1: 'c' is not"}});
}

TEST(OutputOption, KeepsOnlyTheCone) {
  const std::string dashes(28, '-');
  const std::vector<std::pair<DesignFormat, std::string>> files = {
      {pla, ".i 31\n.o 2\n1-0" + dashes + " 01\n-1-" + dashes + " -0\n"},
      {blif, ".inputs x0 x1 x2\n.outputs q f1\n.latch x1 q\n.names x0 x2 f1\n10 1\n.end\n"},
      {aiger, "aig 31 30 0 2 1\n4\n62\n\x37\x05"},
      {truth, "11111110\n00001010\n"},
      {expression, "x1; x0 & !x2"}};
  for (const auto& [format, text] : files) {
    const Design design = read(format, text, {.output = "f1"});
    EXPECT_EQ(hex_of(design), "2") << text;
    EXPECT_EQ(design.input_names, (Names{"x0", "x2"}));
    EXPECT_EQ(design.output_names, Names{"f1"});
    EXPECT_TRUE(outcome(format, text, {.output = "g"}).starts_with("in: no output is named 'g'"));
  }
}

std::optional<DesignFormat> detected(const std::string& bytes, const std::string& name = "in.txt") {
  Source source = Source::of_bytes(bytes, name);
  const auto format = detect_design_format(source);
  EXPECT_EQ(source.read_all(1 << 20), bytes);
  return format;
}

TEST(Detection, SeesThroughNamesCommentsAndEncodings) {
  EXPECT_EQ(detected("\xef\xbb\xbf# a\r\n\r\n  .i 2\r\n"), pla);
  EXPECT_EQ(detected("\xff\xfe#\0\n\0.\0i\0 \0002\0"s), pla);
  EXPECT_EQ(detected("title\n.i 2\n"), pla);
  EXPECT_EQ(detected(std::string(9000, '#') + "\n.model m\n", "in.pla"), blif);
  EXPECT_EQ(detected("aig 0 0 0 0 0\n"), aiger);
  EXPECT_EQ(detected("1000\n", "in.TRUTH"), truth);
  for (const char* list : {"", "0xca\n", "aig 96\n", "gate 0xca\n", "library,table\n"}) {
    EXPECT_EQ(detected(list), std::nullopt) << list;
  }
  EXPECT_THROW(detected("/* a\n */ library (x) {\n"), InputError);
  EXPECT_THROW(detected("# a\nGATE inv 1 O=!a;\n"), InputError);
}

TEST(Detection, TellsTheNewerFormatsFromLists) {
  EXPECT_EQ(detected("// a\nmodule m (a, y);\n"), verilog);
  EXPECT_EQ(detected("`timescale 1ns / 1ps\nmodule m;\n"), verilog);
  EXPECT_EQ(detected("# c\nINPUT (a)\n"), bench);
  EXPECT_EQ(detected("INORDER = p q;\n"), expression);
  EXPECT_EQ(detected("y = a & q\n"), expression);
  EXPECT_EQ(detected(".model m\n.i 2\n"), pla);
  for (const char* text : {"p,q,y\n0,0,1\n0,1,0\n", "00 1\n01 0\n",
                           "p,q,y\nn/a,0,1\n0,1,0\n1,0,0\n", "p | y\n0 | 1\n1 | 0\n",
                           "00 01\n01 10\n10 11\n11 00\n", "My gate\nx y f\n0 0 1\n0 1 1\n"}) {
    EXPECT_EQ(detected(text), rows) << text;
  }
  for (const char* list : {"module 0xca\n", "mux = ca\n", "e8 p & q\n", "y = p&q e8\n",
                           "e8;y = p&q\n", "name,table\n0,1\n1,0\n", "f,g\n0,1\n1,0\n",
                           "0001 0010\n0100 1000\n", "gate INIT=4'h8\n"}) {
    EXPECT_EQ(detected(list), std::nullopt) << list;
  }
}

TEST(Detection, NamesWhatIsNotRead) {
  const std::array<const char*, 3> files[] = {{"in", "library IEEE;\n", "VHDL"},
                                              {"in.vhd", "-- a b c\n", "VHDL"},
                                              {"in", "(edif top\n", "EDIF"},
                                              {"in", "{\n \"creator\"", "JSON"},
                                              {"in.xlsx", "PK\x03\x04", "spreadsheet"},
                                              {"in", "p cnf 2 4\n", "DIMACS"},
                                              {"in", "\x28\xb5\x2f\xfd", "zstd"},
                                              {"in.il", "module \\top\n", "RTLIL"}};
  for (const auto& [name, bytes, format] : files) {
    try {
      detected(bytes, name);
      ADD_FAILURE() << format;
    } catch (const InputError& error) {
      EXPECT_NE(error.cause().find(format), std::string::npos) << error.what();
    }
  }
}

}  // namespace
}  // namespace boolmatch::reading_test
