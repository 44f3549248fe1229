// A table of cubes, as a PLA file or a truth table in rows gives it.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "formats/readers.hpp"

namespace boolmatch::formats {

struct Pla {
  std::optional<std::size_t> inputs{};
  std::optional<std::size_t> outputs{};
  std::string file{};
  std::size_t inputs_line = 0;
  std::vector<std::string> input_names{};
  std::vector<std::string> output_names{};
  /// Which of the on-set (f), don't-care set (d) and off-set (r) the rows give.
  std::string type = "fd";
  std::size_t type_line = 0;
  /// The rows one after the other, in the characters 0, 1, - and ~.
  std::string cells{};
  std::vector<std::size_t> row_lines{};

  std::size_t width() const { return *inputs + *outputs; }
  std::size_t rows() const { return row_lines.size(); }
  char input(std::size_t row, std::size_t i) const { return cells[row * width() + i]; }
  /// The set that the row adds to, or '\0'.
  char set(std::size_t row, std::size_t output) const {
    const char value = cells[row * width() + *inputs + output];
    const char letter = value == '1' ? 'f' : value == '-' ? 'd' : value == '0' ? 'r' : '\0';
    return gives(letter) ? letter : '\0';
  }
  bool gives(char letter) const { return std::ranges::find(type, letter) != type.end(); }
};

Reading reading_of(Pla cubes, const Request& request);

}  // namespace boolmatch::formats
