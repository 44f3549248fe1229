// What genlib and Liberty share: a cell made from its pins and one formula an output.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "boolmatch/cells.hpp"
#include "formats/formula.hpp"

namespace boolmatch::formats {

struct CellText {
  struct Output {
    std::string name{};
    std::string formula{};
    Place place{};
  };

  std::string name{};
  double area = 0;
  std::vector<std::string> inputs{};
  std::vector<Output> outputs{};
};

/// Adds to `library.cells` or `library.skipped`. A name that is no pin is a further input in
/// genlib, and internal state in Liberty.
void add_cell(CellLibrary& library, const CellText& text, Dialect dialect);

double parse_area(std::string_view word, const Place& place);

}  // namespace boolmatch::formats
