// Cuts a list into blocks, looking ahead where a line alone does not say how to read it.
#include <algorithm>
#include <bit>
#include <utility>

#include "formats/list_header.hpp"
#include "formats/table_list.hpp"

namespace boolmatch::formats {
namespace {

using Chooser = ListLayout::Chooser;

/// Small enough to stay in a core's cache, large enough to make a lock per block cheap.
constexpr std::size_t read_size = std::size_t{64} << 10;
/// The most lines of a title and a header together.
constexpr std::size_t most_opening_lines = 16;
/// After so many lines that agree, the columns are no longer watched.
constexpr std::size_t enough_votes = 256;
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
                     "a .tt file has no header: give its number of inputs with option \"inputs\"");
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

/// The header is the last of the first lines that is one, unless a row comes before it.
ListReader::Opening ListReader::find_header(ListBlock& block) {
  Opening opening;
  const auto has_tables = [this] {
    return count(line_.readable(layout_)) >= layout_.tables_per_line;
  };
  bool waits = true;
  for (auto line = next_line(block, start_of(block), true);
       line && opening.lines.size() < most_opening_lines; line = next_line(block, *line, waits)) {
    const bool could_be_row = has_tables();
    // "Export 2024" is a title if a header follows, but "ca" and "mux,ca" are rows.
    const bool is_row = could_be_row && (line_.prefixed(layout_.spelling) != 0 ||
                                         line_.readable(layout_) == line_.filled());
    const bool was_delimited = line_.is_delimited() && count(line_.filled()) > 1;
    line_.split_as_header(text_of(block, *line));
    HeaderMatch match = match_header(line_, layout_, columns_);
    // In "my table ca;" the table is a word of a field.
    if (match == HeaderMatch::likely && could_be_row && line_.readable(layout_) == 0) {
      match = HeaderMatch::no;
    }
    if (match == HeaderMatch::no && (is_row || (could_be_row && opening.header))) break;
    opening.lines.push_back({*line, line_.fields().size(), could_be_row, was_delimited});
    if (match != HeaderMatch::no && (match == HeaderMatch::certain || !opening.is_certain)) {
      const auto is_like_header = [&](const OpeningLine& above) {
        return above.holds_table && above.fields == line_.fields().size() &&
               above.is_delimited == line_.is_delimited();
      };
      if (std::any_of(opening.lines.begin(), opening.lines.end() - 1, is_like_header)) break;
      if (match != HeaderMatch::certain && !waits) break;
      opening.header = opening.lines.size() - 1;
      opening.is_certain = match == HeaderMatch::certain;
    }
    waits = (waits && !could_be_row) || opening.header;
  }
  return opening;
}

/// Blanks out the title and the header, and takes what the header and the user say.
void ListReader::read_opening(ListBlock& block) {
  const bool by_number = !columns_.empty() && std::ranges::all_of(columns_, [](auto& column) {
    return whole_number(column).has_value();
  });
  if (by_number) choose_columns(columns_, nullptr, layout_);
  // Spreadsheets may announce their separator.
  if (block.text().starts_with("sep=")) block.buffer.front() = '#';
  const Opening opening = find_header(block);
  Line above = start_of(block);
  const auto at_line = [&](const Line& line, const auto& step) {
    try {
      step();
    } catch (const InputError& error) {
      throw InputError(source_.name(), line.number, error.cause());
    }
  };
  if (opening.header) {
    above = opening.lines[*opening.header];
    line_.split_as_header(text_of(block, above));
    read_header(line_, layout_);
    if (!columns_.empty()) at_line(above, [&] { choose_columns(columns_, &line_, layout_); });
    for (const OpeningLine& line : std::span(opening.lines).first(*opening.header + 1)) {
      const bool is_header = line.number == above.number;
      if (is_header ? !opening.is_certain : line.holds_table) {
        block.warnings.push_back(Place{source_.name(), line.number}.warning(
            quoted(text_of(block, line)), " is taken for a ", is_header ? "header" : "title",
            ", not for a row"));
      }
      block.buffer[line.begin] = '#';
    }
  }
  const std::optional<Line> first = next_line(block, above, true);
  if (!first) return;
  if (!opening.header && !columns_.empty()) {
    at_line(*first, [&] { choose_columns(columns_, nullptr, layout_); });
  }
  if (layout_.chooser == Chooser::user) return;
  if (!opening.header && line_.fields().size() > 1 &&
      (line_.readable(layout_) | line_.spoilt()) == 0) {
    at_line(*first, [&] {
      line_.fail_no_tables(layout_,
                           "; if the line is a header, name the tables' heading with "
                           "option \"column\"");
    });
  }
  // Words that do not line up with the first row are a title.
  if (!opening.header || (layout_.delimiter == '\0' && line_.fields().size() != layout_.fields)) {
    layout_ = {layout_.spelling, layout_.tables_per_line, layout_.dont_cares, line_.fields().size(),
               ~FieldSet{0}};
  }
  if (layout_.chooser == Chooser::lines && layout_.fields > layout_.tables_per_line &&
      count(layout_.columns) != layout_.tables_per_line) {
    vote_.emplace(layout_);
  }
}

/// Lets the lines that have arrived vote, and waits for more only while that leaves a doubt.
void ListReader::settle_columns(ListBlock& block) {
  const unsigned wanted = layout_.tables_per_line;
  const FieldSet earlier = vote_->lines() == 0 ? 0 : layout_.columns;
  bool in_doubt = false;
  for (auto line = next_line(block, start_of(block), false); line;
       line = next_line(block, *line, in_doubt)) {
    vote_->add(line_, layout_);
    in_doubt = count(vote_->winners()) > wanted || vote_->is_premature();
    if (!in_doubt && vote_->lines() >= enough_votes) break;
  }
  // Rows that were given out cannot be taken back, so a change of mind is an error.
  layout_.columns = vote_->winners() | earlier;
  const FieldSet losers = vote_->close_losers();
  if (count(layout_.columns) == wanted && losers != 0 && earlier == 0) {
    block.warnings.push_back(Place{source_.name()}.warning(
        "column ", std::countr_zero(losers) + 1, " is taken for labels, though only some of its ",
        "cells are no tables; option \"column\" settles it"));
  }
  if (in_doubt || vote_->lines() >= enough_votes) vote_.reset();
}

/// Calls `visit` with each table that has no prefix, until it returns false. It reads on while
/// `may_read` is true.
void ListReader::visit_bare_tables(ListBlock& block, const bool& may_read,
                                   const std::function<bool(std::string_view)>& visit) {
  for (auto line = next_line(block, start_of(block), false); line;
       line = next_line(block, *line, may_read)) {
    FieldSet tables = 0;
    try {
      tables = line_.tables(layout_);
    } catch (const InputError&) {
      return;  // The parser reports it, in its turn.
    }
    for (; tables != 0; tables &= tables - 1) {
      const std::string_view text = line_.fields()[std::countr_zero(tables)];
      if (!has_table_prefix(text, layout_.spelling) && !visit(text)) return;
    }
  }
}

/// Looks for a table without a prefix that has only one reading.
void ListReader::settle_radix(ListBlock& block) {
  bool ambiguous = false;
  visit_bare_tables(block, ambiguous, [&](std::string_view text) {
    const Readings readings = readings_of(text, layout_.spelling);
    const bool is_open = layout_.dont_cares != DontCares::reject && is_open_binary(text);
    ambiguous |= readings.hex;
    if (readings.hex == readings.binary && !is_open) return true;
    layout_.spelling.radix = readings.hex ? Radix::hex : Radix::binary;
    return false;
  });
}

void ListReader::warn_of_decimal(ListBlock& block) {
  visit_bare_tables(block, false, [&](std::string_view text) {
    const Readings readings = readings_of(text, layout_.spelling);
    if (readings.hex && !readings.binary) decimal_digits_ += text.size();
    may_be_decimal_ = std::ranges::all_of(text, is_digit) && (text.size() < 2 || text[0] != '0');
    return may_be_decimal_;
  });
  if (may_be_decimal_ && decimal_digits_ >= suspicious_digits) {
    block.warnings.push_back(Place{source_.name()}.warning(
        "the tables are read as hex, but no digit is a letter; option \"radix\" hex confirms ",
        "that, and option \"radix\" decimal with option \"inputs\" reads them as decimal"));
    may_be_decimal_ = false;
  }
  // Large lists are not split twice for this.
  if (next_line_ > enough_votes) may_be_decimal_ = false;
}

bool ListReader::next(ListBlock& block) {
  block.size = 0;
  block.first_line = next_line_;
  block.warnings.clear();
  if (!extend(block)) return false;
  if (!raw_words_ && !opened_ && next_line(block, start_of(block), false)) {
    opened_ = true;
    read_opening(block);
  }
  if (vote_) settle_columns(block);
  if (!layout_.spelling.radix && !layout_.spelling.inputs) settle_radix(block);
  if (may_be_decimal_) warn_of_decimal(block);
  block.file = source_.name();
  block.layout = layout_;
  block.raw_words = raw_words_;
  return true;
}

}  // namespace boolmatch::formats
