// Finds the columns of tables in a list whose header does not name them. A column is a candidate
// if some line has a table in it. It drops out when two of its cells, or as many as are tables, are
// plain labels: an empty or mistyped cell says nothing. And row numbers never win by another's
// faults.
#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "formats/list_line.hpp"

namespace boolmatch::formats {

class ColumnVote {
 public:
  /// Among these columns, on lines of as many fields as the layout has.
  explicit ColumnVote(const ListLayout& layout) : allowed_(layout.columns) {}

  void add(const ListLine& line, const ListLayout& layout);

  std::size_t lines() const { return lines_; }
  /// Fewer or more than a line has tables, if the lines do not say.
  FieldSet winners() const;
  /// One line, whose only table may be a row number beside a spoilt one.
  bool is_premature() const { return premature_ && lines_ == 1; }
  /// The columns that dropped out although most of their cells are tables.
  FieldSet close_losers() const;

 private:
  struct Column {
    std::size_t tables = 0;
    std::size_t labels = 0;
    /// Its cells so far count up by one, to this.
    std::optional<std::size_t> last_number{};
  };

  FieldSet allowed_;
  /// The columns of tables with a prefix, which settle it.
  FieldSet announced_ = 0;
  std::array<Column, most_list_fields> columns_{};
  std::size_t lines_ = 0;
  bool premature_ = false;
};

}  // namespace boolmatch::formats
