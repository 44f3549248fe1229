// Lines, words and numbers of a text, and errors that say where they are.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/core/deadline.hpp"
#include "base/core/text.hpp"
#include "base/io/source.hpp"
#include "boolmatch/error.hpp"
#include "formats/tables/table_text.hpp"

namespace boolmatch::formats {

using io::as_text;
using io::Source;

inline constexpr std::size_t max_design_bytes = std::size_t{256} << 20;
/// For Verilog and cell libraries, which take more words to say as much.
inline constexpr std::size_t max_netlist_bytes = std::size_t{1} << 30;
inline constexpr unsigned max_nesting = 200;

struct Place {
  std::string_view file{};
  /// 0 stands for the whole file.
  std::size_t line = 0;

  template <class... Parts>
  InputError error(const Parts&... cause) const {
    return {std::string(file), line, message_of(cause...)};
  }
  template <class... Parts>
  [[noreturn]] void fail(const Parts&... cause) const {
    throw error(cause...);
  }
  template <class... Parts>
  std::string warning(const Parts&... cause) const {
    return error(cause...).what();
  }
};

/// The rest of the input. Throws InputError past `limit` bytes.
std::string read_whole(Source source, std::size_t limit, const Deadline& deadline);

class Lines {
 public:
  Lines(std::string_view text, std::string_view file) : rest_(text), place_{file} {}

  /// Empty at the end of the text.
  std::optional<std::string_view> next();
  /// Of the line that `next` gave last.
  const Place& place() const { return place_; }
  /// The last line that `next` gave had no line ending.
  bool unterminated() const { return unterminated_; }
  std::string_view rest() const { return rest_; }
  void skip(std::size_t bytes);

 private:
  std::string_view rest_;
  Place place_;
  bool unterminated_ = false;
};

constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }

/// The line up to its first '#', trimmed.
std::string_view without_comment(std::string_view line);
/// Removes the first word from `text`. Empty if there is none.
std::string_view take_word(std::string_view& text);
std::vector<std::string_view> split_words(std::string_view text);
/// Empty unless the word is a decimal number that fits.
std::optional<std::size_t> whole_number(std::string_view word);
/// Empty unless the word is a finite number.
std::optional<double> real_number(std::string_view word);
/// `list` holds words with one space between them.
bool is_one_of(std::string_view word, std::string_view list);

}  // namespace boolmatch::formats
