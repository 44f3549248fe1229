// Bad text or files throw InputError. A call that breaks a stated precondition throws
// std::invalid_argument, whose message names the call.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "boolmatch/api.hpp"

namespace boolmatch {

/// A setting that a message points to, by the name of its field or keyword.
struct OptionName {
  std::string name;
};

/// How a program's users know its settings.
using OptionSpelling = std::string (*)(std::string_view name);
/// The library's own: `option "dont_cares"`.
BOOLMATCH_API std::string spell_as_setting(std::string_view name);

/// Text for people. The names of options are kept apart from it, and so from the user's own words.
class BOOLMATCH_API Message {
 public:
  Message(std::string text = {}) : text_(std::move(text)) {}
  Message(const char* text) : text_(text) {}
  Message(const OptionName& option) : options_{{0, option.name}} {}

  Message& operator+=(const Message& more);
  std::string text(OptionSpelling spelling = spell_as_setting) const;

 private:
  std::string text_;
  /// Each with the place in the text where it goes.
  std::vector<std::pair<std::size_t, std::string>> options_;
};

/// `what()` reads "FILE:LINE: cause". An empty file or a line of 0 is left out.
class BOOLMATCH_API InputError : public std::runtime_error {
 public:
  InputError(const std::string& file, std::size_t line, const Message& cause);
  explicit InputError(const Message& cause) : InputError({}, 0, cause) {}

  const std::string& file() const { return file_; }
  std::size_t line() const { return line_; }
  std::string cause() const { return cause_.text(); }
  const Message& message() const { return cause_; }
  /// As `what()`, with the options in that spelling.
  std::string text(OptionSpelling spelling) const;

 private:
  std::string file_;
  std::size_t line_;
  Message cause_;
};

/// A call whose result cannot say "undecided", such as a reader, reached one of its `Limits`.
class BOOLMATCH_API LimitError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace boolmatch
