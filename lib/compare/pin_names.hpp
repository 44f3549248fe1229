// The parts of a pin's name, and lists of names.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace boolmatch::comparing {

struct BusBit {
  std::string_view bus;
  std::int32_t index;

  bool operator==(const BusBit&) const = default;
};

/// For a name such as a[3] or a[-1].
std::optional<BusBit> bus_bit(std::string_view name);

/// The names parted by spaces, with runs such as a[0] a[1] a[2] written a[0..2].
std::string list_of(std::span<const std::string> names);
/// The same, cut short if it is long.
std::string brief_list_of(std::span<const std::string> names);

/// Letters, digits and underscores, with no digit in front.
inline bool is_plain_word(std::string_view word) {
  const auto is_letter = [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
  };
  return !word.empty() && is_letter(word.front()) &&
         std::ranges::all_of(word, [&](char c) { return is_letter(c) || (c >= '0' && c <= '9'); });
}

}  // namespace boolmatch::comparing
