// Text tables for people.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace boolmatch {

using Row = std::vector<std::string>;

/// One line a row, with the columns lined up. Needs rows of one length.
inline std::string in_columns(const std::vector<Row>& rows) {
  std::vector<std::size_t> widths(rows.front().size());
  for (const Row& row : rows) {
    for (std::size_t c = 0; c < row.size(); ++c) widths[c] = std::max(widths[c], row[c].size());
  }
  std::string text;
  for (const Row& row : rows) {
    for (std::size_t c = 0; c + 1 < row.size(); ++c) {
      text.append(row[c]).append(widths[c] - row[c].size() + 2, ' ');
    }
    text.append(row.back()).push_back('\n');
  }
  return text;
}

}  // namespace boolmatch
