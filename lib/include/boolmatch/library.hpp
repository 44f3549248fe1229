// Reads cell libraries.
#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "boolmatch/error.hpp"
#include "boolmatch/function.hpp"
#include "boolmatch/limits.hpp"

namespace boolmatch {

struct Cell {
  std::string name{};
  double area = 0;
  std::vector<std::string> input_names{};
  std::vector<std::string> output_names{};
  Function function{};
  /// Why a mapper must not pick it: "dont_use", "pad", "isolation", "level shifter" or "clock
  /// gating". Empty for an ordinary cell.
  std::string restriction{};
  /// False if the library gives no area. `area` is then 0, and the cell ranks last.
  bool has_area = true;
};

/// A cell that has no truth table, such as a flip-flop or a tri-state buffer.
struct SkippedCell {
  std::string name{};
  std::string reason{};
};

struct CellLibrary {
  std::vector<Cell> cells{};
  std::vector<SkippedCell> skipped{};
  /// Each reads "FILE:LINE: cause".
  std::vector<std::string> warnings{};
};

/// Reads genlib or Liberty, told apart by the content. "-" is standard input. Throws InputError.
/// Throws LimitError when it reaches one of the limits.
BOOLMATCH_API CellLibrary read_library(const std::string& path, const Limits& limits = {});
/// Whether the path is a regular file that starts like a library or is named like one.
BOOLMATCH_API bool is_library(const std::string& path);
/// `name` stands for the file's path.
BOOLMATCH_API CellLibrary read_library(std::istream& stream, const std::string& name);

}  // namespace boolmatch
