// The table of a user-defined primitive. A point that no row lists is x.
#include <algorithm>

#include "formats/verilog/expression.hpp"

namespace boolmatch::formats {
namespace {

/// `points` has a space where no row has spoken.
void paint(std::string& points, std::string_view cube, char value, const Place& place) {
  // Such a row says what becomes of an x, which the other rows settle.
  if (cube.find('x') != cube.npos) return;
  std::size_t ones = 0;
  std::size_t free = 0;
  for (std::size_t i = 0; i < cube.size(); ++i) {
    if (cube[i] != '0') (cube[i] == '1' ? ones : free) |= std::size_t{1} << i;
  }
  std::size_t subset = 0;
  do {
    char& point = points[ones | subset];
    if (point != ' ' && point != value) place.fail("this row and an earlier one give two values");
    point = value;
    subset = (subset - free) & free;
  } while (subset != 0);
}

}  // namespace

void read_table(VerilogLexer& lexer, Netlist& netlist, Deadline& deadline) {
  Bits inputs;
  for (const Netlist::Port& port : netlist.ports) {
    if (port.range || (port.direction == Netlist::Direction::output) != inputs.empty()) {
      netlist.place.fail("a primitive has one output and then its inputs, each of one bit");
    }
    inputs.push_back(netlist[port.bits].front());
  }
  if (inputs.size() < 2 || inputs.size() > max_lut_inputs + 1) {
    netlist.place.fail("a primitive needs from 1 to ", max_lut_inputs, " inputs");
  }
  const Signal output = inputs.front();
  inputs.erase(inputs.begin());

  std::string points(std::size_t{1} << inputs.size(), ' ');
  while (!lexer.accept("endtable")) {
    deadline.check();
    const Place place = lexer.place();
    std::string row;
    while (!lexer.accept(";")) {
      if (lexer.at_end() || lexer.at("endtable")) lexer.fail_expected("';'");
      row += lower_case(lexer.take().text);
    }
    if (std::ranges::count(row, ':') > 1) {
      throw UnreadVerilog(place.error("primitive ", quoted(netlist.name),
                                      " holds state, which a table is not read for: give the "
                                      "cell's Liberty file in its place"));
    }
    if (row.size() != inputs.size() + 2 || row.find_first_not_of("01x?b") != inputs.size() ||
        !is_one_of(row.substr(inputs.size()), ":0 :1 :x")) {
      place.fail("a row needs 0, 1, x, ? or b for each of ", counted(inputs.size(), "input"),
                 ", a ':', and 0, 1 or x");
    }
    paint(points, std::string_view(row).substr(0, inputs.size()), row.back(), place);
  }
  std::ranges::replace(points, ' ', 'x');
  netlist.add_gate(output, Netlist::Operation::table, inputs, &netlist.keep(std::move(points)));
}

}  // namespace boolmatch::formats
