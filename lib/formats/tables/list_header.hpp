// Tells the header of a list from its first row, and reads what it says of the columns.
#pragma once

#include <span>
#include <string>

#include "formats/tables/list_line.hpp"
#include "formats/text/scan.hpp"

namespace boolmatch::formats {

enum class HeaderMatch {
  no,
  /// It could as well be a row whose table is spoilt or is `f`.
  doubtful,
  certain,
};

/// `line` must have been split as a header. `columns` are the user's.
HeaderMatch match_header(const ListLine& line, const ListLayout& layout,
                         std::span<const std::string> columns);

/// Takes the columns that the headings name into the layout.
void read_header(const ListLine& line, ListLayout& layout);

/// Takes the user's columns into the layout. `header` may be null.
void choose_columns(std::span<const std::string> columns, const ListLine* header,
                    const Place& place, ListLayout& layout);

/// Whether the field is made of words that only head a list, as "Cell name" and "LUT_INIT" are.
bool is_list_heading(std::string_view field);

}  // namespace boolmatch::formats
