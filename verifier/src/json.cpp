// The JSON grammar, by recursive descent under a limit on nesting.
#include "json.hpp"

#include <charconv>

#include "boolmatch/verifier.hpp"

namespace boolmatch::verifier {
namespace {

constexpr int max_depth = 64;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_plain(char c) { return static_cast<unsigned char>(c) >= ' ' && c != '"' && c != '\\'; }

}  // namespace

void append_utf8(std::string& text, char32_t code) {
  if (code >= 0xd800 && code < 0xe000) code = 0xfffd;  // half of a pair
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((more == 0 ? 0 : 0xff80 >> more) | code >> (6 * more));
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3f));
}

char JsonReader::peek() {
  while (take(" ") || take("\t") || take("\r") || take("\n")) {
  }
  return position_ < text_.size() ? text_[position_] : '\0';
}

void JsonReader::object(const std::function<void(const std::string&)>& member) {
  list('{', '}', [&] {
    const std::string key = string();
    expect(':');
    member(key);
  });
}

void JsonReader::array(const std::function<void()>& element) { list('[', ']', element); }

std::string JsonReader::string() {
  std::string value;
  read_string(&value);
  return value;
}

void JsonReader::read_string(std::string* value) {
  if (peek() != '"') fail("expected a string");
  for (++position_;;) {
    const std::size_t start = position_;
    while (position_ < text_.size() && is_plain(text_[position_])) ++position_;
    if (value != nullptr) value->append(text_.substr(start, position_ - start));
    if (position_ == text_.size()) fail("a string is not closed");
    if (take("\"")) return;
    if (!take("\\")) fail("a control character in a string");
    const char32_t code = escape();
    if (value != nullptr) append_utf8(*value, code);
  }
}

std::optional<bool> JsonReader::boolean() {
  peek();
  if (take("true")) return true;
  return take("false") ? std::optional(false) : std::nullopt;
}

std::int64_t JsonReader::integer() {
  if (peek() != '-' && !is_digit(peek())) fail("expected an integer");
  const std::string_view text = number();
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{}) fail("an integer is too large");
  // Data-frame tools write 3 as 3.0.
  const std::string_view rest = text.substr(end - text.data());
  if (rest.find_first_not_of(".0") != std::string_view::npos) fail("expected an integer");
  return value;
}

std::string_view JsonReader::skip() {
  const char first = peek();
  const std::size_t start = position_;
  if (first == '{') {
    object([&](const std::string&) { skip(); });
  } else if (first == '[') {
    array([&] { skip(); });
  } else if (first == '"') {
    read_string(nullptr);
  } else if (first == '-' || is_digit(first)) {
    number();
  } else if (!take("true") && !take("false") && !take("null")) {
    fail("expected a value");
  }
  return text_.substr(start, position_ - start);
}

void JsonReader::expect_end() {
  peek();
  if (position_ != text_.size()) fail("expected the end of the line");
}

void JsonReader::fail(const std::string& cause) const {
  throw Error(cause + " at character " + std::to_string(position_ + 1));
}

bool JsonReader::take(std::string_view token) {
  const bool found = text_.substr(position_).starts_with(token);
  if (found) position_ += token.size();
  return found;
}

void JsonReader::expect(char punctuation) {
  if (peek() != punctuation) fail(std::string("expected '") + punctuation + "'");
  ++position_;
}

void JsonReader::list(char open, char close, const std::function<void()>& item) {
  expect(open);
  if (++depth_ > max_depth) fail("more than " + std::to_string(max_depth) + " levels of nesting");
  if (peek() != close) {
    do {
      item();
    } while (peek() == ',' && take(","));
  }
  expect(close);
  --depth_;
}

char32_t JsonReader::escape() {
  constexpr std::string_view names = "\"\\/bfnrt";
  constexpr std::string_view values = "\"\\/\b\f\n\r\t";
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (take(names.substr(i, 1))) return values[i];
  }
  if (!take("u")) fail("a wrong escape in a string");
  const char32_t high = code_unit();
  if (high >> 10 != 0xd800 >> 10 || !take("\\u")) return high;
  return 0x10000 + ((high & 0x3ff) << 10) + (code_unit() & 0x3ff);
}

char32_t JsonReader::code_unit() {
  if (text_.size() - position_ < 4) fail("a wrong escape in a string");
  const char* const first = text_.data() + position_;
  unsigned code = 0;
  if (std::from_chars(first, first + 4, code, 16).ptr != first + 4) {
    fail("a wrong escape in a string");
  }
  position_ += 4;
  return code;
}

void JsonReader::digits() {
  const std::size_t start = position_;
  while (position_ < text_.size() && is_digit(text_[position_])) ++position_;
  if (position_ == start) fail("expected a digit");
}

std::string_view JsonReader::number() {
  const std::size_t start = position_;
  take("-");
  if (!take("0")) digits();
  if (take(".")) digits();
  if (take("e") || take("E")) {
    if (!take("+")) take("-");
    digits();
  }
  return text_.substr(start, position_ - start);
}

}  // namespace boolmatch::verifier
