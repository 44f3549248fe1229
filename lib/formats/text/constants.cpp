#include "formats/text/constants.hpp"

#include <algorithm>
#include <bit>

#include "formats/text/scan.hpp"

namespace boolmatch::formats {

std::string bits_of_digits(std::string_view digits, unsigned base) {
  std::string plain = lower_case(digits);
  std::erase(plain, '_');
  std::ranges::replace(plain, '?', 'z');
  std::string bits;
  if (base == 10) {
    if (plain == "x" || plain == "z") return plain;
    const std::optional<std::size_t> number = whole_number(plain);
    if (!number) return {};
    for (std::size_t rest = *number; rest != 0 || bits.empty(); rest /= 2) bits += "01"[rest % 2];
    return bits;
  }
  for (auto digit = plain.rbegin(); digit != plain.rend(); ++digit) {
    const bool is_open = *digit == 'x' || *digit == 'z';
    if (!is_open && digit_value(*digit) >= base) return {};
    for (int bit = 0; bit < std::countr_zero(base); ++bit) {
      bits += is_open ? *digit : "01"[(digit_value(*digit) >> bit) & 1];
    }
  }
  return bits;
}

std::string bits_of_number(std::string_view text) {
  const std::size_t tick = text.find('\'');
  std::optional<std::size_t> width;
  unsigned base = 10;
  if (tick != std::string_view::npos) {
    width = whole_number(trimmed(text.substr(0, tick)));
    if (tick > 0 && (width.value_or(0) == 0 || *width > max_bus_bits)) return {};
    text.remove_prefix(tick + 1);
    if (text.starts_with('s') || text.starts_with('S')) text.remove_prefix(1);
    const int letter = text.empty() ? 0 : text.front() | 0x20;
    base = letter == 'h' ? 16 : letter == 'd' ? 10 : letter == 'o' ? 8 : letter == 'b' ? 2 : 0;
    if (base == 0) return {};
    text = trimmed(text.substr(1));
  }
  std::string bits = bits_of_digits(text, base);
  if (bits.empty()) return {};
  bits.resize(width.value_or(std::max<std::size_t>(bits.size(), 32)),
              bits.back() == '1' ? '0' : bits.back());
  return bits;
}

std::string bits_of_parameter(std::string_view text) {
  if (text.size() > 2 && text.starts_with('"')) {
    text = text.substr(1, text.size() - 2);
    if (text.starts_with("0x")) return bits_of_digits(text.substr(2), 16);
    if (text.starts_with("0b")) return bits_of_digits(text.substr(2), 2);
    // Bare digits in quotes are hex for one vendor and binary for another.
    if (text.find('\'') == std::string_view::npos) return {};
  }
  std::string bits = bits_of_number(text);
  std::ranges::replace(bits, 'z', 'x');
  return bits;
}

}  // namespace boolmatch::formats
