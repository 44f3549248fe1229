#include "formats/tables/list_line.hpp"

#include <algorithm>

#include "formats/text/scan.hpp"

namespace boolmatch::formats {
namespace {

using Chooser = ListLayout::Chooser;

bool is_delimiter(char c) { return c == '\t' || c == ',' || c == ';'; }

/// Whether the line is one field for certain. Written without an early exit, so that it vectorises.
bool is_plain(std::string_view line) {
  unsigned char special = 0;
  for (const char c : line) {
    special |= static_cast<unsigned char>((c <= ',') | (c == ';') | (c == '='));
  }
  return special == 0;
}

/// Verilog's `#(` opens parameters.
bool opens_comment(std::string_view text, bool in_later_field) {
  if (!text.starts_with('#') || starts_with_error_cell(text)) return false;
  const std::string_view rest = trimmed(text.substr(1));
  return !(in_later_field && rest.starts_with('(') && trimmed(rest.substr(1)).starts_with('.'));
}

}  // namespace

bool starts_with_error_cell(std::string_view text) {
  return is_one_of(text.substr(0, text.find_first_of(",;\t| \"")),
                   "#N/A #REF! #VALUE! #NUM! #NAME? #DIV/0! #NULL!");
}

void ListLine::split_at(std::string_view line, bool spaces_too, char only) {
  fields_.clear();
  quoted_ = 0;
  delimiter_ = '\0';
  const auto ends_field = [&](char c) {
    return only != '\0' ? c == only : is_delimiter(c) || (spaces_too && c == ' ');
  };
  for (std::size_t at = 0;; ++at) {
    while (at < line.size() && (line[at] == ' ' || (spaces_too && line[at] == '\t'))) ++at;
    if (at == line.size() || opens_comment(line.substr(at), !fields_.empty())) return;
    if (fields_.size() == most_list_fields) {
      throw InputError(concat("the line has more than the limit of ", most_list_fields, " fields"));
    }
    const std::size_t begin = at;
    for (bool in_quotes = false; at < line.size(); ++at) {
      if (line[at] == '"' && line[begin] == '"') in_quotes = !in_quotes;
      if (in_quotes) continue;
      if (ends_field(line[at])) break;
      const bool follows_space = at > begin && line[at - 1] == ' ';
      if (line[at] == '#' && follows_space && opens_comment(line.substr(at), true)) break;
    }
    std::string_view field = trimmed(line.substr(begin, at - begin));
    if (field.size() >= 2 && field.front() == '"' && field.back() == '"') {
      quoted_ |= field_bit(fields_.size());
      field = trimmed(field.substr(1, field.size() - 2));
    }
    fields_.push_back(unwrapped_field(field));
    if (at == line.size() || line[at] == '#') return;
    if (line[at] != ' ' && !is_delimited()) delimiter_ = line[at];
    if ((line[at] == ',' || !spaces_too) && trimmed(line.substr(at + 1)).empty() &&
        fields_.size() < most_list_fields) {
      fields_.emplace_back();
    }
  }
}

void ListLine::split_as_header(std::string_view line) {
  split_at(line, false);
  if (!is_delimited()) split_at(line, true);
  if (filled() == 0) fields_.clear();
}

void ListLine::split(std::string_view line, const ListLayout& layout) {
  if (is_plain(line)) {
    fields_.assign(line.empty() ? 0 : 1, line);
    quoted_ = 0;
    delimiter_ = '\0';
    return;
  }
  if (layout.delimiter != '\0') {
    split_at(line, false, layout.delimiter);
    if (fields_.size() >= std::max<std::size_t>(layout.fields, 2)) {
      if (filled() == 0) fields_.clear();
      return;
    }
  }
  split_at(line, false);
  // A label may hold spaces only where something else parts it from the tables.
  const FieldSet spaced =
      where([](std::string_view field) { return field.find(' ') != field.npos; }) & ~quoted_;
  if (spaced != 0 && count(readable(layout) & ~spaced) < layout.tables_per_line) {
    split_at(line, true);
  }
  if (filled() == 0) fields_.clear();
}

FieldSet ListLine::filled() const {
  return where([](std::string_view field) { return !field.empty(); });
}

FieldSet ListLine::prefixed(const Spelling& spelling) const {
  return where([&](std::string_view field) { return has_table_prefix(field, spelling); });
}

FieldSet ListLine::readable(const ListLayout& layout) const {
  return where([&](std::string_view field) {
    return has_table_prefix(field, layout.spelling) || is_bare_table(field, layout.spelling) ||
           (layout.dont_cares != DontCares::reject && is_open_binary(field));
  });
}

FieldSet ListLine::spoilt() const {
  return where([](std::string_view field) {
    if (field.empty() || field.starts_with('#') ||
        is_one_of(lower_case(field.substr(0, 9)),
                  "- -- ? n/a na nan null none nil tbd todo error missing unknown")) {
      return true;
    }
    const auto wrong_digits =
        std::ranges::count_if(field, [](char c) { return digit_value(c) >= 16; });
    const bool serial_number = field.size() < 8 && wrong_digits == 0 && whole_number(field);
    return std::has_single_bit(field.size()) ? wrong_digits == 1
                                             : wrong_digits == 0 && !serial_number;
  });
}

FieldSet ListLine::tables(const ListLayout& layout) const {
  const unsigned wanted = layout.tables_per_line;
  const bool lines_up = fields_.size() == layout.fields;
  if (layout.chooser == Chooser::lines && fields_.size() == wanted) return field_bit(wanted) - 1;
  if (layout.chooser == Chooser::lines || (layout.chooser == Chooser::header && !lines_up)) {
    if (const FieldSet found = prefixed(layout.spelling); count(found) == wanted) return found;
  }
  // A separator in a label that has no quotes moves the columns after it.
  const bool is_moved = layout.chooser == Chooser::header && fields_.size() > layout.fields &&
                        filled() >> layout.fields != 0 &&
                        (spoilt() & ~readable(layout) & layout.columns) == 0;
  if (layout.chooser != Chooser::lines && !is_moved) {
    const auto last = static_cast<std::size_t>(std::bit_width(layout.columns));
    if (last <= fields_.size()) return layout.columns;
    throw InputError(concat("the line has ", counted(fields_.size(), "field"),
                            ", but a table belongs in column ", last));
  }
  const bool fits = lines_up && fields_.size() > wanted && count(layout.columns) >= wanted;
  const FieldSet candidates = fits ? layout.columns : readable(layout);
  if (count(candidates) == wanted) return candidates;

  const bool too_few = count(candidates) < wanted;
  std::vector<std::string> shown;
  for (std::size_t c = 0; c < fields_.size(); ++c) {
    if (too_few) {
      shown.push_back(quoted(fields_[c]));
    } else if ((candidates & field_bit(c)) != 0) {
      shown.push_back(concat(c + 1, " (", fields_[c].empty() ? "empty" : quoted(fields_[c]), ')'));
    }
  }
  const char* expected = wanted == 1 ? "expected one table" : "expected two tables";
  if (too_few) {
    throw InputError(message_of(
        expected, " (hex or binary digits, a power of two in number) but found ", join(shown, ", "),
        "; if the line is a header, give the tables' ", "heading as ", OptionName{"column"}));
  }
  throw InputError(message_of("the line is ambiguous: ", expected, ", but each of the columns ",
                              join(shown, ", "), " may hold the tables; pick with ",
                              OptionName{"column"}, ", write 0x before tables only, or add a ",
                              "header such as '", wanted == 1 ? "name,table" : "name,f,g", '\''));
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
