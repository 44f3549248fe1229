#include "base/core/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <cstring>

namespace boolmatch {
namespace {

constexpr std::string_view hex_digits = "0123456789abcdef";

constexpr auto hex_pairs = [] {
  std::array<std::array<char, 2>, 256> pairs{};
  for (unsigned byte = 0; byte < 256; ++byte) {
    pairs[byte] = {hex_digits[byte / 16], hex_digits[byte % 16]};
  }
  return pairs;
}();

}  // namespace

void append(std::string& text, double number) {
  fmt::format_to(std::back_inserter(text), "{}", number);
}

void append_number(std::string& text, unsigned long long number) {
  if (number < 10) {
    text += hex_digits[number];
  } else {
    const fmt::format_int digits(number);
    text.append(digits.data(), digits.size());
  }
}

std::string counted(std::size_t count, std::string_view noun) {
  return concat(count, ' ', noun, count == 1 ? "" : noun.ends_with('s') ? "es" : "s");
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 48;
  std::string result = "'";
  for (const char c : text.substr(0, longest)) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || byte >= 0x7f) {
      append(result, "\\x", std::string_view(hex_pairs[byte].data(), 2));
    } else {
      result += c;
    }
  }
  return result + (text.size() > longest ? "...'" : "'");
}

std::string xml_text(std::string_view text, std::size_t longest) {
  std::string escaped;
  for (const char* at = text.begin(); at != text.end(); --longest) {
    if (longest == 0) return escaped + "...";
    const char* next = at;
    std::uint32_t code = boost::locale::utf::utf_traits<char>::decode(next, text.end());
    const bool decoded = boost::locale::utf::is_valid_codepoint(code);
    at = decoded ? next : at + 1;
    if (!decoded || code < 0x20 || code == 0xfffe || code == 0xffff) code = 0xfffd;
    if (code < 0x7f && code != '&' && code != '<' && code != '>' && code != '"') {
      escaped += static_cast<char>(code);
    } else {
      append(escaped, "&#", code, ';');
    }
  }
  return escaped;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

void append_hex(std::string& text, std::span<const Word> words, unsigned inputs) {
  if (inputs <= 2) {
    text += hex_digits[words.front()];
    return;
  }
  const std::size_t bytes = std::size_t{1} << (inputs - 3);
  text.resize(text.size() + 2 * bytes);
  char* end = text.data() + text.size();
  const std::size_t bytes_a_word = std::min<std::size_t>(bytes, 8);
  for (Word word : words.first(bytes / bytes_a_word)) {
    for (std::size_t b = 0; b < bytes_a_word; ++b, word >>= 8) {
      end -= 2;
      std::memcpy(end, hex_pairs[word & 0xff].data(), 2);
    }
  }
}

}  // namespace boolmatch
