// A strict reader of JSON (RFC 8259). The caller pulls the values that it expects, so no tree is
// built. Every fault is an Error.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace boolmatch::verifier {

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
  // Passes over any well-formed value.
  void skip();
  void expect_end();

 private:
  [[noreturn]] void fail(const std::string& cause) const;
  bool take(std::string_view token);
  void expect(char punctuation);
  void list(char open, char close, const std::function<void()>& item);
  char escape();
  void digits();
  std::string_view number();

  std::string_view text_;
  std::size_t position_ = 0;
  int depth_ = 0;
};

}  // namespace boolmatch::verifier
