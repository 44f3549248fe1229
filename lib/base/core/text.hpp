// Small helpers for messages and records. {fmt} writes the numbers, but stays out of this header,
// which nearly every file includes.
#pragma once

#include <concepts>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "base/kernels/words.hpp"
#include "boolmatch/error.hpp"

namespace boolmatch {

class Transform;

inline void append(std::string& text, std::string_view part) { text += part; }
inline void append(std::string& text, char part) { text += part; }
void append(std::string& text, double number);
/// As its `operator<<` prints it.
void append(std::string& text, const Transform& transform);
void append_number(std::string& text, unsigned long long number);
template <std::unsigned_integral Number>
void append(std::string& text, Number number) {
  append_number(text, number);
}
template <std::signed_integral Number>
void append(std::string& text, Number number) {
  text += std::to_string(number);
}

template <class First, class Second, class... Rest>
void append(std::string& text, const First& first, const Second& second, const Rest&... rest) {
  append(text, first);
  append(text, second, rest...);
}

/// Strings, characters and numbers, one after the other.
template <class... Parts>
std::string concat(const Parts&... parts) {
  std::string text;
  append(text, parts...);
  return text;
}

/// The same, where a part may also be an OptionName or a Message.
template <class... Parts>
Message message_of(const Parts&... parts) {
  Message message;
  const auto add = [&]<class Part>(const Part& part) {
    if constexpr (std::same_as<Part, OptionName> || std::same_as<Part, Message>) {
      message += part;
    } else {
      message += concat(part);
    }
  };
  (add(parts), ...);
  return message;
}

template <class Range>
std::string join(const Range& parts, std::string_view separator) {
  std::string text;
  std::string_view before;
  for (const auto& part : parts) {
    append(text, before, part);
    before = separator;
  }
  return text;
}

/// Writes the number of an input and returns the end. Needs room for two characters.
inline char* write_pin(char* place, unsigned pin) {
  *place = static_cast<char>('0' + pin / 10);
  place += pin >= 10;
  *place = static_cast<char>('0' + pin % 10);
  return place + 1;
}

/// "1 input", "2 inputs".
std::string counted(std::size_t count, std::string_view noun);

/// A user's text for a message: in quotes, cut short, with control characters escaped.
std::string in_quotes(std::string_view text);
/// An object, so that a call with a string cannot find `std::quoted`.
inline constexpr auto quoted = [](std::string_view text) { return in_quotes(text); };

/// At most `longest` characters, escaped. What XML cannot hold becomes the replacement character.
std::string xml_text(std::string_view text, std::size_t longest = std::string_view::npos);

std::string lower_case(std::string_view text);

/// Appends what `TruthTable::hex` returns.
void append_hex(std::string& text, std::span<const Word> words, unsigned inputs);

}  // namespace boolmatch
