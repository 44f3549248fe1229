// Cuts a list into blocks, looking ahead where a line alone does not say how to read it.
#include <bit>
#include <utility>

#include "core/text.hpp"
#include "formats/table_list.hpp"
#include "formats/table_text.hpp"

namespace boolmatch::formats {
namespace {

/// Small enough to stay in a core's cache, large enough to make a lock per block cheap.
constexpr std::size_t read_size = std::size_t{64} << 10;

}  // namespace

ListReader::ListReader(Source bytes, const Spelling& spelling, unsigned tables_per_line,
                       std::vector<std::string> columns, DontCares dont_cares)
    : raw_words_(bytes.extension() == ".tt"),
      layout_{spelling, tables_per_line},
      source_(raw_words_ ? std::move(bytes) : as_text(std::move(bytes))),
      columns_(std::move(columns)),
      dont_cares_(dont_cares) {
  if (raw_words_ && !spelling.inputs) {
    throw InputError(source_.name(), 0,
                     "a .tt file has no header: give its number of inputs with option \"inputs\"");
  }
  if (source_.extension() == ".hex" && !spelling.radix) layout_.spelling.radix = Radix::hex;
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

/// Splits the line at `at` into `line_` and moves past it.
bool ListReader::next_line(ListBlock& block, std::size_t& at, bool may_read) {
  if (at >= block.size && !(may_read && block.size < longest_lookahead && extend(block))) {
    return false;
  }
  const std::string_view rest = block.text().substr(at);
  const std::string_view line = rest.substr(0, rest.find('\n'));
  at += line.size() + 1;
  try {
    line_.split(line, layout_);
  } catch (const InputError&) {
    return false;  // The parser reports it, in its turn.
  }
  return true;
}

/// Finds the header and the table columns from the first lines.
void ListReader::settle_columns(ListBlock& block) {
  const auto wanted = static_cast<int>(layout_.tables_per_line);
  bool ambiguous = false;
  FieldSet ever_readable = 0;
  for (std::size_t begin = 0, at = 0; next_line(block, at, ambiguous); begin = at) {
    const std::size_t fields = line_.fields().size();
    if (fields == 0) continue;
    // Spreadsheets may announce their separator.
    if (before_first_entry_ && block.text().substr(begin).starts_with("sep=")) {
      block.buffer[begin] = '#';
      continue;
    }
    if (std::exchange(before_first_entry_, false)) {
      if (line_.read_as_header(layout_)) {
        block.buffer[begin] = '#';
        ambiguous = std::popcount(layout_.columns) > wanted;
        if (ambiguous) continue;
        return;
      }
      layout_.fields = fields;
      layout_.columns = ~FieldSet{0};
    }
    const FieldSet prefixed = line_.prefixed(layout_.spelling);
    const bool announced = std::popcount(prefixed) >= wanted;
    const FieldSet readable = announced ? prefixed : line_.readable(layout_.spelling);
    // A typo in a table must not pass for a label, or the labels would be read as the tables.
    const FieldSet possible = announced ? prefixed : readable | line_.mistyped();
    if (fields == layout_.fields && std::popcount(layout_.columns & possible) >= wanted) {
      layout_.columns &= possible;
      ever_readable |= readable;
    }
    ambiguous = std::popcount(layout_.columns) > wanted && layout_.columns != ~FieldSet{0};
    if (!ambiguous) return;
  }
  layout_.columns &= ever_readable;
}

/// Looks for a table without a prefix that has only one reading.
void ListReader::settle_radix(ListBlock& block) {
  bool ambiguous = false;
  for (std::size_t at = 0; next_line(block, at, ambiguous);) {
    if (line_.fields().empty()) continue;
    FieldSet tables = 0;
    try {
      tables = line_.tables(layout_);
    } catch (const InputError&) {
      continue;  // The parser reports it, in its turn.
    }
    for (; tables != 0; tables &= tables - 1) {
      const std::string_view text = line_.fields()[std::countr_zero(tables)];
      if (has_table_prefix(text, layout_.spelling)) continue;
      const Readings readings = readings_of(text, layout_.spelling);
      if (readings.hex != readings.binary) {
        layout_.spelling.radix = readings.hex ? Radix::hex : Radix::binary;
        return;
      }
      ambiguous |= readings.hex;
    }
  }
}

bool ListReader::next(ListBlock& block) {
  block.size = 0;
  block.first_line = next_line_;
  if (!extend(block)) return false;
  if (!raw_words_ && before_first_entry_) settle_columns(block);
  if (!layout_.spelling.radix && !layout_.spelling.inputs) settle_radix(block);
  block.file = source_.name();
  block.layout = layout_;
  block.raw_words = raw_words_;
  return true;
}

}  // namespace boolmatch::formats
