#include "formats/rtl/statements.hpp"

#include <algorithm>
#include <charconv>

#include "formats/text/constants.hpp"

namespace boolmatch::formats::rtl {

std::string bits_of_constant(std::string_view word) {
  constexpr unsigned integer_bits = 32;
  std::int64_t number = 0;
  std::from_chars(word.data(), word.data() + word.size(), number);
  const std::size_t tick = word.find('\'');
  std::string bits;
  if (tick == word.npos) {
    for (unsigned at = 0; at < integer_bits; ++at) bits += "01"[(number >> at) & 1];
    return bits;
  }
  bits.assign(word.rbegin(), word.rend() - static_cast<std::ptrdiff_t>(tick + 1));
  std::erase(bits, 's');
  bits.resize(number, bits.empty() || bits.back() == '1' ? '0' : bits.back());
  return bits;
}

std::string_view bare(std::string_view name) { return name.substr(name.starts_with('\\') ? 1 : 0); }

Statements::Statements(std::string_view text, const Input& input)
    : input_(input), lines_(text, input.file) {
  skip();
}

void Statements::skip() {
  input_.deadline.tick();
  line_ = rest_ = std::exchange(next_, {});
  attributes_.swap(next_attributes_);
  next_attributes_.clear();
  while (const std::optional<std::string_view> line = lines_.next()) {
    std::string_view text = *line;
    const std::string_view keyword = take_word(text);
    if (keyword == "attribute") {
      const std::string_view name = bare(take_word(text));
      next_attributes_.emplace_back(name, trimmed(text));
    } else if (!keyword.empty() && keyword != "#" && keyword != "autoidx") {
      next_ = trimmed(*line);
      break;
    }
  }
}

bool Statements::accept(std::string_view keyword) {
  if (next_.substr(0, next_.find(' ')) != keyword) return false;
  skip();
  word();
  return true;
}

void Statements::expect(std::string_view keyword) {
  if (accept(keyword)) return;
  skip();
  fail();
}

std::int32_t Statements::integer(std::string_view word) const {
  std::int32_t number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc() || end != word.data() + word.size()) fail();
  return number;
}

Bits Statements::signal() {
  const std::string_view first = word();
  if (first == "{") {
    Bits bits;
    while (!rest().starts_with('}')) {
      const Bits part = signal();
      bits.insert(bits.end(), part.rbegin(), part.rend());
    }
    word();
    std::ranges::reverse(bits);
    return bits;
  }
  if (!first.empty() && (is_digit(first.front()) || first.front() == '-')) {
    const std::string digits = bits_of_constant(first);
    Bits bits = signals_of(digits);
    for (std::size_t at = 0; at < bits.size(); ++at) {
      if (digits[at] == '-') bits[at] = any_value;
    }
    return bits;
  }
  const auto found = wires.find(first);
  if (found == wires.end()) fail();
  std::size_t low = 0;
  std::size_t end = found->second.second;
  if (rest().starts_with('[')) {
    std::string_view part = word();
    part = part.substr(1, part.size() - 2);
    low = integer(part.substr(part.find(':') + 1));
    end = integer(part.substr(0, part.find(':'))) + 1;
    if (low > end || end > found->second.second) fail();
  }
  Bits bits(end - low);
  for (Signal& bit : bits) bit = Signal(static_cast<Node>(found->second.first + low++));
  return bits;
}

std::string_view Statements::attribute(std::string_view name) const {
  const auto found = std::ranges::find(attributes_, name, &Attributes::value_type::first);
  return found == attributes_.end() ? std::string_view() : found->second;
}

bool Statements::is_marked(std::string_view name) const {
  const std::string_view value = attribute(name);
  return value.starts_with('"') || bits_of_constant(value).find('1') != value.npos;
}

void Statements::fail() const {
  Place{input_.file}.fail("Yosys wrote ", quoted(line_), ", which is not read");
}

}  // namespace boolmatch::formats::rtl
