// Verilog's tokens. Comments, attributes, macros and compiler directives end here.
#pragma once

#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/readers.hpp"

namespace boolmatch::formats {

class VerilogLexer {
 public:
  enum class Kind { end, word, escaped, number, string, symbol };
  struct Token {
    Kind kind = Kind::end;
    std::string_view text{};
    std::size_t line = 0;
    /// The attribute `blackbox` stands before it.
    bool is_black_box = false;
  };
  /// The symbol for the attribute that gives an initial value. The tokens of its value follow it.
  static constexpr std::string_view init_attribute = "(* init *)";

  explicit VerilogLexer(const Input& input);

  const Token& peek() const { return token_; }
  /// The text after the token, from its first character that is no space.
  std::string_view upcoming() const;
  Token take();
  Place place() const { return {file_, token_.line}; }
  bool at_end() const { return token_.kind == Kind::end; }
  bool at_name() const { return token_.kind == Kind::word || token_.kind == Kind::escaped; }
  /// For keywords and symbols.
  bool at(std::string_view text) const {
    return token_.text == text && (token_.kind == Kind::word || token_.kind == Kind::symbol);
  }
  bool accept(std::string_view text);
  void expect(std::string_view text);
  std::string_view name();
  /// Up to and with the ')' that closes a '(' which has been read.
  void skip_to_closing_bracket();
  void skip_past(std::string_view keyword);

  [[noreturn]] void fail_expected(std::string_view what) const;
  /// For what is behavioural, and so left to Yosys.
  UnreadVerilog refusal(std::string_view what) const;
  [[noreturn]] void refuse(std::string_view what) const { throw refusal(what); }

 private:
  static constexpr bool is_word_part(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '$';
  }

  void advance();
  void skip(std::size_t count);
  std::string_view take_text(std::size_t length);
  std::size_t word_length(std::size_t from) const;
  std::size_t number_length() const;
  std::size_t string_length() const;

  // In verilog_directives.cpp.
  void define(std::string_view definition);
  std::optional<std::string_view> take_comment();
  bool skip_comment();
  /// Gives the value of `init`, if that is among the attributes.
  std::optional<std::string_view> take_attributes();
  bool follow_directive();
  void skip_branch(bool seeks_branch);
  std::string_view take_macro_name();
  /// The text is read before the rest.
  void insert(std::string_view text);
  [[noreturn]] void fail_directive() const;

  std::string_view rest_;
  std::string_view file_;
  Deadline& deadline_;
  std::size_t line_ = 1;
  Token token_;
  /// A macro that takes arguments has no text.
  std::unordered_map<std::string_view, std::optional<std::string_view>> macros_;
  /// What is left of the file, and of each macro around the one that is being read.
  std::vector<std::string_view> suspended_;
  std::size_t inserted_bytes_ = 0;
  /// The lines of the `ifdefs that are open.
  std::vector<std::size_t> conditions_;
};

}  // namespace boolmatch::formats
