#include "formats/list_line.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "core/text.hpp"
#include "formats/table_text.hpp"

namespace boolmatch::formats {
namespace {

constexpr std::array<std::string_view, 11> table_headings = {
    "table", "tables", "truth", "truthtable", "tt", "hex", "binary", "function", "init", "f", "g"};
constexpr std::array<std::string_view, 9> label_headings = {
    "name", "label", "id", "index", "cell", "gate", "node", "instance", "lut"};

constexpr FieldSet field_bit(std::size_t field) { return FieldSet{1} << field; }
unsigned count(FieldSet fields) { return std::popcount(fields); }

bool is_delimiter(char c) { return c == '\t' || c == ',' || c == ';'; }

/// Whether the line is one field for certain. Written without an early exit, so that it vectorises.
bool is_plain(std::string_view line) {
  unsigned char special = 0;
  for (const char c : line) special |= static_cast<unsigned char>((c <= ',') | (c == ';'));
  return special == 0;
}

/// Whether a word of the field, such as "truth" in "Truth_Table", is among the headings.
bool mentions(std::string_view field, std::span<const std::string_view> headings) {
  const std::string text = lower_case(field.substr(0, 100));
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find_first_of(" _-()", begin), text.size());
    if (std::ranges::count(headings, text.substr(begin, end - begin)) != 0) return true;
    begin = end + 1;
  }
  return false;
}

template <class Test>
FieldSet fields_where(const std::vector<std::string_view>& fields, const Test& test) {
  FieldSet found = 0;
  for (std::size_t c = 0; c < fields.size(); ++c) found |= test(fields[c]) ? field_bit(c) : 0;
  return found;
}

}  // namespace

void ListLine::split_at(std::string_view line, bool spaces_too) {
  fields_.clear();
  quoted_ = 0;
  const auto ends_field = [&](char c) { return is_delimiter(c) || (spaces_too && c == ' '); };
  for (std::size_t at = 0;; ++at) {
    while (at < line.size() && (line[at] == ' ' || (spaces_too && line[at] == '\t'))) ++at;
    if (at == line.size() || line[at] == '#') return;
    if (fields_.size() == most_list_fields) {
      throw InputError(concat("the line has more than the limit of ", most_list_fields, " fields"));
    }
    const std::size_t begin = at;
    for (bool in_quotes = false; at < line.size(); ++at) {
      if (line[at] == '"' && line[begin] == '"') in_quotes = !in_quotes;
      if (!in_quotes && (ends_field(line[at]) || (line[at] == '#' && line[at - 1] == ' '))) break;
    }
    std::string_view field = trimmed(line.substr(begin, at - begin));
    if (field.size() >= 2 && field.front() == '"' && field.back() == '"') {
      quoted_ |= field_bit(fields_.size());
      field = trimmed(field.substr(1, field.size() - 2));
    }
    fields_.push_back(field);
    if (at == line.size() || line[at] == '#') return;
    if (at + 1 == line.size() && line[at] == ',' && fields_.size() < most_list_fields) {
      fields_.emplace_back();
    }
  }
}

void ListLine::split(std::string_view line, const ListLayout& layout) {
  if (is_plain(line)) {
    fields_.assign(line.empty() ? 0 : 1, line);
    quoted_ = 0;
    return;
  }
  split_at(line, false);
  // A label may hold spaces only where something else parts it from the tables.
  const auto has_space = [](std::string_view field) {
    return field.find(' ') != std::string_view::npos;
  };
  const FieldSet spaced = fields_where(fields_, has_space) & ~quoted_;
  if (spaced != 0 && count(readable(layout.spelling) & ~spaced) < layout.tables_per_line) {
    const FieldSet filled = fields_where(fields_, [](auto field) { return !field.empty(); });
    const auto is_heading = [](auto field) { return mentions(field, table_headings); };
    if (count(filled) == 1 || fields_where(fields_, is_heading) == 0) split_at(line, true);
  }
  if (std::ranges::all_of(fields_, &std::string_view::empty)) fields_.clear();
}

FieldSet ListLine::prefixed(const Spelling& spelling) const {
  return fields_where(fields_, [&](auto field) { return has_table_prefix(field, spelling); });
}

