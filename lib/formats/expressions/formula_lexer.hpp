// The names, constants and operators of a formula.
#pragma once

#include <string_view>

#include "formats/text/scan.hpp"

namespace boolmatch::formats {

/// The dialects differ in how XOR ranks against AND, and in what a name may hold.
enum class Dialect {
  free,       ///< Neither binds tighter. A line ending outside brackets is no AND.
  liberty,    ///< XOR binds tighter.
  genlib,     ///< AND binds tighter, as in ABC.
  equations,  ///< As genlib, and a name is anything between spaces and ABC's operators.
};

enum class TokenKind { end, name, constant, symbol };

struct FormulaToken {
  TokenKind kind = TokenKind::end;
  /// Other spellings of an operator are given as the usual one.
  std::string_view text{};
  std::size_t line = 0;
  bool starts_line = false;
  /// In double quotes or escaped, and so a name whatever it looks like.
  bool is_quoted = false;
};

/// Whether the free dialect takes the word for a constant, or refuses it as an operator.
bool is_reserved_word(std::string_view word);

/// A place in the text, which can be copied to come back to it.
class FormulaLexer {
 public:
  FormulaLexer(std::string_view text, Place start, Dialect dialect)
      : rest_(text), place_(start), dialect_(dialect) {
    advance();
  }

  void advance();
  /// Passes over text after the token, which must be on its line.
  void skip(std::size_t count) { rest_.remove_prefix(count); }
  const FormulaToken& token() const { return token_; }
  /// The text after the token.
  std::string_view rest() const { return rest_; }
  const Place& place() const { return place_; }

 private:
  void skip_blanks(bool after_operand);
  bool at_comment(std::size_t line, bool after_operand) const;
  void take(TokenKind kind, std::size_t length);
  void take_token();
  bool take_other_spelling();
  void take_word_token(std::size_t length);

  FormulaToken token_;
  std::string_view rest_;
  Place place_;
  Dialect dialect_;
  bool line_is_blank_ = true;
};

}  // namespace boolmatch::formats
