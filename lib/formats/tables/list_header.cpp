#include "formats/tables/list_header.hpp"

#include <algorithm>

namespace boolmatch::formats {
namespace {

constexpr std::string_view table_words =
    "table tables truth truthtable tt hex binary function init mask f g";
/// "Function name" is a label, and "cell function" is not.
constexpr std::string_view name_words = "name label id index";
constexpr std::string_view thing_words = "cell gate node instance lut";

/// The words of a field such as "Truth_Table (hex)", by their kind.
struct Words {
  unsigned tables = 0;
  unsigned names = 0;
  unsigned things = 0;
  unsigned others = 0;

  explicit Words(std::string_view field) {
    std::string text = lower_case(field.substr(0, 100));
    std::ranges::replace_if(
        text, [](char c) { return c == '_' || c == '-' || c == '(' || c == ')'; }, ' ');
    for (const std::string_view word : split_words(text)) {
      ++(is_one_of(word, table_words)   ? tables
         : is_one_of(word, name_words)  ? names
         : is_one_of(word, thing_words) ? things
                                        : others);
    }
  }

  bool heads_tables() const { return tables > 0 && names == 0; }
  bool heads_labels() const { return !heads_tables() && names + things > 0; }
  bool heads_names() const { return names > 0; }
  bool is_pure() const { return others == 0 && tables + names + things > 0; }
};

FieldSet headed(const ListLine& line, bool (Words::*test)() const) {
  return line.where([test](std::string_view field) { return (Words(field).*test)(); });
}

FieldSet named(const ListLine& line, const std::string& heading) {
  return line.where([&](std::string_view field) {
    return field.size() == heading.size() && lower_case(field) == lower_case(heading);
  });
}

}  // namespace

bool is_list_heading(std::string_view field) { return field.size() > 1 && Words(field).is_pure(); }

HeaderMatch match_header(const ListLine& line, const ListLayout& layout,
                         std::span<const std::string> columns) {
  for (const std::string& column : columns) {
    if (whole_number(column)) continue;
    return named(line, column) != 0 ? HeaderMatch::certain : HeaderMatch::no;
  }
  const FieldSet pure = headed(line, &Words::is_pure);
  const FieldSet tables = pure & headed(line, &Words::heads_tables);
  const FieldSet names = pure & headed(line, &Words::heads_names);
  const FieldSet readable = line.readable(layout);
  if ((readable & ~tables) != 0 || (pure & ~readable) == 0) return HeaderMatch::no;
  // The heading "f" is a table too.
  if (count(readable) >= layout.tables_per_line) {
    return names != 0 ? HeaderMatch::certain : HeaderMatch::doubtful;
  }
  if (tables == 0 && (names == 0 || count(line.filled()) <= layout.tables_per_line)) {
    return HeaderMatch::no;
  }
  // "id" or "mask" may be the label of a spoilt table, but "n" and "data" are headings.
  const FieldSet words = line.where([](std::string_view field) {
    return field.size() != 2 && std::ranges::all_of(field, is_letter);
  });
  const bool may_be_row = count(pure) == 1 && (line.spoilt() & ~words) != 0;
  return may_be_row ? HeaderMatch::doubtful : HeaderMatch::certain;
}

void read_header(const ListLine& line, ListLayout& layout) {
  const FieldSet tables = headed(line, &Words::heads_tables);
  const FieldSet labels = headed(line, &Words::heads_labels);
  const bool names_them = count(tables) == layout.tables_per_line;
  layout.fields = line.fields().size();
  layout.delimiter = line.delimiter();
  layout.chooser = names_them ? ListLayout::Chooser::header : ListLayout::Chooser::lines;
  layout.columns = names_them ? tables : line.filled() & ~labels;
  layout.label_columns = labels;
  layout.reversed = names_them && layout.tables_per_line == 2 &&
                    lower_case(line.fields()[std::countr_zero(tables)]) == "g";
}

void choose_columns(std::span<const std::string> columns, const ListLine* header,
                    const Place& place, ListLayout& layout) {
  layout.chooser = ListLayout::Chooser::user;
  layout.columns = 0;
  for (const std::string& column : columns) {
    const std::optional<std::size_t> number = whole_number(column);
    if (number && (*number == 0 || *number > most_list_fields)) {
      place.fail(OptionName{"column"}, " counts from 1 to ", most_list_fields);
    }
    const FieldSet found = number              ? field_bit(*number - 1)
                           : header != nullptr ? named(*header, column)
                                               : 0;
    if (count(found) != 1) {
      place.fail(found == 0 ? "no column is" : "several columns are", " headed ", quoted(column),
                 "; ", OptionName{"column"}, " also takes a number");
    }
    layout.reversed = found < layout.columns;
    layout.columns |= found;
  }
  if (count(layout.columns) != layout.tables_per_line) {
    place.fail(OptionName{"column"}, layout.tables_per_line == 1
                                         ? " takes one column here"
                                         : " takes two columns for pairs: f's, and then g's");
  }
  layout.label_columns &= ~layout.columns;
}

}  // namespace boolmatch::formats
