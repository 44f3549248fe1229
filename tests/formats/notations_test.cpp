// Other people's notations and tools' quirks, tables in rows, don't-cares, and operands.
#include <algorithm>

#include "boolmatch/library.hpp"
#include "boolmatch/operand.hpp"
#include "boolmatch/report.hpp"
#include "outcomes.hpp"

namespace boolmatch::reading_test {
namespace {

TEST(Notation, IsReadAsMeant) {
  expect_tables(expression, {
                                {"z = p $ q", "6"},
                                {"k(1) & v(0) | !k (1) & v(1)", "d8"},
                                {"z(0) = p . q", "8"},
                                {"P.(Q+R)", "a8"},
                                {"P'.Q + (R).P", "e4"},
                                {"\u00acp \u2227 q \u2228 r\u00b7p\u2019", "54"},
                                {"p \u2295 q", "6"},
                                {"P(Q+R)", "a8"},
                                {"z = !(t & r); t = p | q", "57 fc"},
                                {"z = 1", "1"},
                            });
  EXPECT_EQ(parse_expression("k(1) & k[1] & \"U.V\"").input_names, (Names{"k[1]", "U.V"}));
  EXPECT_EQ(outcome(expression, "z = t & r\nt = p | q\n", {.output = "z"}), "a8");
  expect_errors(expression, {
                                {"p | buf (q)", "in:1: 'buf' cannot be called"},
                                {"p when s else q", "in:1: 'when' is not a name"},
                                {"(p # q) & r", "in:1: '# q) & r' may be an OR or a comment"},
                                {"p = q\nq = !p", "in:2: a combinational loop"},
                                {"z = p\nz = q", "in:2: 'z' is assigned after"},
                            });
}

TEST(Notation, IsRefusedWhereItIsInDoubt) {
  expect_errors(expression, {
                                {"t = p # q; k = p & q", "in:1: '# q; k = p & q' may be an OR"},
                                {"z = p\nk = q; # the carry", "in:2: '# the carry' may be an OR"},
                                {"z = p & q\n  # r & s;\n", "in:2: '# r & s;' may be an OR"},
                                {"p & vdd", "in:1: 'vdd' may be one input or a constant"},
                                {"PQ' + P'Q", "in:1: 'PQ' may be one input or a product"},
                                {"ab + cd", "in:1: 'ab' may be one input or a product"},
                                {"x1x2 + x3", "in:1: 'x1x2' may be one input or a product"},
                                {"P.Q + P.R", "in:1: 'P.Q' may be one input or a product"},
                                {"p$q & r", "in:1: 'p$q' may be one input or an XOR"},
                                {"negate(p) & q", "in:1: 'negate' may be one input or a function"},
                                {"negate (p)", "in:1: 'negate' may be one input or a function"},
                                {"p v q", "in:1: 'v' may be an operator"},
                                {"(p) v !q", "in:1: 'v' may be an operator"},
                                {"if p then q", "in:1: 'then' may be an operator"},
                            });
  expect_tables(expression, {
                                {"z = p & q // the carry # out", "8"},
                                {"# p & q\nz = p\n  # z = q;\n", "2"},
                                {"p & \"vdd\"", "8"},
                                {"p & \\vdd", "8"},
                                {"\"PQ\"' + P", "d"},
                                {"\"P.Q\" + \"P.R\"", "e"},
                                {"\"negate\"(p)", "8"},
                                {"\"inv\"(p)", "8"},
                                {"\"p#q\" \"v\" r", "80"},
                                {"u v + w", "f8"},
                                {"sel & core.ready + en", "f8"},
                                {"ab | cd // a + b'", "e"},
                                {"cin + sum'", "b"},
                            });
}

TEST(Notation, ReadsBackWhatIsPrinted) {
  const Names names = {"p", "q", "pq", "GND", "true", "R.S", "say\"so", "const1"};
  const TruthTable table = parse_expression("x0&x1&x2&x3&x4&x5&x6&x7").function[0];
  const Design design = parse_expression(short_formula(table, names).value());
  EXPECT_EQ(design.function[0], table);
  EXPECT_TRUE(std::ranges::is_permutation(design.input_names, names));
}

TEST(Notation, HasNoCommentsInsideALibrarysFormula) {
  for (const char* function : {"P # Q", "P // Q"}) {
    std::istringstream stream(concat("library (l) { cell (c) { pin (P, Q) { direction : input; }\n",
                                     "pin (Z) { direction : output; function : \"", function,
                                     "\"; } } }"));
    EXPECT_THROW(read_library(stream, "in"), InputError) << function;
  }
}

TEST(Equations, ReadAsAbcWritesThem) {
  const Design design =
      read(expression,
           "# by hand\nINORDER = 2g q[0] # more\n and;\nOUTORDER = z k;\nz = t +\n !and;\n"
           "t = 2g * q[0];\nk = 1;\n");
  EXPECT_EQ(hex_of(design), "8f ff");
  EXPECT_EQ(design.input_names, (Names{"2g", "q[0]", "and"}));
  expect_errors(expression,
                {{"INORDER = p;\nOUTORDER = z;\nz = p * q;", "in:3: signal 'q' is undriven"},
                 {"INORDER = p;\nOUTORDER = z;\nz = p", "in:3: expected ';'"}});
}

TEST(Pla, TakesWhatEspressoTakes) {
  expect_tables(pla, {{".model n\n.i 2\n.o 1\n.na n\n10 1\n", "2"},
                      {"two of three\n.i 2\n.o 1\n10 1\n", "2"}});
  EXPECT_EQ(read(pla, ".i 3\n.o 1\n.ilb p \\\n q\n r\n.ob\nz\n111 1\n").input_names,
            (Names{"p", "q", "r"}));
  expect_errors(pla, {{".i 3\n.o 1\n.ilb p\n111 1\n", "in:3: 1 name for 3 inputs"}});
  expect_tables(pla, {{".i 1\n.o 2\n#.phase 11\n.phase 00\n1 10\n", "2 0"},
                      {".i 2\n.o 1\n10 1\n.e\n1 output, by J. Doe\n-----\n.end\n", "2"},
                      {".type r\n.i 2\n.o 1\n.type R\n10 0\n", "d"}});
  const Design design = read(pla, ".mv 3 2 2\n.ilb p q\n.label var=2 s c\n10 10\n01|10\n11 01\n");
  EXPECT_EQ(hex_of(design), "6 8");
  EXPECT_EQ(design.output_names, (Names{"s", "c"}));
}

TEST(Pla, RefusesWhatMayChangeAValue) {
  expect_errors(pla, {
                         {".i 1\n.o 1\n.tpye r\n", "in:3: '.tpye' is not a directive"},
                         {".i 1\n.o 2\n#.phase 10\n", "in:3: Espresso complemented"},
                         {".i 1\n.o 1\n.type f\n.type r\n", "in:4: type 'r' contradicts"},
                         {".i 1\n.o 1\n1 0\n.type r\n", "in:4: type 'r' contradicts"},
                         {".i 2\n.o 1\n.e\nnotes\n1- 1 late\n", "in:5: a row after the .e"},
                         {".i 2\n.o 1\n.e\n.i 3\n", "in:4: a directive after the .e"},
                         {".mv 3 1 2 1\n", "in:1: multiple-valued variables are not read"},
                         {".mv 3 2 1\n.label var=1 p q\n", "in:2: .label is read only"},
                     });
}

TEST(Rows, AreReadInAnyOrderAndStyle) {
  expect_tables(
      rows, {
                {"p,q,z\n1,1,0\n0,0,0\n1,0,1\n0,1,0\n", "2"},
                {"00 0\n01 0\n10 1\n11 0\n", "2"},
                {"p q | z\n~~~~~~\n0 - | 0\n1 0 | 1\n1 1 | 0\n", "2"},
                {"| p | q | z |\n|:-:|---|---|\n| 0 | x | 0 |\n| 1 | 0 | 1 |\n| 1 | 1 | 0 |", "2"},
                {"Title\nin;out\nFALSE;TRUE\nTRUE;FALSE\n", "1"},
                {"x\ty\tf\n0\t0\t0\n0\t1\t0\n1\t0\t1\n1\t1\t0\n", "2"},
                {"p,q,z\nT,F,T\nF,x,F\nT,T,F\n", "2"},
                {"Table 1\np,q,s,c\n0,0,0,0\n0,1,1,0\n1,0,1,0\n1,1,0,1\n", "6 8"},
                {"\"n[1..0]\",,\"|\",\"z\"\n0,-,\"|\",0\n1,0,\"|\",1\n1,1,\"|\",0\n", "2"},
            });
  const Design design = read(rows, "c n[1..0] | Carry\n- 0- | 0\n- 1- | 1\n");
  EXPECT_EQ(design.input_names, (Names{"c", "n[1]", "n[0]"}));
  EXPECT_EQ(design.output_names, Names{"Carry"});
  EXPECT_EQ(hex_of(design), "cc");
  expect_errors(rows, {
                          {"p q z\n0 0 0\n0 2 1\n", "in:3: '2' is not 0, 1"},
                          {"p,q,z\n0,NaN,0\n0,1,1\n", "in:2: 'NaN' is not 0, 1"},
                          {"p q z\n0 0 0\n0 1 0\n1 1 1\n", "in:2: the outputs cannot be told"},
                          {"p,q,z\n0,NaN,NaN\n0,1,1\n", "in:2: the line may be a row"},
                          {"p,q,z\nx,F,F\nx,T,T\n", "in:2: the line may be a row"},
                          {"p,|,z\n0,1\n#N/A,0\n", "in:3: '#N/A' is not 0, 1"},
                          {"0O 1\n01 1\n", "in:1: the line may be a row"},
                          {"0 0 0\n0 1\n", "in:2: the row has 2 values"},
                          {"p z\n0 0 0\n", "in:1: the header names 2 columns"},
                          {"00 0\n01 1\n00 1\n", "in:3: this row and an earlier one"},
                          {"00 0\n01 1\n", "in:1: output 'f' has don't-cares at 2 points"},
                      });
}

TEST(DontCares, AreLeftFreeInEveryFormat) {
  const std::pair<DesignFormat, const char*> files[] = {
      {pla, ".i 2\n.o 1\n11 1\n10 -\n"},
      {pla, ".i 2\n.o 1\n1- 1\n10 -\n"},
      {blif, ".inputs p q\n.outputs z\n.names p z\n1 1\n.exdc\n.names p q z\n10 1\n.end\n"},
      {rows, "p q z\n0 0 0\n0 1 0\n1 0 x\n1 1 1\n"},
      {rows, "p q | z\n0 0 0\n0 1 0\n1 1 1\n"},
      {truth, "10-0\n"}};
  for (const auto& [format, text] : files) {
    const Design design = read(format, text, {.dont_cares = DontCares::free});
    EXPECT_EQ(hex_of(design), "8") << text;
    EXPECT_EQ(design.care, Function(TruthTable(2, 0xd))) << text;
    EXPECT_EQ(outcome(format, text, {.dont_cares = DontCares::one}), "a") << text;
    std::istringstream stream(text);
    EXPECT_EQ(read_circuit(stream, format, "in", {.dont_cares = DontCares::one}).function(),
              Function(TruthTable(2, 0xa)));
  }
  EXPECT_FALSE(read(pla, ".i 1\n.o 1\n1 1\n", {.dont_cares = DontCares::free}).care);
  for (const char* text : {"0b10-0", "10x0", "4'b10?0"}) {
    const Operand operand = read_operand(text, {.design = {.dont_cares = DontCares::free}});
    EXPECT_EQ(operand.design().care, Function(TruthTable(2, 0xd))) << text;
    EXPECT_THROW(operand.circuit(), InputError);
    EXPECT_THROW(read_operand(text).design(), InputError);
  }
}

TEST(Operand, TellsTablesFromNames) {
  for (const auto& [text, tables] : std::initializer_list<Case>{{"x0;x1", "a c"},
                                                                {"p", "2"},
                                                                {"x1", "c"},
                                                                {"d[3]", "2"},
                                                                {"(sel)", "2"},
                                                                {"y=1", "1"},
                                                                {"e", "e"},
                                                                {".INIT(8'hd8),", "d8"},
                                                                {"X\"d8\"", "d8"},
                                                                {"p\u00b7q", "8"},
                                                                {"8,6", "8 6"}}) {
    EXPECT_EQ(hex_of(read_operand(text).design()), tables) << text;
  }
  for (const char* text : {"adder", "cg", "a+b.pla", "0b1-1"}) {
    EXPECT_THROW(read_operand(text), InputError) << text;
  }
  EXPECT_EQ(read_operands("sel", "!sel")[0].input_names(), Names{"sel"});
  EXPECT_THROW(read_operands("!d", "d"), InputError);
  EXPECT_EQ(read_operands("!p", "d")[1].warnings(), Names{});
}

TEST(Operand, GivesAWideFileAsACircuit) {
  const Folder folder;
  const std::string ones(30, '1');
  const Operand wide = read_operand(folder.file("wide.pla", ".i 30\n.o 1\n" + ones + " 1\n"));
  EXPECT_FALSE(wide.fits_tables());
  EXPECT_THROW(wide.design(), InputError);
  EXPECT_EQ(wide.input_names().size(), 30U);
  std::vector<std::uint64_t> patterns(30, 3);
  patterns[17] = 2;
  EXPECT_EQ(wide.circuit().simulate(patterns).front(), 2U);
  const std::string clash =
      folder.file("clash.pla", ".i 30\n.o 1\n.type fr\n" + ones + " 1\n" + ones + " 0\n");
  EXPECT_THROW(read_circuit(clash, {.dont_cares = DontCares::zero}), InputError);
}

TEST(Operand, SharesOneOutputName) {
  const Folder folder;
  const std::string two = folder.file("two.expr", "s = p ^ q; c = p & q");
  const std::string one = folder.file("one.pla", ".i 2\n.o 1\n11 1\n");
  const auto [f, g] = read_operands(two, one, {}, {"c"});
  EXPECT_EQ(hex_of(f.design()) + hex_of(g.design()), "88");
  EXPECT_THROW(read_operands(one, "0x8", {}, {"c"}), InputError);
  EXPECT_THROW(read_operands(two, one, {}, {"c", "c"}), InputError);
}

TEST(Limits, StopAReader) {
  const ReadOptions options{.limits = {.time = std::chrono::seconds(0)}};
  EXPECT_THROW(read(pla, ".i 1\n.o 1\n1 1\n", options), LimitError);
  const Folder folder;
  EXPECT_THROW(read_library(folder.file("l", "GATE i 1 O=!a;"), options.limits), LimitError);
}

std::string and_cell(std::string_view name, std::string_view attributes) {
  return concat("cell (", name, ") { ", attributes, " pin (P, Q) { direction : input; }\n",
                "pin (Z) { direction : output; function : \"P Q\"; } }\n");
}

TEST(Library, SaysWhichCellsMustNotBePicked) {
  std::istringstream stream(concat(
      "library (l) { size = 3.5;\n note : \"D:\\\\cells\\\\\";\n",
      and_cell("plain", "area : size;"), and_cell("old", "dont_use : true;"),
      and_cell("new", "dont_use : false;"), and_cell("io", "pad_cell : true;"),
      and_cell("iso", "is_isolation_cell : \"true\";"), and_cell("up", "is_level_shifter : true;"),
      and_cell("icg", "is_clock_gating_cell : true;"), "}"));
  const CellLibrary library = read_library(stream, "in");
  Names restrictions;
  for (const Cell& cell : library.cells) restrictions.push_back(cell.restriction);
  EXPECT_EQ(restrictions,
            (Names{"", "dont_use", "", "pad", "isolation", "level shifter", "clock gating"}));
  EXPECT_TRUE(library.cells[0].has_area && !library.cells[1].has_area);
  EXPECT_EQ(library.cells[0].area, 3.5);
}

TEST(Library, FollowsIncludesAndInternalPins) {
  const Folder folder;
  folder.file("part.lib",
              "cell (nor) { pin (Z) { direction : output; function : \"!M\"; }\n"
              "pin (M) { direction : internal; function : \"P+Q\"; } pin (P, Q) { } }");
  const std::string path = folder.file("all", "library (l) { include_file (part.lib); }");
  EXPECT_EQ(read_library(path).cells.at(0).function, Function(TruthTable(2, 0x1)));
  EXPECT_TRUE(is_library(path));
  EXPECT_FALSE(is_library(folder.file("list", "gate 0x8\n")) || is_library(path + "-gone"));
  EXPECT_THROW(read_library(folder.file("self", "library (l) { include_file (self); }")),
               InputError);
  EXPECT_THROW(read_library(folder.file("bad", "library (l) { include_file (gone); }")),
               InputError);
  EXPECT_EQ(read_library(folder.file("g", "GATE or 2 O=p+q;\n.end\n")).cells.size(), 1U);
}

}  // namespace
}  // namespace boolmatch::reading_test
