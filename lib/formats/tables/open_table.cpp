// Tables with don't-cares: `-` or `x` among binary digits, and `x` in any Verilog constant.
#include <algorithm>

#include "formats/text/constants.hpp"
#include "formats/text/scan.hpp"

namespace boolmatch::formats {
namespace {

constexpr std::string_view open_digits = "-xX?";

bool is_open_digit(char c) { return open_digits.find(c) != std::string_view::npos; }

}  // namespace

bool is_open_binary(std::string_view text) {
  // Shorter ones, such as x1, are names.
  return text.size() >= 4 && (text.size() & (text.size() - 1)) == 0 &&
         text.find_first_not_of("01-xX") == text.npos && text.find_first_of("01") != text.npos &&
         text.find_first_not_of("01") != text.npos && !has_table_prefix(text, {});
}

std::optional<OpenTable> parse_open_table(std::string_view text, const Spelling& spelling) {
  text = unwrapped(trimmed(text));
  const std::size_t tick = text.find('\'');
  std::string prefix = "0b";
  std::string digits;
  unsigned base = 2;
  std::optional<std::size_t> width;
  if (tick != text.npos && tick + 2 < text.size()) {
    width = whole_number(text.substr(0, tick));
    const int letter = text[tick + 1] | 0x20;
    base = letter == 'h' ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 0;
    if (!width || base == 0) return std::nullopt;
    prefix = concat(*width, "'b");
    digits = text.substr(tick + 2);
  } else if (text.starts_with("0b") || text.starts_with("0B")) {
    digits = text.substr(2);
  } else if (is_open_binary(text) && spelling.radix.value_or(Radix::binary) == Radix::binary) {
    digits = text;
  }
  if (std::ranges::none_of(digits, is_open_digit)) return std::nullopt;
  std::ranges::replace_if(digits, is_open_digit, 'x');
  std::string bits = bits_of_digits(digits, base);
  if (bits.empty() || bits.find('z') != bits.npos) return std::nullopt;
  // As in Verilog, an x on top fills the width.
  if (width && *width <= std::size_t{1} << max_inputs && bits.back() == 'x' &&
      bits.find('1', *width) == bits.npos) {
    bits.resize(*width, 'x');
  }
  const auto points_with = [&](char wanted) {
    std::string plain = prefix;
    for (auto bit = bits.rbegin(); bit != bits.rend(); ++bit) plain += *bit == wanted ? '1' : '0';
    try {
      return parse_table(plain, {spelling.inputs, Radix::binary, spelling.lsb_first});
    } catch (const InputError& error) {
      // The user's own text is named, not the filled one.
      throw InputError(concat(quoted(text), error.cause().substr(quoted(plain).size())));
    }
  };
  return OpenTable{points_with('1'), points_with('x')};
}

}  // namespace boolmatch::formats