FieldSet ListLine::readable(const Spelling& spelling) const {
  return prefixed(spelling) | fields_where(fields_, [&](std::string_view field) {
           const Readings readings = readings_of(field, spelling);
           return readings.binary || (readings.hex && spelling.radix != Radix::binary);
         });
}

FieldSet ListLine::mistyped() const {
  return fields_where(fields_, [](std::string_view field) {
    const auto wrong_digits =
        std::ranges::count_if(field, [](char c) { return digit_value(c) >= 16; });
    const bool serial_number =
        field.size() < 8 && field.find_first_not_of("0123456789") == field.npos;
    return std::has_single_bit(field.size()) ? wrong_digits == 1
                                             : wrong_digits == 0 && !serial_number;
  });
}

bool ListLine::read_as_header(ListLayout& layout) const {
  const auto headed = [this](std::span<const std::string_view> headings) {
    return fields_where(fields_, [&](auto field) { return mentions(field, headings); });
  };
  const FieldSet labels = headed(label_headings);
  const FieldSet tables = headed(table_headings) & ~labels;
  const FieldSet filled = fields_where(fields_, [](auto field) { return !field.empty(); });
  // The heading "f" is a table too, so it takes a second heading to make a header of its line.
  const FieldSet as_tables = readable(layout.spelling);
  if ((as_tables & ~tables) != 0 || count(labels | tables) < (as_tables != 0 ? 2 : 1)) return false;
  // A label such as "and_gate" beside a mistyped table is no header.
  const auto has_digit = [](auto field) { return field.find_first_of("0123456789") != field.npos; };
  if (tables == 0 && fields_where(fields_, has_digit) != 0) return false;
  layout.fields = fields_.size();
  layout.columns_from_header = count(tables) == layout.tables_per_line;
  layout.columns = layout.columns_from_header ? tables : filled & ~labels;
  layout.label_columns = labels;
  layout.reversed = layout.columns_from_header && layout.tables_per_line == 2 &&
                    lower_case(fields_[std::countr_zero(tables)]) == "g";
  return true;
}

FieldSet ListLine::tables(const ListLayout& layout) const {
  const unsigned wanted = layout.tables_per_line;
  const bool fits = fields_.size() == layout.fields && count(layout.columns) == wanted;
  if (fits && layout.columns_from_header) return layout.columns;
  if (fields_.size() == wanted) return field_bit(wanted) - 1;
  const FieldSet with_prefix = prefixed(layout.spelling);
  if (count(with_prefix) == wanted) return with_prefix;
  if (fits && count(with_prefix) < wanted) return layout.columns;

  FieldSet candidates = readable(layout.spelling);
  if (fields_.size() == layout.fields && layout.columns != ~FieldSet{0}) {
    candidates |= layout.columns & mistyped();
  }
  if (count(candidates) == wanted) return candidates;
  const char* expected = wanted == 1 ? "one table" : "two tables";
  std::vector<std::string> shown;
  for (std::size_t c = 0; c < fields_.size(); ++c) {
    if (count(candidates) < wanted || (candidates & field_bit(c)) != 0) {
      shown.push_back(quoted(fields_[c]));
    }
  }
  if (count(candidates) < wanted) {
    throw InputError(concat("expected ", expected,
                            " (hex or binary digits, a power of two in number)", " but found ",
                            join(shown, ", ")));
  }
  throw InputError(concat("the line is ambiguous: expected ", expected, ", but each of ",
                          join(shown, ", "), " could be one; write 0x before tables only, or add a",
                          " header such as 'name,table'"));
}

void ListLine::write_label(FieldSet tables, const ListLayout& layout, std::string& label) const {
  const bool named = fields_.size() == layout.fields && layout.label_columns != 0;
  const FieldSet parts = named ? layout.label_columns : ~tables;
  label.clear();
  for (std::size_t c = 0; c < fields_.size(); ++c) {
    if ((parts & field_bit(c)) == 0 || fields_[c].empty()) continue;
    if (!label.empty()) label += ' ';
    for (std::size_t at = 0; at < fields_[c].size(); ++at) {
      label += fields_[c][at];
      at += (quoted_ & field_bit(c)) != 0 && fields_[c].substr(at).starts_with("\"\"");
    }
  }
}

}  // namespace boolmatch::formats
