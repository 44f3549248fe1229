#include <gtest/gtest.h>

#include "base/core/text.hpp"
#include "formats/tables/table_list.hpp"
#include "reference.hpp"

namespace boolmatch {
namespace {

using namespace std::string_literals;
using formats::BlockParser;
using formats::ListBlock;
using formats::ListEntry;
using formats::ListReader;
using io::Source;

/// "INPUTS:HEX", or the error.
std::string parsed(std::string_view text, const Spelling& spelling = {}) {
  try {
    const TruthTable table = parse_table(text, spelling);
    return concat(table.inputs(), ':', table.hex());
  } catch (const InputError& error) {
    return error.what();
  }
}

/// "HEX=LABEL " for each entry, then the error if there is one.
std::string listed(std::string_view bytes, const char* name = "list.txt",
                   const Spelling& spelling = {}, unsigned tables_per_line = 1,
                   const std::vector<std::string>& columns = {},
                   DontCares dont_cares = DontCares::reject) {
  std::string result;
  try {
    ListReader reader(Source::of_bytes(bytes, name), spelling, tables_per_line, columns,
                      dont_cares);
    ListEntry entry;
    for (ListBlock block; reader.next(block);) {
      for (BlockParser parser(block); parser.next(entry);) {
        append(result, entry.tables[0].hex(),
               tables_per_line == 2 ? "/" + entry.tables[1].hex() : "",
               entry.care[0] ? "?" + entry.care[0]->hex() : "", entry.label.empty() ? "" : "=",
               entry.label, ' ');
      }
    }
  } catch (const InputError& error) {
    result += error.what();
  }
  return result;
}

testing::AssertionResult says(const std::string& text, std::string_view part) {
  return testing::AssertionResult(text.find(part) != std::string::npos) << text;
}

TEST(TableTextTest, ReadsEverySpelling) {
  for (const char* text : {"ca", "CA", "0xca", "0XCa", " 0xc_a\r\n", "0b11001010", "0B1100_1010",
                           "8'hCA", "8'b1100_1010", "8'o312", "8'd202", "8'SHca", "8'h00ca"}) {
    EXPECT_EQ(parsed(text), "3:ca") << text;
  }
  EXPECT_EQ(parsed("8"), "2:8");
  EXPECT_EQ(parsed("64'hDEAD_BEEF_0000_0001"), "6:deadbeef00000001");
  EXPECT_EQ(parsed("4'b1000"), "2:8");
  EXPECT_EQ(parsed("32'd268435456"), "5:10000000");
  EXPECT_EQ(parsed("16'h8"), "4:0008");
  EXPECT_EQ(parsed("1'b1"), "0:1");
  EXPECT_EQ(parsed("128'd18446744073709551617"), "7:00000000000000010000000000000001");
  EXPECT_EQ(parsed("128'o7000000000000000000000"), "7:00000000000000038000000000000000");
}

TEST(TableTextTest, BareZerosAndOnesNeedSettling) {
  EXPECT_EQ(parsed("0b0100"), "2:4");
  EXPECT_EQ(parsed("0x0100"), "4:0100");
  EXPECT_TRUE(says(parsed("0100"), "hex with 4 inputs or binary with 2 inputs"));
  EXPECT_EQ(parsed("0100", {.radix = Radix::hex}), "4:0100");
  EXPECT_EQ(parsed("0100", {.radix = Radix::binary}), "2:4");
  EXPECT_EQ(parsed("0100", {.inputs = 4}), "4:0100");
  EXPECT_EQ(parsed("0100", {.inputs = 2}), "2:4");
  EXPECT_EQ(parsed("2", {.inputs = 1}), "1:2");
  EXPECT_EQ(parsed("0x8", {.inputs = 4}), "4:0008");
}

TEST(TableTextTest, HexMayStartLikeTheBinaryPrefix) {
  EXPECT_EQ(parsed("0b"), "3:0b");
  EXPECT_EQ(parsed("0b1f"), "4:0b1f");
  EXPECT_EQ(parsed("0b10"), "1:2");
  EXPECT_EQ(parsed("0b10", {.radix = Radix::hex}), "4:0b10");
  EXPECT_EQ(listed("0b10\n0b11\n0b12\n"), "0b10 0b11 0b12 ");
}

TEST(TableTextTest, LsbFirstReversesTheTable) {
  EXPECT_EQ(parsed("0b11000100", {.lsb_first = true}), "3:23");
  EXPECT_EQ(parsed("0xc000000000000004", {.lsb_first = true}), "6:2000000000000003");
}

TEST(TableTextTest, NamesTheCause) {
  EXPECT_TRUE(says(parsed("0xcg"), "'g' is no hex digit"));
  EXPECT_TRUE(says(parsed("0x000000000000000g"), "'g' is no hex digit"));
  EXPECT_TRUE(says(parsed("0b0120"), "'2' is no binary digit"));
  EXPECT_TRUE(says(parsed("4'b10x0"), "'x' is no binary digit"));
  EXPECT_TRUE(says(parsed("abc"), "no power of two"));
  EXPECT_TRUE(says(parsed("6'h3f"), "no power of two"));
  EXPECT_TRUE(says(parsed("4'h1f"), "does not fit 4 bits"));
  EXPECT_TRUE(says(parsed("64'd18446744073709551616"), "does not fit 64 bits"));
  EXPECT_TRUE(says(parsed("'hca"), "needs its width"));
  EXPECT_TRUE(says(parsed("33554432'h0"), "limit of 24 inputs"));
  EXPECT_TRUE(says(parsed(std::string(1 << 23, 'f')), "limit of 24 inputs"));
  EXPECT_TRUE(says(parsed("ca", {.inputs = 4}), "do not make 4 inputs"));
  EXPECT_TRUE(says(parsed("0x"), "no digits"));
  EXPECT_TRUE(says(parsed(""), "no digits"));
}

TEST(TableListTest, KeepsLabelsOnEitherSide) {
  for (const char* text :
       {"mux ca\nmaj e8\n", "ca\tmux\ne8\tmaj", "mux;ca\n\nmaj;e8\n", "0xca , mux\nmaj 8'he8;\n",
        "name,table\nmux,ca\nmaj,e8\n", "Truth Table\tCell Name\nca\tmux\ne8\tmaj\n",
        "# gates\n\"mux\",\"ca\" # first\n,,\nmaj,e8\n", "\xef\xbb\xbfmux,CA\r\nmaj,E8\r\n",
        "mux   ca  \rmaj  \t e8\r"}) {
    EXPECT_EQ(listed(text), "ca=mux e8=maj ") << text;
  }
  EXPECT_EQ(listed("my gate 1,ca\n\"a \"\"b\"\", c\",8\n"), "ca=my gate 1 8=a \"b\", c ");
  EXPECT_EQ(listed("\xff\xfe\xe9\0,\0c\0a\0\r\0\n\0"s), "ca=\xc3\xa9 ");
}

TEST(TableListTest, LabelsThatLookLikeTablesAreSettledOrRefused) {
  EXPECT_EQ(listed("f1 ca\nmaj e8\nsum 96\n"), "ca=f1 e8=maj 96=sum ");
  EXPECT_EQ(listed("mux,ca\nf1,e8\nmaj,96\n"), "ca=mux e8=f1 96=maj ");
  EXPECT_TRUE(says(listed("f1 ca\nmaj e8\n"), "list.txt:1: the line is ambiguous"));
  EXPECT_EQ(listed("f1 0xca\n"), "ca=f1 ");
  EXPECT_EQ(listed("id,tt\n12,ca\n"), "ca=12 ");
  EXPECT_TRUE(says(listed("f1 ca\nf2 e8\n"), "list.txt:1: the line is ambiguous"));
  EXPECT_TRUE(says(listed("mux,ca\nmaj,e8\nf1,cg\n"), "list.txt:3: 'cg' is no truth table"));
  for (const char* text : {"mux,ca\nmaj,e8\nf1,\n", "mux\tca\nmaj\te8\nf1\t\n"}) {
    EXPECT_TRUE(says(listed(text), "list.txt:3: '' is no truth table")) << text;
  }
  EXPECT_TRUE(says(listed("2,ca\n3,cg\n"), "list.txt:1: the line is ambiguous"));
  EXPECT_TRUE(says(listed("2,cg\n3,ca\n"), "list.txt:1: the line is ambiguous"));
  EXPECT_EQ(listed("n1,ca\nn2,e8\n"), "ca=n1 e8=n2 ");
  EXPECT_EQ(listed("99,ca\n100,e8\n101,17\n"), "ca=99 e8=100 17=101 ");
  EXPECT_TRUE(says(listed("1,oops\n2,lost\n3,ca\n"), "list.txt:1: the line is ambiguous"));
  EXPECT_TRUE(says(listed("cg\nca\n"), "list.txt:1: 'cg' is no truth table"));
}

TEST(TableListTest, AnotherLineOrTheExtensionSettlesTheRadix) {
  EXPECT_EQ(listed("0100\n8\n"), "0100 8 ");
  EXPECT_EQ(listed("0100\n", "list.HEX"), "0100 ");
  EXPECT_TRUE(says(listed("0x8\n0100\n1000\n"), "list.txt:2: '0100' is ambiguous"));
  std::string far;
  for (int line = 0; line < 100000; ++line) far += "01\n";
  EXPECT_TRUE(listed(far + "ca\n").ends_with("01 01 ca "));
  EXPECT_TRUE(says(listed(far + "ca\ncg\n"), "list.txt:100002: "));
}

TEST(TableListTest, TheHeaderPicksTheColumns) {
  EXPECT_EQ(listed("sep=;\narea;name;table\n12;mux;ca\n"), "ca=mux ");
  EXPECT_EQ(listed("area;table;name\n1,5;ca;mux, wide\n"), "ca=mux, wide ");
  EXPECT_EQ(listed("name,data\nf1,ca\n") + listed("area,table\n12,ca\n"), "ca=f1 ca=12 ");
  EXPECT_EQ(listed("g,f,notes\nca,e4,old\n", "p", {}, 2), "e4/ca=old ");
}

TEST(TableListTest, OneBadCellNeverChoosesTheColumn) {
  for (const char* bad : {"", " ", "N/A", "#N/A", "-", "oops", "0.5", "1.7E+01"}) {
    EXPECT_TRUE(says(listed(concat("5,", bad, "\n6,17\n")), "list.txt:1: the line is ambiguous"))
        << bad;
    for (const std::string& text :
         {concat("a1,", bad, "\nb2,17\nc3,d8\n"), concat("a1,17\nb2,d8\nc3,", bad, '\n')}) {
      EXPECT_TRUE(says(listed(text), "list.txt:1: the line is ambiguous")) << text;
      EXPECT_TRUE(says(listed(text), "option \"column\"")) << text;
    }
  }
  EXPECT_TRUE(says(listed("5,\n6,0x17\n"), "list.txt:1: '' is no truth table"));
  EXPECT_TRUE(says(listed("name,table\nf1\n"), "list.txt:2: the line has 1 field"));
}

TEST(TableListTest, ARowIsNeverDroppedAsAHeaderOrTitle) {
  EXPECT_EQ(listed("cell_7 f\ncell_8 6\n"), "f=cell_7 6=cell_8 ");
  EXPECT_EQ(listed("and_gate f\nxor_gate 6\n"), "f=and_gate 6=xor_gate ");
  EXPECT_TRUE(says(listed("init_a,\nf1,e8\n"), "list.txt:1: "));
  EXPECT_TRUE(says(listed("tt_0,cg\ntt_1,e8\n"), "list.txt:1: 'cg'"));
  EXPECT_TRUE(says(listed("gate f\ngate 8\n"), "list.txt:1: 'gate f' may be a row or a header"));
  EXPECT_EQ(listed("gate f\nxor 6\n", "l", {}, 1, {"f"}), "6=xor ");
  for (const char* row : {"ca", "Export 2031", "mux,ca"}) {
    EXPECT_TRUE(says(listed(row + "\nname,table\nmaj,e8\n"s),
                     concat("list.txt:1: '", row, "' may be a row or a title")));
  }
  for (const char* row : {"gate,oops", "id,cg", "mask,cg", "and_gate,lost"}) {
    EXPECT_TRUE(listed(row + "\nmaj,e8\n"s).starts_with("list.txt:1: ")) << row;
  }
  EXPECT_TRUE(listed("name,table\nmask,\nf1,e8\n").starts_with("list.txt:2: "));
  EXPECT_EQ(listed("name,f\nmux,ca\n"), "ca=mux ");
  EXPECT_EQ(listed("#NUMBER ca\nname,table\n#REF!,e8\n"), "e8=#REF! ");
  EXPECT_TRUE(says(listed("name,f\nmux,ca\nname,f\n"), "list.txt:3: the line may be a row or a"));
}

TEST(TableListTest, ATitleAboveTheHeaderIsPassedOver) {
  for (const char* title : {"My gates\n", "Truth tables,\n,\n", "Export of May\n\n",
                            "\"Report, first draft\"\nTable 1: LUT functions\n"}) {
    EXPECT_EQ(listed(title + "Cell,LUT_INIT\nf1,ca\n"s), "ca=f1 ") << title;
  }
  EXPECT_EQ(listed("My truth tables\nca\ne8\n"), "ca e8 ");
}

TEST(TableListTest, TheUserPicksTheColumns) {
  const char* text = "Made today\nrow,before,after\n1,ca,e4\n";
  EXPECT_EQ(listed(text, "l", {}, 1, {"After"}), "e4=1 ca ");
  EXPECT_EQ(listed(text, "l", {}, 2, {"after", "before"}), "e4/ca=1 ");
  EXPECT_EQ(listed("name,value\n1,ca\n", "l", {}, 1, {"2"}), "ca=1 ");
  EXPECT_TRUE(says(listed("row,value\n1,ca\n", "l", {}, 1, {"2"}), "l:1: 'value' is no truth"));
  EXPECT_EQ(listed("1 ca\n2 e8\n", "l", {}, 1, {"2"}), "ca=1 e8=2 ");
  EXPECT_TRUE(says(listed("1,\n2,e8\n", "l", {}, 1, {"2"}), "l:1: '' is no truth table"));
  EXPECT_TRUE(says(listed(text, "l", {}, 1, {"other"}), "no column is headed 'other'"));
  EXPECT_TRUE(says(listed(text, "l", {}, 2, {"2"}), "two columns"));
  EXPECT_TRUE(says(listed("row,value\n1,ca\n"), "option \"column\""));
}

TEST(TableListTest, WhatMayBeDecimalIsRefused) {
  const char* text = "cell,INIT\np,1024\nq,8192\n";
  EXPECT_EQ(listed(text, "l", {4, Radix::decimal}), "0400=p 2000=q ");
  EXPECT_EQ(listed("232\n0x8\n8'h17\n", "l", {3, Radix::decimal}), "e8 08 17 ");
  EXPECT_TRUE(listed(text).starts_with("list.txt:2: the tables may be hex or decimal"));
  EXPECT_TRUE(says(listed(text, "l", {.inputs = 4}), "option \"radix\""));
  EXPECT_EQ(listed(text, "l", {.radix = Radix::hex}), "1024=p 8192=q ");
  EXPECT_EQ(listed(text, "l.hex"), "1024=p 8192=q ");
  EXPECT_EQ(listed("6996\n8ff8\n"), "6996 8ff8 ");
  EXPECT_EQ(listed("6996\n0110\n"), "6996 0110 ");
  EXPECT_EQ(listed("0x6996\n0x8000\n"), "6996 8000 ");
  EXPECT_EQ(listed("96\n"), "96 ");
  std::string far;
  for (int line = 0; line < 50000; ++line) far += "6996\n";
  EXPECT_TRUE(listed(far + "8ff8\n").ends_with("6996 8ff8 "));
  EXPECT_TRUE(listed(far).starts_with("list.txt:1: the tables may be hex or decimal"));
  EXPECT_TRUE(says(parsed("232"), "option \"radix\" decimal"));
  EXPECT_TRUE(says(parsed("232", {.radix = Radix::decimal}), "option \"inputs\""));
  EXPECT_TRUE(says(parsed("256", {3, Radix::decimal}), "does not fit 8 bits"));
}

TEST(TableListTest, ReadsConstantsAsNetlistsAndAbcPrintThem) {
  for (const char* line :
       {"INIT=8'hD8", "INIT=D8", "  .INIT(8'hD8),", ".LUT_INIT(8'b11011000))", "INIT = \"D8\"",
        "defparam u.lut_mask = 8'hd8;", "INIT => X\"D8\")", "(property INIT (string \"8'hD8\"))",
        "LUT3 #(.INIT(8'hD8)) u (.I0(a), .I1(1'b0), .O(y));"}) {
    EXPECT_TRUE(listed(line).starts_with("d8")) << line << '\n' << listed(line);
  }
  EXPECT_EQ(listed("u7 INIT=4'h6\n"), "6=u7 ");
  EXPECT_EQ(listed("8888    (ab)\n0B3B    0B3B{abcd}\nAAAA    a\n"),
            "8888=(ab) 0b3b=0B3B{abcd} aaaa=a ");
}

TEST(TableListTest, DontCaresAreFilledOrLeftFree) {
  const char* text = "p 0b1-x0\nq 8'hex\nr 0x6\n";
  EXPECT_EQ(listed(text, "l", {}, 1, {}, DontCares::free), "8?9=p e0?f0=q 6=r ");
  EXPECT_EQ(listed(text, "l", {}, 1, {}, DontCares::one), "e=p ef=q 6=r ");
  EXPECT_EQ(listed("1--0\n0110\n", "l", {}, 1, {}, DontCares::zero), "8 6 ");
  EXPECT_TRUE(says(listed(text), "option \"dont_cares\""));
}

TEST(TableListTest, ReadsPairs) {
  EXPECT_EQ(listed("f,g\nca,e4\n0x8 0x0a and\n", "p", {}, 2), "ca/e4 8/0a=and ");
  EXPECT_TRUE(says(listed("ca\ne4\n", "p", {}, 2), "p:1: expected two tables"));
  EXPECT_EQ(listed("mux ca e4\n", "p", {}, 2), "ca/e4=mux ");
  EXPECT_TRUE(says(listed("ca e4\nca\n", "p", {}, 2), "p:2: expected two tables"));
}

TEST(TableListTest, ReadsAbcWords) {
  const std::string words = "\x01\x02\x03\x04\x05\x06\x07\x08\x0d\0\0\0\0\0\0\xff"s;
  EXPECT_EQ(listed(words, "a.tt", {.inputs = 6}), "0807060504030201 ff0000000000000d ");
  EXPECT_EQ(listed(words, "a.tt", {.inputs = 7}), "ff0000000000000d0807060504030201 ");
  EXPECT_EQ(listed("\xca\xca\xca\xca\xca\xca\xca\xca", "a.tt", {.inputs = 3}), "ca ");
  EXPECT_TRUE(says(listed(words, "a.tt"), "option \"inputs\""));
  EXPECT_TRUE(says(listed(words, "a.tt", {.inputs = 8}), "a.tt:1: the file ends inside"));
  EXPECT_TRUE(says(listed(words, "a.tt", {.inputs = 5}), "holds more than a table of 5 inputs"));
}

TEST(TableListTest, RefusesWhatIsNoText) {
  EXPECT_TRUE(says(listed("ca\ne8\n9\0"s), "list.txt:3: a NUL byte"));
}

}  // namespace
}  // namespace boolmatch
