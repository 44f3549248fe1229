// A strict reader of JSON (RFC 8259). The caller pulls the values that it expects, so no tree is
// built. Every fault is an Error.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace boolmatch::verifier {

void append_utf8(std::string& text, char32_t code);

class JsonReader {
 public:
  explicit JsonReader(std::string_view text) : text_(text) {}

  // The first character of the next value, or 0 at the end.
  char peek();
  // The callbacks must consume one value.
  void object(const std::function<void(const std::string& key)>& member);
  void array(const std::function<void()>& element);
  std::string string();
  std::int64_t integer();
  // `true` or `false`, if one of them is next.
  std::optional<bool> boolean();
  // Passes over any well-formed value, and returns its text.
  std::string_view skip();
  void expect_end();

 private:
  [[noreturn]] void fail(const std::string& cause) const;
  bool take(std::string_view token);
  void expect(char punctuation);
  void list(char open, char close, const std::function<void()>& item);
  void read_string(std::string* value);
  char32_t escape();
  char32_t code_unit();
  void digits();
  std::string_view number();

  std::string_view text_;
  std::size_t position_ = 0;
  int depth_ = 0;
};

}  // namespace boolmatch::verifier
