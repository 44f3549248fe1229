// What holds for the readers of tables: they throw InputError, or give tables that survive being
// written and read again. The first byte chooses the spelling.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "formats/tables/table_list.hpp"

namespace boolmatch::fuzz {

struct SpelledText {
  /// Needs at least one byte.
  SpelledText(const std::uint8_t* data, std::size_t size)
      : text(reinterpret_cast<const char*>(data) + 1, size - 1) {
    if (data[0] % 16 < 12) spelling.inputs = data[0] % 16;
    if (data[0] & 16) spelling.radix = data[0] & 32 ? Radix::binary : Radix::hex;
    if ((data[0] & 48) == 32) spelling.radix = Radix::decimal;
    spelling.lsb_first = (data[0] & 64) != 0;
    tables_per_line = data[0] & 128 ? 2 : 1;
  }

  std::string_view text;
  Spelling spelling;
  unsigned tables_per_line;
};

inline void check_table(const TruthTable& table, const Spelling& spelling) {
  if (spelling.inputs && table.inputs() != *spelling.inputs) std::abort();
  try {
    if (table.inputs() <= 12 && parse_table("0x" + table.hex(), {table.inputs()}) != table) {
      std::abort();
    }
  } catch (const InputError&) {
    std::abort();
  }
}

/// The extension of `file` chooses the reader.
inline void check_list_reader(const char* file, const std::uint8_t* data, std::size_t size) {
  if (size == 0) return;
  const SpelledText input(data, size);
  try {
    // The size of the text stands in for further bits of choice.
    const std::vector<std::string> columns(size % 5 == 0 ? 1 : 0, size % 2 == 0 ? "2" : "table");
    formats::ListReader reader(io::Source::of_bytes(input.text, file), input.spelling,
                               input.tables_per_line, columns,
                               size % 3 == 0 ? DontCares::free : DontCares::reject);
    std::size_t last_line = 0;
    for (formats::ListBlock block; reader.next(block);) {
      formats::BlockParser parser(block);
      for (formats::ListEntry entry; parser.next(entry); last_line = entry.line) {
        if (entry.line <= last_line) std::abort();
        for (unsigned t = 0; t < input.tables_per_line; ++t) {
          check_table(entry.tables[t], input.spelling);
        }
      }
    }
  } catch (const InputError&) {
    return;
  }
}

}  // namespace boolmatch::fuzz
