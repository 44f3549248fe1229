// Turns a block of a list into tables and labels.
#include <bit>

#include "base/core/access.hpp"
#include "base/core/text.hpp"
#include "formats/tables/list_header.hpp"
#include "formats/tables/table_list.hpp"
#include "formats/tables/table_text.hpp"

namespace boolmatch::formats {

void BlockParser::parse_words(ListEntry& entry) {
  const unsigned inputs = *block_.layout.spelling.inputs;
  for (unsigned t = 0; t < block_.layout.tables_per_line; ++t) {
    if (rest_.size() < 8 * word_count(inputs)) {
      throw InputError(concat("the file ends inside this entry: a table of ",
                              counted(inputs, "input"), " takes ", 8 * word_count(inputs),
                              " bytes"));
    }
    TruthTable& table = entry.tables[t];
    if (table.inputs() != inputs) table = TruthTable(inputs);
    for (Word& word : writable_words(table)) {
      Word whole = 0;
      for (unsigned b = 0; b < 8; ++b)
        whole |= Word{static_cast<unsigned char>(rest_[b])} << (8 * b);
      rest_.remove_prefix(8);
      word = whole & used_bits(inputs);
      // A narrow table is either repeated through its word or padded with zeros.
      if (whole != word && whole != replicated(word, inputs)) {
        throw InputError(concat("the word holds more than a table of ", counted(inputs, "input")));
      }
    }
  }
}

void BlockParser::parse_field(std::string_view field, ListEntry& entry, unsigned table) const {
  const ListLayout& layout = block_.layout;
  std::optional<OpenTable> open;
  if (layout.dont_cares != DontCares::reject) open = parse_open_table(field, layout.spelling);
  if (!open || !open->open) {
    entry.tables[table] = parse_table(field, layout.spelling);
    return;
  }
  entry.tables[table] = std::move(open->values);
  if (layout.dont_cares == DontCares::one) entry.tables[table] |= *open->open;
  if (layout.dont_cares == DontCares::free) entry.care[table] = ~*open->open;
}

bool BlockParser::parse_line(std::string_view line, ListEntry& entry) {
  const ListLayout& layout = block_.layout;
  // Most large lists hold nothing but hex, and pairs are of one width.
  const std::size_t middle = line.size() / 2;
  const bool takes_whole_line = layout.chooser == ListLayout::Chooser::lines ||
                                layout.columns == field_bit(layout.tables_per_line) - 1;
  if (takes_whole_line &&
      (layout.tables_per_line == 1
           ? parse_wide_hex(line, layout.spelling, entry.tables[0])
           : line.size() % 2 == 1 && (line[middle] == ' ' || line[middle] == ',') &&
                 parse_wide_hex(line.substr(0, middle), layout.spelling, entry.tables[0]) &&
                 parse_wide_hex(line.substr(middle + 1), layout.spelling, entry.tables[1]))) {
    entry.label.clear();
    return true;
  }
  line_.split(line, layout);
  if (line_.fields().empty()) return false;
  const FieldSet tables = line_.tables(layout);
  const std::string_view first = line_.fields()[std::countr_zero(tables)];
  if ((first == "f" || first == "F") && match_header(line_, layout, {}) == HeaderMatch::certain) {
    throw InputError("the line may be a row or a second header; remove it, or write 0xf");
  }
  FieldSet rest = tables;
  for (unsigned t = 0; rest != 0; ++t, rest &= rest - 1) {
    parse_field(line_.fields()[std::countr_zero(rest)], entry, t);
  }
  line_.write_label(tables, layout, entry.label);
  return true;
}

bool BlockParser::next(ListEntry& entry) {
  try {
    while (!rest_.empty()) {
      entry.line = next_line_++;
      for (std::optional<TruthTable>& care : entry.care) care.reset();
      if (block_.raw_words) {
        parse_words(entry);
        entry.label.clear();
        return true;
      }
      const std::string_view line = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(line.size() + 1, rest_.size()));
      if (!parse_line(line, entry)) continue;
      if (block_.layout.reversed) {
        std::swap(entry.tables[0], entry.tables[1]);
        std::swap(entry.care[0], entry.care[1]);
      }
      return true;
    }
    return false;
  } catch (const InputError& error) {
    throw InputError(block_.file, entry.line, error.message());
  }
}

}  // namespace boolmatch::formats
