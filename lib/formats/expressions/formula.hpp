// Boolean formulas in the spellings of Verilog, Liberty, genlib and textbooks. From loose to tight:
// ?:  ||  &&  OR (| +)  XOR (^ ~^) and AND (& * or a space)  NOT (! ~ or a ' after).
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "formats/expressions/formula_lexer.hpp"
#include "formats/netlists/netlist.hpp"

namespace boolmatch::formats {

class FormulaParser {
 public:
  /// The name lasts as long as the text and the netlist do.
  using Lookup = std::function<Signal(std::string_view name)>;

  /// What may have been meant otherwise than it was read.
  struct Doubts {
    /// Names with a bracket after them as if they were called, which were read as factors.
    std::vector<FormulaToken> calls{};
    /// Names that stand in quotes somewhere, and so are not in doubt.
    std::unordered_set<std::string_view> quoted{};
    bool has_and_sign = false;
    /// `+` for OR, or `'` for NOT.
    bool has_book_sign = false;
  };

  FormulaParser(std::string_view text, Place start, Dialect dialect, Netlist& netlist,
                Lookup lookup);

  /// Reads one formula and stops before whatever cannot continue it.
  Signal formula();
  /// Reads one formula, which must be all of the text.
  Signal whole_formula();
  /// Reads `NAME =` or `assign NAME =`, if that comes next.
  std::optional<std::string_view> assigned_name();
  /// Reads names up to the end of the statement.
  std::vector<std::string_view> names();
  /// Reads the semicolons after a formula. Needs one, a new line or the end.
  void end_statement();

  bool at_end() const { return next_.token().kind == TokenKind::end; }
  const Place& place() const { return next_.place(); }
  const Doubts& doubts() const { return doubts_; }

 private:
  bool accept(std::string_view symbols);
  void expect(std::string_view symbol);
  [[noreturn]] void fail_expected(std::string_view what) const;
  bool at_implied_and() const;

  Signal chain(unsigned level);
  Signal products_and_parities();
  Signal operand();
  Signal named_operand();
  std::string_view take_name();

  FormulaLexer next_;
  Dialect dialect_;
  Netlist& netlist_;
  Lookup lookup_;
  unsigned depth_ = 0;
  unsigned brackets_ = 0;
  Doubts doubts_;
};

}  // namespace boolmatch::formats
