// One line of a list of tables: its fields, and which of them are the tables.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "boolmatch/parse.hpp"

namespace boolmatch::formats {

inline constexpr std::size_t most_list_fields = 64;

/// Bit c stands for field c.
using FieldSet = std::uint64_t;

/// What the user and the file's other lines have settled.
struct ListLayout {
  Spelling spelling;
  /// 1, or 2 for pairs.
  unsigned tables_per_line = 1;
  /// On lines of this many fields, the tables are among `columns`.
  std::size_t fields = 0;
  FieldSet columns = 0;
  bool columns_from_header = false;
  /// The header has g before f.
  bool reversed = false;
  /// The columns that the header calls names or labels. If there are none, all others are.
  FieldSet label_columns = 0;
};

/// Its calls throw InputError without a place.
class ListLine {
 public:
  /// Splits at tabs, semicolons and commas, or failing those at spaces. `line` must outlive the use
  /// of the fields.
  void split(std::string_view line, const ListLayout& layout);

  /// Empty for a blank line or a comment.
  const std::vector<std::string_view>& fields() const { return fields_; }

  /// The fields with a table's prefix, and the fields that can be read as tables at all.
  FieldSet prefixed(const Spelling& spelling) const;
  FieldSet readable(const Spelling& spelling) const;
  /// The fields that one wrong digit or a wrong length keeps from being tables.
  FieldSet mistyped() const;

  /// Whether the line names columns. If so, the layout takes what the names say.
  bool read_as_header(ListLayout& layout) const;

  /// The fields that hold the tables.
  FieldSet tables(const ListLayout& layout) const;
  /// The label fields, without their quotes, joined by spaces.
  void write_label(FieldSet tables, const ListLayout& layout, std::string& label) const;

 private:
  void split_at(std::string_view line, bool spaces_too);

  std::vector<std::string_view> fields_;
  FieldSet quoted_ = 0;
};

}  // namespace boolmatch::formats
