// The library readers, the cell index, cut enumeration and the short formula.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <set>
#include <sstream>

#include "base/core/text.hpp"
#include "boolmatch/canonical.hpp"
#include "boolmatch/cells.hpp"
#include "boolmatch/design.hpp"
#include "boolmatch/report.hpp"
#include "mapping/cuts/enumerate.hpp"

namespace boolmatch {
namespace {

using cuts::Cut;
using cuts::enumerate_cuts;
using cuts::GateCuts;

CellLibrary read(const std::string& text) {
  std::istringstream stream(text);
  return read_library(stream, "in");
}

// One line a cell, skipped cell and warning, or the error.
std::string outcome(const std::string& text) {
  try {
    const CellLibrary library = read(text);
    std::vector<std::string> lines;
    for (const Cell& cell : library.cells) {
      lines.push_back(concat(cell.name, ' ', cell.area, " (", join(cell.input_names, ","), ')'));
      for (unsigned j = 0; j < cell.function.outputs(); ++j) {
        append(lines.back(), ' ', cell.output_names[j], '=', cell.function[j].hex());
      }
    }
    for (const auto& [name, reason] : library.skipped) lines.push_back(concat(name, ": ", reason));
    lines.insert(lines.end(), library.warnings.begin(), library.warnings.end());
    return join(lines, "\n");
  } catch (const InputError& error) {
    return error.what();
  }
}

std::string liberty_cell(const std::string& inputs, const std::string& output) {
  return "library (l) {\ncell (c) { area : 2.5; pin (" + inputs +
         ") { direction : input; }\npin (Y) { direction : output;\n" + output + "\n} } }\n";
}

TEST(Liberty, ReadsFunctions) {
  EXPECT_EQ(outcome(liberty_cell("P, Q, R", "function : \"P Q+!P R\";")), "c 2.5 (P,Q,R) Y=d8");
  EXPECT_EQ(outcome(liberty_cell("A,B,C", "function : !A*B*C ;")), "c 2.5 (A,B,C) Y=40");
  EXPECT_EQ(outcome(liberty_cell("B,A", "function : \"A' \\\n B\" /* ; */")), "c 2.5 (B,A) Y=2");
  EXPECT_EQ(outcome(liberty_cell("\"1A\"", "function : \"!\\\"1A\\\"\";")), "c 2.5 (1A) Y=1");
  EXPECT_EQ(
      outcome(liberty_cell("A", "function : \"A\"; timing () { values (\"1, 2\", \\\n\"3\"); }")),
      "c 2.5 (A) Y=2");
}

TEST(Libraries, RankXorAsTheirFormatDoes) {
  EXPECT_EQ(outcome(liberty_cell("A,B,C", "function : \"A^B&C\";")), "c 2.5 (A,B,C) Y=60");
  EXPECT_EQ(outcome("GATE g 1 Y=A^B*C;"), "g 1 (A,B,C) Y=6a");
}

TEST(Liberty, SkipsCellsWithoutATable) {
  EXPECT_EQ(outcome(liberty_cell("A,E", "function : \"A\"; three_state : \"!E\";")),
            "c: tri-state");
  EXPECT_EQ(outcome(liberty_cell("D", "function : \"IQ\"; } ff (IQ, IQN) {")), "c: sequential");
  EXPECT_EQ(outcome(liberty_cell("D", "function : \"IQ\";")),
            "c: its function names 'IQ', which is no input");
  EXPECT_EQ(outcome(liberty_cell("D", "")), "c: an output without a function");
  EXPECT_EQ(outcome("library (l) { cell (fill) { } }"), "fill: no output pin");
}

TEST(Liberty, RefusesBrokenFiles) {
  EXPECT_EQ(outcome("library (l) {\ncell (c) {\n"),
            "in:3: the file is cut short: the 'cell' group of line 2 is not closed");
  EXPECT_EQ(outcome("library (l) {\na : \"b;\n}\n"), "in:2: the string is not closed");
  EXPECT_TRUE(outcome(liberty_cell("A", "function : \"A +\";")).starts_with("in:4: expected"));
  EXPECT_TRUE(outcome("library (l) { cell (c) {\narea : nan; } }").starts_with("in:2: the area"));
  std::string deep = "library (l) {";
  for (int level = 0; level < 200; ++level) deep += "g () {";
  EXPECT_EQ(outcome(deep), "in:1: nesting is deeper than the limit of 200");
}

TEST(Genlib, ReadsEveryConvention) {
  EXPECT_EQ(outcome("# all\nGATE zero 0 O=CONST0; GATE one 0 O = CONST1 ;\n"
                    "GATE \"aoi\" 3 O=(a b +\n c)'; PIN * INV 1 999 1 0 1 0\n"
                    "GATE andn 2 O=a*!b;\n PIN b INV 1 999 1 0 1 0\n PIN a NONINV 1 999 1 0 1 0\n"
                    "GATE ha 4 C=a*b;\nGATE ha 4 S=b*!a+a*!b;\nGATE ha 4 C=!(!a+!b);\n"
                    "LATCH dff 9 Q=D;\n PIN D NONINV 1 999 1 0 1 0\n SEQ Q ANY RISING_EDGE\n"),
            "zero 0 () O=0\none 0 () O=1\naoi 3 (a,b,c) O=07\nandn 2 (b,a) O=4\n"
            "ha 4 (a,b) C=8 S=6\ndff: sequential");
}

TEST(Genlib, RefusesBrokenFiles) {
  EXPECT_EQ(outcome("GATE a 1 O=a;\nGATE b 1 O=a*b"), "in:2: the gate is cut short: it has no ';'");
  EXPECT_EQ(outcome("GATE a 1 O=a;\nPIN * INV 1"), "in:2: the file is cut short");
  EXPECT_TRUE(outcome("GATE a O=a;").starts_with("in:1: the area"));
  EXPECT_TRUE(outcome("GATE a 1 O=a\nGATE b 1 O=b;").starts_with("in:2: expected an operator"));
  EXPECT_TRUE(outcome(".i 2\n").starts_with("in:1: this is not a cell library"));
}

TEST(CellIndex, FindsJustTheEquivalentCellsSmallestFirst) {
  const std::vector<Cell> cells =
      read(
          "GATE and 3 O=a*b; GATE nor 2 O=!(a+b); GATE mux 5 O=s*a+!s*b; GATE inv 1 O=!a;"
          "GATE one 0 O=CONST1; GATE idle 4 O=u*0+a*!b; GATE aoi 3 O=!(a*b+c);"
          "GATE wide 9 O=a*b*c*d; GATE ha 4 C=a*b; GATE ha 4 S=a^b;")
          .cells;
  for (const Equivalence equivalence : {Equivalence::npn, Equivalence::np, Equivalence::p}) {
    const CellIndex index(cells, equivalence);
    const auto key = [&](const Function& f) {
      return canonical_form(f.padded(4), equivalence).form;
    };
    std::vector<Function> queries = {parse_expression("x0 ^ x2; x2 & x0").function};
    for (std::uint64_t word = 0; word < 256; ++word) queries.emplace_back(TruthTable(3, word));
    for (const Function& query : queries) {
      const std::vector<CellMatch> matches = index.find(query);
      EXPECT_EQ(std::ssize(matches), std::ranges::count_if(cells, [&](const Cell& cell) {
                  return key(cell.function) == key(query);
                }));
      double area = 0;
      for (const auto& [cell, transform] : matches) {
        const auto inputs = static_cast<unsigned>(transform.in().size());
        EXPECT_EQ(transform.apply(cells[cell].function.padded(inputs)), query.padded(inputs));
        EXPECT_TRUE(transform.allowed_by(equivalence));
        EXPECT_LE(area, cells[cell].area);
        area = cells[cell].area;
      }
    }
  }
  EXPECT_EQ(CellIndex(cells).classes().front(), (std::vector<std::size_t>{1, 0, 5}));
}

// Whether every path from a source to `node` passes one of the nodes in the bit set `leaves`.
bool is_cut(const Circuit& graph, Node node, unsigned leaves) {
  if ((leaves >> node & 1) != 0) return true;
  return graph.is_gate(node) && is_cut(graph, graph.gate(node).left.node(), leaves) &&
         is_cut(graph, graph.gate(node).right.node(), leaves);
}

std::set<unsigned> minimal_cuts(const Circuit& graph, Node gate, int size) {
  std::set<unsigned> cuts;
  for (unsigned leaves = 0; leaves < 1U << gate; leaves += 2) {
    const auto is_inside = [&](unsigned cut) { return (cut & ~leaves) == 0; };
    if (std::popcount(leaves) > size || std::ranges::any_of(cuts, is_inside)) continue;
    if (is_cut(graph, gate, leaves)) cuts.insert(leaves);
  }
  return cuts;
}

TEST(Cuts, AreAllMinimalCutsWithTheirFunctions) {
  std::mt19937 random(1);
  for (unsigned round = 0; round < 40; ++round) {
    Circuit graph;
    std::vector<Node> sources(5);
    for (Node& source : sources) source = graph.add_input().node();
    const auto any = [&] {
      return Signal(1 + random() % (graph.size() - 1)).negated_if(random() % 2);
    };
    while (graph.size() < 14) graph.both(any(), any());
    std::vector<Signal> nodes(graph.size());
    for (Node node = 0; node < graph.size(); ++node) nodes[node] = Signal(node);
    const std::vector<TruthTable> values = graph.tables(nodes, sources);

    const unsigned size = 2 + round % 5;
    enumerate_cuts(graph, graph.cone(nodes), size, 1000, [&](const GateCuts& found) {
      std::set<unsigned> sets;
      for (const Cut& cut : found.cuts) {
        unsigned set = 0;
        for (const Node leaf : cut.leaves.span()) set |= 1U << leaf;
        EXPECT_TRUE(sets.insert(set).second);
        for (std::size_t x = 0; x < 32; ++x) {
          std::size_t point = 0;
          for (unsigned i = 0; i < cut.leaves.size; ++i)
            point |= values[cut.leaves.nodes[i]][x] << i;
          ASSERT_EQ(cut.table[point], values[found.gate][x]);
        }
      }
      EXPECT_EQ(sets, minimal_cuts(graph, found.gate, static_cast<int>(size)));
      EXPECT_FALSE(found.capped);
    });
  }
}

TEST(ShortFormula, ReadsBackAsItsTable) {
  std::mt19937_64 random(1);
  for (unsigned round = 0; round < 1000; ++round) {
    const TruthTable table = round < 256 ? TruthTable(3, round) : TruthTable(5, random() >> 32);
    const std::string formula = short_formula(table).value();
    EXPECT_EQ(parse_expression(formula).function.padded(table.inputs()), table) << formula;
  }
}

TEST(ShortFormula, NamesEachInputOnceWhereAndAndXorAllowIt) {
  const char* text = "((x0&!x1) ^ (x2&x3)) | x4&(x5 | x6) | (x7 ^ x8 ^ x9)";
  EXPECT_EQ(short_formula(parse_expression(text).function[0]), text);
  std::mt19937_64 random(1);
  const std::array words = {random(), random(), random(), random()};
  EXPECT_EQ(short_formula(TruthTable(8, words)), std::nullopt);
}

}  // namespace
}  // namespace boolmatch
