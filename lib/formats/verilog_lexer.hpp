// Verilog's tokens. Comments, attributes and compiler directives end here.
#pragma once

#include <string_view>
#include <unordered_set>

#include "formats/scan.hpp"

namespace boolmatch::formats {

/// Verilog that may be right, but is no netlist.
class BehaviouralVerilog : public InputError {
 public:
  explicit BehaviouralVerilog(const InputError& error) : InputError(error) {}
};

class VerilogLexer {
 public:
  enum class Kind { end, word, escaped, number, string, symbol };
  struct Token {
    Kind kind = Kind::end;
    std::string_view text{};
    std::size_t line = 0;
    /// The value of an attribute `init` before it.
    std::string_view initial{};
  };

  VerilogLexer(std::string_view text, std::string_view file, Watch& watch);

  const Token& peek() const { return token_; }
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
  /// Throws BehaviouralVerilog, with the way to turn the file into a netlist.
  [[noreturn]] void refuse(std::string_view what) const;

 private:
  void advance();
  void skip(std::size_t count);
  bool skip_comment();
  void skip_attribute();
  bool skip_directive();
  void skip_branch(bool seeks_branch);
  std::string_view take_text(std::size_t length);
  std::string_view take_macro_name();
  std::size_t word_length(std::size_t from) const;
  std::size_t number_length() const;
  std::size_t string_length() const;

  std::string_view rest_;
  std::string_view file_;
  Watch& watch_;
  std::size_t line_ = 1;
  Token token_;
  std::unordered_set<std::string_view> macros_;
};

}  // namespace boolmatch::formats
