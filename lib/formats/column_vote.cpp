#include "formats/column_vote.hpp"

#include <algorithm>

#include "formats/scan.hpp"

namespace boolmatch::formats {

void ColumnVote::add(const ListLine& line, const ListLayout& layout) {
  if (line.fields().size() != layout.fields || announced_ != 0) return;
  if (const FieldSet prefixed = line.prefixed(layout.spelling) & allowed_;
      count(prefixed) >= layout.tables_per_line) {
    announced_ = prefixed;
  }
  const FieldSet readable = line.readable(layout);
  const FieldSet spoilt = line.spoilt() & ~readable;
  for (std::size_t c = 0; c < layout.fields; ++c) {
    Column& column = columns_[c];
    const bool is_table = (readable & field_bit(c)) != 0;
    column.tables += is_table ? 1 : 0;
    column.labels += ((readable | spoilt) & field_bit(c)) == 0 ? 1 : 0;
    const std::optional<std::size_t> number = whole_number(line.fields()[c]);
    const bool counts = lines_ == 0 || (column.last_number && number == *column.last_number + 1);
    column.last_number = counts ? number : std::nullopt;
    premature_ |= is_table && column.last_number < 2U && column.last_number && spoilt != 0;
  }
  ++lines_;
}

FieldSet ColumnVote::winners() const {
  if (announced_ != 0) return announced_;
  FieldSet candidates = 0;
  FieldSet standing = 0;
  bool row_numbers_stand = false;
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    const Column& column = columns_[c];
    if ((allowed_ & field_bit(c)) == 0 || column.tables == 0) continue;
    candidates |= field_bit(c);
    if (column.labels >= std::min<std::size_t>(column.tables, 2)) continue;
    standing |= field_bit(c);
    row_numbers_stand |= column.last_number && lines_ > 1;
  }
  return row_numbers_stand || standing == 0 ? candidates : standing;
}

FieldSet ColumnVote::close_losers() const {
  FieldSet losers = 0;
  for (std::size_t c = 0; c < columns_.size() && announced_ == 0; ++c) {
    const Column& column = columns_[c];
    if (2 * column.tables >= lines_ && !column.last_number) losers |= field_bit(c);
  }
  return losers & allowed_ & ~winners();
}

}  // namespace boolmatch::formats
