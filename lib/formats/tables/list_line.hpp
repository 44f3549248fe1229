// One line of a list of tables: its fields, and which of them are the tables.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "boolmatch/design.hpp"
#include "boolmatch/parse.hpp"

namespace boolmatch::formats {

inline constexpr std::size_t most_list_fields = 64;

/// Bit c stands for field c.
using FieldSet = std::uint64_t;

constexpr FieldSet field_bit(std::size_t field) { return FieldSet{1} << field; }
constexpr unsigned count(FieldSet fields) { return std::popcount(fields); }

/// What the user and the file's other lines have settled. It is copied as bytes.
struct ListLayout {
  enum class Chooser : std::uint8_t { lines, header, user };

  Spelling spelling{};
  /// 1, or 2 for pairs.
  unsigned tables_per_line = 1;
  DontCares dont_cares = DontCares::reject;
  /// On lines of this many fields, the tables are among `columns`.
  std::size_t fields = 0;
  FieldSet columns = 0;
  Chooser chooser = Chooser::lines;
  /// g comes before f.
  bool reversed = false;
  /// The tab, comma or semicolon of the header. On a line that has it, nothing else parts fields.
  char delimiter = '\0';
  /// The columns that the header calls names or labels. If there are none, all others are.
  FieldSet label_columns = 0;
};

/// A spreadsheet writes `#N/A` and the like for a value that it lacks. That is no comment.
bool starts_with_error_cell(std::string_view text);

/// Its calls throw InputError without a place.
class ListLine {
 public:
  /// Splits at tabs, semicolons and commas, or failing those at spaces. `line` must outlive the use
  /// of the fields.
  void split(std::string_view line, const ListLayout& layout);
  /// Spaces part fields only on a line that has nothing else to part them.
  void split_as_header(std::string_view line);

  /// Empty for a blank line or a comment.
  const std::vector<std::string_view>& fields() const { return fields_; }
  /// The first tab, comma or semicolon that parts two fields, or '\0'.
  char delimiter() const { return delimiter_; }
  bool is_delimited() const { return delimiter_ != '\0'; }

  template <class Test>
  FieldSet where(const Test& test) const {
    FieldSet found = 0;
    for (std::size_t c = 0; c < fields_.size(); ++c) found |= test(fields_[c]) ? field_bit(c) : 0;
    return found;
  }
  FieldSet filled() const;
  /// The fields with a table's prefix, and the fields that can be read as tables at all.
  FieldSet prefixed(const Spelling& spelling) const;
  FieldSet readable(const ListLayout& layout) const;
  /// The fields that may stand for a table that is missing, or has one wrong digit or a wrong
  /// length.
  FieldSet spoilt() const;

  /// The fields that hold the tables.
  FieldSet tables(const ListLayout& layout) const;
  /// The label fields, without their quotes, joined by spaces.
  void write_label(FieldSet tables, const ListLayout& layout, std::string& label) const;

 private:
  void split_at(std::string_view line, bool spaces_too, char only = '\0');

  std::vector<std::string_view> fields_;
  FieldSet quoted_ = 0;
  char delimiter_ = '\0';
};

}  // namespace boolmatch::formats
