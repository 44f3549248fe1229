// What the list reader needs to know about the text of one table, beyond `parse_table`.
#pragma once

#include <string_view>

#include "boolmatch/parse.hpp"

namespace boolmatch::formats {

inline constexpr std::string_view no_break_space = "\xc2\xa0";

/// One output's table, and the points that its file leaves open.
struct OpenTable {
  TruthTable values{};
  std::optional<TruthTable> open{};
  /// Where the first of them is.
  std::size_t line = 0;
};

/// 16 for a character that is no hex digit.
inline unsigned digit_value(char c) {
  if (c >= '0' && c <= '9') return c - '0';
  const int letter = (c | 0x20) - 'a';
  return letter >= 0 && letter < 6 ? letter + 10 : 16;
}

/// Whether the text announces a table by a prefix, such as `0x` or `8'h`. It may still be wrong.
bool has_table_prefix(std::string_view text, const Spelling& spelling);

/// The ways in which text without a prefix is a table, whatever `spelling.radix` says.
struct Readings {
  bool hex = false;
  bool binary = false;
};
Readings readings_of(std::string_view text, const Spelling& spelling);

/// The quick path for hex of at least 6 inputs, which reuses the table's memory. False for any
/// other text, and the table is then unspecified.
bool parse_wide_hex(std::string_view text, const Spelling& spelling, TruthTable& table);

/// Whether text without a prefix is a table in the radix that is asked for, or in some radix.
bool is_bare_table(std::string_view text, const Spelling& spelling);

/// Bare binary digits with `-` or `x` among them.
bool is_open_binary(std::string_view text);
/// Empty unless the text is a table with don't-cares. Throws InputError for a wrong length.
std::optional<OpenTable> parse_open_table(std::string_view text, const Spelling& spelling);

/// The constant in `INIT=8'he8` or `.INIT(8'he8))`, or else all of the text.
std::string_view unwrapped(std::string_view text);
/// In a list, also the bare digits in `INIT=e8`.
std::string_view unwrapped_field(std::string_view field);

std::string_view trimmed(std::string_view text);

}  // namespace boolmatch::formats
