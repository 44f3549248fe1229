// A truth table that is written row by row: what its reader and its detection share.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace boolmatch::formats {

/// One line, cut into cells.
struct TableRow {
  explicit TableRow(std::string_view line);

  /// All its cells are values, or most are digits and so the others are mistakes.
  bool is_data() const;

  /// Without quotes and without the empty ones.
  std::vector<std::string_view> cells;
  /// The number of cells before the one gap that a bar or an empty column marks above all others.
  std::optional<std::size_t> divider;
  bool has_bar = false;
  /// A '0', '1' or '-' for each column, if all cells are values.
  std::optional<std::string> values;
  /// Those of a line such as `x f`, which above the rows is a header, in place of `values`.
  std::optional<std::string> lettered_values;
  /// How many of those each cell gave.
  std::vector<std::size_t> widths;
};

/// Such as `~~~~~`, `|---|:-:|` or `,,,`.
bool is_rule(std::string_view line);

/// Whether more lines are worth waiting for after this first one.
bool may_open_rows(std::string_view line);
/// Whether these first lines of a file are rows and not a list. `is_all` says that no more follow.
bool are_rows(std::span<const std::string> lines, bool is_all);

}  // namespace boolmatch::formats
