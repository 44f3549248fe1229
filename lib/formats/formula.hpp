// Boolean formulas in the spellings of Verilog, Liberty and genlib. From loose to tight:
// ?:  ||  &&  OR (| +)  XOR (^ ~^) and AND (& * or a space)  NOT (! ~ or a ' after).
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "formats/parsed_circuit.hpp"
#include "formats/scan.hpp"

namespace boolmatch::formats {

inline constexpr unsigned max_nesting = 200;

/// The dialects differ in how XOR ranks against AND.
enum class Dialect {
  free,     ///< Neither binds tighter. A line ending outside brackets is no AND.
  liberty,  ///< XOR binds tighter.
  genlib,   ///< AND binds tighter, as in ABC.
};

class FormulaParser {
 public:
  using Lookup = std::function<Signal(const std::string& name)>;

  FormulaParser(std::string_view text, Place start, Dialect dialect, Circuit& graph, Lookup lookup);

  /// Reads one formula and stops before whatever cannot continue it.
  Signal formula();
  /// Reads one formula, which must be all of the text.
  Signal whole_formula();
  /// Reads `NAME =` or `assign NAME =`, if that comes next.
  std::optional<std::string> assigned_name();
  /// Reads the semicolons after a formula. Needs one, a new line or the end.
  void end_statement();

  bool at_end() const { return next_.token.kind == Kind::end; }
  const Place& place() const { return next_.place; }
  /// XOR has met AND without brackets, which the free dialect refuses.
  bool mixed_xor_and() const { return mixed_xor_and_; }

 private:
  enum class Kind { end, name, constant, symbol };
  struct Token {
    Kind kind = Kind::end;
    std::string_view text{};
    bool starts_line = false;
  };
  /// The token that comes next, and the text after it.
  struct Cursor {
    Token token{};
    std::string_view rest{};
    Place place{};
  };

  void advance();
  void skip_blanks();
  Token take_token();
  bool accept(std::string_view symbols);
  void expect(std::string_view symbol);
  [[noreturn]] void fail_expected(std::string_view what) const;
  bool at_implied_and() const;

  Signal chain(unsigned level);
  Signal products_and_parities();
  Signal operand();

  Cursor next_;
  Dialect dialect_;
  Circuit& graph_;
  Lookup lookup_;
  unsigned depth_ = 0;
  unsigned brackets_ = 0;
  bool mixed_xor_and_ = false;
};

}  // namespace boolmatch::formats
