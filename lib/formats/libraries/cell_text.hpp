// What genlib, Liberty and the built-in primitives share: a cell as its pins and its formulas.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "boolmatch/library.hpp"
#include "formats/expressions/formula.hpp"
#include "formats/hierarchy/power.hpp"

namespace boolmatch::formats {

struct CellText {
  /// How a formula spells x and z.
  static constexpr std::string_view undefined = "\"1'bx\"";
  static constexpr std::string_view floating = "\"1'bz\"";
  /// `value`, or z unless `enable`. The AND makes an x of a z that comes in.
  static std::string tri_state(std::string_view value, std::string_view enable) {
    return concat('(', enable, ")?(", value, ")&(", value, "):", floating);
  }

  /// A place in a bus, a bundle or a bank. In its formulas, the name of any of those that is as
  /// wide stands for the bit at the same place.
  struct Member {
    std::size_t place = 0;
    std::size_t width = 0;
  };
  struct Definition {
    std::string name{};
    std::string formula{};
    std::size_t line = 0;
    Member member{};
  };
  /// The formulas of a `Netlist::Flop`. Those that it lacks are empty.
  struct State {
    std::string name{};
    std::string next{};
    std::string clock{};
    std::string force{};
    std::string forced{};
    bool level = false;
    Circuit::Initial initial = Circuit::Initial::unknown;
    Member member{};
  };

  std::string name{};
  std::string file{};
  std::size_t line = 0;
  Dialect dialect = Dialect::liberty;
  std::optional<double> area{};
  std::string restriction{};
  std::vector<std::string> inputs{};
  std::vector<Definition> outputs{};
  /// Names that formulas may use, and that are no ports.
  std::vector<Definition> internals{};
  /// The members of each bus, bundle and bank, from left to right.
  std::map<std::string, std::vector<std::string>, std::less<>> vectors{};
  /// Pins that take no part in the logic, such as those for power.
  std::map<std::string, Contact::Kind, std::less<>> idle_pins{};
  std::vector<State> states{};
  /// It holds state, perhaps of a kind that `states` cannot describe.
  bool sequential = false;
  /// Some output has none, so it is a black box.
  bool lacks_function = false;
  /// Why it has no model.
  std::string obstacle{};

  bool is_primitive = false;
  /// The parameter that holds a LUT's table. An output's formula is then the number of inputs that
  /// it looks at.
  std::string table_parameter{};
  /// The inputs that are 0, and those that are 1, when nothing is connected to them.
  std::vector<std::string> low_when_open{};
  std::vector<std::string> high_when_open{};
};

struct CellModel {
  /// It holds views of the cell's text.
  Netlist netlist;
  /// A name in a formula that is no pin. In genlib, that is a further input.
  std::string stray_name{};
};

/// Needs a cell without an obstacle.
CellModel model_of(const CellText& text);

/// Adds to `library.cells` or `library.skipped`.
void add_cell(CellLibrary& library, const CellText& text);

double parse_area(std::string_view word, const Place& place);

}  // namespace boolmatch::formats
