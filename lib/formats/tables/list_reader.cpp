// Cuts a list into blocks, looking ahead where a line alone does not say how to read it.
#include <algorithm>
#include <bit>
#include <utility>

#include "formats/tables/list_header.hpp"
#include "formats/tables/table_list.hpp"

namespace boolmatch::formats {
namespace {

/// Small enough to stay in a core's cache, large enough to make a lock per block cheap.
constexpr std::size_t read_size = std::size_t{64} << 10;
/// The most lines of a title and a header together.
constexpr std::size_t most_opening_lines = 16;
/// After so many rows, the columns are no longer watched.
constexpr std::size_t watched_rows = 256;
/// So many digits of hex seldom lack a letter.
constexpr std::size_t suspicious_digits = 8;

}  // namespace

ListReader::ListReader(Source bytes, const Spelling& spelling, unsigned tables_per_line,
                       std::vector<std::string> columns, DontCares dont_cares)
    : raw_words_(bytes.extension() == ".tt"),
      layout_{spelling, tables_per_line, dont_cares},
      source_(raw_words_ ? std::move(bytes) : as_text(std::move(bytes))),
      columns_(std::move(columns)) {
  if (raw_words_ && !spelling.inputs) {
    throw InputError(source_.name(), 0,
                     message_of("a .tt file has no header: give its number of inputs with ",
                                OptionName{"inputs"}));
  }
  if (source_.extension() == ".hex" && !spelling.radix) layout_.spelling.radix = Radix::hex;
  may_be_decimal_ = !raw_words_ && !layout_.spelling.radix;
}

/// Adds at least one whole line to the block, unless the input has ended.
bool ListReader::extend(ListBlock& block) {
  const std::size_t entry_bytes =
      raw_words_ ? 8 * word_count(*layout_.spelling.inputs) * layout_.tables_per_line : 0;
  const std::size_t begin = block.size;
  std::size_t end = begin + carried_.size();
  const auto make_room = [&] {
    if (block.buffer.size() < end + read_size) block.buffer.resize(end + end / 2 + read_size);
  };
  make_room();
  carried_.copy(&block.buffer[begin], carried_.size());
  while (block.size == begin) {
    make_room();
    const std::size_t count = source_.read(&block.buffer[end], read_size);
    const std::size_t last_break = std::string_view(&block.buffer[end], count).rfind('\n');
    if (count == 0) {
      block.size = end;
      break;
    }
    if (raw_words_) {
      block.size = (end + count) / entry_bytes * entry_bytes;
    } else if (last_break != std::string_view::npos) {
      block.size = end + last_break + 1;
    }
    end += count;
    if (block.size == begin && end - begin > longest_list_line) {
      throw InputError(source_.name(), next_line_,
                       concat("the line is longer than the limit of ", longest_list_line >> 20,
                              " MiB; a table has at most 24 inputs"));
    }
  }
  carried_.assign(block.buffer, block.size, end - block.size);
  next_line_ +=
      raw_words_ ? (block.size - begin) / entry_bytes : io::count_lines(block.text().substr(begin));
  return block.size > begin;
}

std::optional<ListReader::Line> ListReader::next_line(ListBlock& block, Line after, bool may_read) {
  for (Line line = after;;) {
    line.begin = line.end;
    ++line.number;
    if (line.begin >= block.size &&
        !(may_read && block.size < longest_lookahead && extend(block))) {
      return std::nullopt;
    }
    line.end = std::min(block.text().find('\n', line.begin), block.size) + 1;
    try {
      line_.split(text_of(block, line), layout_);
    } catch (const InputError&) {
      return std::nullopt;  // The parser reports it, in its turn.
    }
    if (!line_.fields().empty()) return line;
  }
}

std::string_view ListReader::text_of(const ListBlock& block, const Line& line) {
  return block.text().substr(line.begin, line.end - 1 - line.begin);
}

/// The last line above the first row that is a header. A title may have a header's words too.
std::optional<ListReader::Line> ListReader::find_header(ListBlock& block) {
  std::optional<Line> header;
  std::optional<Line> row;
  unsigned most_headings = 0;
  Line line = start_of(block);
  for (std::size_t lines = 0; lines < most_opening_lines; ++lines) {
    const std::optional<Line> next = next_line(block, line, !row);
    if (!next) break;
    line = *next;
    const bool has_tables = count(line_.readable(layout_)) >= layout_.tables_per_line;
    line_.split_as_header(text_of(block, line));
    const HeaderMatch match = match_header(line_, layout_, columns_);
    const unsigned headings = line_.is_delimited() ? count(line_.where(is_list_heading)) : 0;
    if (match == HeaderMatch::certain && headings >= most_headings) {
      if (row) {
        Place{source_.name(), row->number}.fail(
            quoted(text_of(block, *row)), " may be a row or a title, since line ", line.number,
            " reads as a header; put # before a title, or 0x before each table");
      }
      header = line;
      most_headings = headings;
    } else if (header && has_tables) {
      break;
    } else if (match == HeaderMatch::doubtful && !row) {
      Place{source_.name(), line.number}.fail(
          quoted(text_of(block, line)), " may be a row or a header; give the tables' heading as ",
          OptionName{"column"}, ", or write 0x before the table");
    } else if (has_tables && !row) {
      row = line;
    }
  }
  return header;
}

/// Blanks out the title and the header, and takes what the header and the user say.
void ListReader::read_opening(ListBlock& block) {
  // Spreadsheets may announce their separator.
  if (block.text().starts_with("sep=")) block.buffer.front() = '#';
  const std::optional<Line> header = find_header(block);
  if (header) {
    line_.split_as_header(text_of(block, *header));
    read_header(line_, layout_);
  }
  if (!columns_.empty()) {
    const Place place{source_.name(), header ? header->number : block.first_line};
    choose_columns(columns_, header ? &line_ : nullptr, place, layout_);
  }
  for (std::size_t at = 0; header && at <= header->begin; ++at) {
    const bool starts_line = at == 0 || block.buffer[at - 1] == '\n';
    if (starts_line && block.buffer[at] != '\n') block.buffer[at] = '#';
  }
  if (!next_line(block, header.value_or(start_of(block)), true) || !columns_.empty()) return;
  // Words that do not line up with the first row are a title.
  if (!header || (layout_.delimiter == '\0' && line_.fields().size() != layout_.fields)) {
    layout_ = {layout_.spelling, layout_.tables_per_line, layout_.dont_cares, line_.fields().size(),
               ~FieldSet{0}};
  }
  if (layout_.chooser == ListLayout::Chooser::lines && layout_.fields > layout_.tables_per_line &&
      count(layout_.columns) != layout_.tables_per_line) {
    seen_ = Columns{.allowed = layout_.columns};
  }
}

void ListReader::Columns::add(const ListLine& row, const ListLayout& layout) {
  const FieldSet prefixed = row.prefixed(layout.spelling);
  const FieldSet readable = row.readable(layout);
  const FieldSet labels = ~(readable | row.spoilt());
  with_table |= readable & allowed;
  with_two_labels |= count(prefixed) >= layout.tables_per_line ? ~prefixed : with_label & labels;
  with_label |= labels;
  starts_with_numbers &= whole_number(row.fields().front()).has_value();
  ++rows;
}

/// One bad cell does not rule a column out, and no bad cells hand the list to its row numbers.
FieldSet ListReader::Columns::may_hold_tables() const {
  const FieldSet left = with_table & ~with_two_labels;
  return left == 0 || (starts_with_numbers && (left & field_bit(0)) != 0) ? with_table : left;
}

/// Looks at the rows that have arrived, and waits for more only while they leave a doubt.
void ListReader::settle_columns(ListBlock& block) {
  // Rows that were given out cannot be taken back, so a change of mind is an error.
  const FieldSet earlier = seen_->rows == 0 ? 0 : layout_.columns;
  bool in_doubt = false;
  for (auto line = next_line(block, start_of(block), false);
       line && (in_doubt || seen_->rows < watched_rows); line = next_line(block, *line, in_doubt)) {
    if (line_.fields().size() == layout_.fields) seen_->add(line_, layout_);
    in_doubt = count(seen_->may_hold_tables()) > layout_.tables_per_line;
  }
  layout_.columns = seen_->may_hold_tables() | earlier;
  if (in_doubt || seen_->rows >= watched_rows) seen_.reset();
}

void ListReader::note_bare_table(std::string_view text, const Line& line) {
  Spelling& spelling = layout_.spelling;
  const Readings readings = readings_of(text, spelling);
  const bool is_open = layout_.dont_cares != DontCares::reject && is_open_binary(text);
  if (!spelling.radix && !spelling.inputs && (readings.hex != readings.binary || is_open)) {
    spelling.radix = readings.hex ? Radix::hex : Radix::binary;
  }
  may_be_decimal_ &= std::ranges::all_of(text, is_digit) && (text.size() < 2 || text[0] != '0');
  if (readings.hex && !readings.binary) {
    if (decimal_digits_ == 0) first_decimal_line_ = line.number;
    decimal_digits_ += text.size();
  }
}

/// Looks for a table without a prefix that tells hex from binary, and one that tells it from
/// decimal. It waits for more lines only while a table that has arrived needs them.
void ListReader::settle_radix(ListBlock& block) {
  const auto may_be_binary = [&] { return !layout_.spelling.radix && !layout_.spelling.inputs; };
  const auto seems_decimal = [&] {
    return may_be_decimal_ && decimal_digits_ >= suspicious_digits;
  };
  bool has_hex = false;
  for (std::optional<Line> line = start_of(block); may_be_binary() || may_be_decimal_;) {
    line = next_line(block, *line, (has_hex && may_be_binary()) || seems_decimal());
    if (!line) break;
    FieldSet tables = 0;
    try {
      tables = line_.tables(layout_);
    } catch (const InputError& error) {
      if (!seems_decimal()) return;  // The parser reports it, in its turn.
      throw InputError(source_.name(), line->number, error.message());
    }
    for (; tables != 0; tables &= tables - 1) {
      const std::string_view text = line_.fields()[std::countr_zero(tables)];
      if (has_table_prefix(text, layout_.spelling)) continue;
      has_hex = has_hex || readings_of(text, layout_.spelling).hex;
      note_bare_table(text, *line);
    }
  }
  if (seems_decimal()) {
    Place{source_.name(), first_decimal_line_}.fail(
        "the tables may be hex or decimal, since no digit is a letter; give ", OptionName{"radix"},
        " hex, ", "or ", OptionName{"radix"}, " decimal with ", OptionName{"inputs"});
  }
  // Large lists of prefixed or binary tables are not split twice for this alone.
  if (layout_.spelling.inputs && decimal_digits_ == 0 && next_line_ > watched_rows) {
    may_be_decimal_ = false;
  }
}

bool ListReader::next(ListBlock& block) {
  block.size = 0;
  block.first_line = next_line_;
  if (!extend(block)) return false;
  if (!raw_words_ && !opened_ && next_line(block, start_of(block), false)) {
    opened_ = true;
    read_opening(block);
  }
  if (seen_) settle_columns(block);
  settle_radix(block);
  block.file = source_.name();
  block.layout = layout_;
  block.raw_words = raw_words_;
  return true;
}

}  // namespace boolmatch::formats
