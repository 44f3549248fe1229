#include "formats/expressions/formula.hpp"

#include <algorithm>
#include <array>

namespace boolmatch::formats {

FormulaParser::FormulaParser(std::string_view text, Place start, Dialect dialect, Netlist& netlist,
                             Lookup lookup)
    : next_(text, start, dialect),
      dialect_(dialect),
      netlist_(netlist),
      lookup_(std::move(lookup)) {}

bool FormulaParser::accept(std::string_view symbols) {
  if (next_.token().kind != TokenKind::symbol || !is_one_of(next_.token().text, symbols))
    return false;
  doubts_.has_book_sign |= is_one_of(next_.token().text, "+ '");
  next_.advance();
  return true;
}

void FormulaParser::expect(std::string_view symbol) {
  if (!accept(symbol)) fail_expected(quoted(symbol));
}

void FormulaParser::fail_expected(std::string_view what) const {
  if (at_end()) place().fail("expected ", what, " at the end of the expression");
  const std::string_view after = next_.rest().substr(0, next_.rest().find('\n'));
  place().fail("expected ", what, " at ", quoted(concat(next_.token().text, after)));
}

bool FormulaParser::at_implied_and() const {
  const FormulaToken& token = next_.token();
  if (at_end() || dialect_ == Dialect::equations ||
      (dialect_ == Dialect::free && token.starts_line && brackets_ == 0))
    return false;
  return token.kind != TokenKind::symbol || is_one_of(token.text, "( ! ~");
}

Signal FormulaParser::formula() {
  if (depth_++ > max_nesting) place().fail("nesting is deeper than the limit of ", max_nesting);
  Signal result = chain(0);
  if (accept("?")) {
    const Signal then = formula();
    expect(":");
    result = netlist_.choose(result, then, formula());
  }
  --depth_;
  return result;
}

Signal FormulaParser::whole_formula() {
  const Signal result = formula();
  if (!at_end()) fail_expected("an operator");
  return result;
}

Signal FormulaParser::chain(unsigned level) {
  constexpr std::array<std::string_view, 3> operators = {"||", "&&", "| +"};
  if (level == operators.size()) return products_and_parities();
  Signal result = chain(level + 1);
  while (accept(operators[level])) {
    const Signal next = chain(level + 1);
    result = operators[level] == "&&" ? netlist_.both(result, next) : netlist_.either(result, next);
  }
  return result;
}

Signal FormulaParser::products_and_parities() {
  const bool xor_is_tight = dialect_ == Dialect::liberty;
  const auto combine = [&](bool is_xor, Signal a, Signal b) {
    return is_xor ? netlist_.differ(a, b) : netlist_.both(a, b);
  };
  Signal finished = Signal::constant(xor_is_tight);
  Signal run = operand();
  bool has_xor = false;
  bool has_and = false;
  while (true) {
    const bool is_xnor = accept("~^");
    const bool is_xor = is_xnor || accept("^");
    const bool has_sign = !is_xor && accept("& *");
    if (!is_xor && !has_sign && !at_implied_and()) break;
    doubts_.has_and_sign |= has_sign;
    (is_xor ? has_xor : has_and) = true;
    if (has_xor && has_and && dialect_ == Dialect::free) {
      place().fail("XOR meets AND without brackets: Liberty reads a^b&c as (a^b)&c and Verilog ",
                   "as a^(b&c), so add brackets");
    }
    const FormulaToken word = next_.token();
    const bool may_be_operator = dialect_ == Dialect::free && !is_xor && !has_sign &&
                                 !word.is_quoted && next_.rest().starts_with(' ') &&
                                 is_one_of(lower_case(word.text), "v then implies iff");
    if (is_xor == xor_is_tight) {
      run = combine(is_xor, run, operand()).negated_if(is_xnor);
    } else {
      finished = combine(is_xor, finished, run).negated_if(is_xnor);
      run = operand();
    }
    if (may_be_operator && at_implied_and()) {
      place().fail(quoted(word.text),
                   " may be an operator or an input: the operators are ! & ^ |, ",
                   "and an input of that name goes in double quotes");
    }
  }
  return combine(!xor_is_tight, finished, run);
}

Signal FormulaParser::operand() {
  bool negated = false;
  while (accept("! ~")) negated = !negated;
  Signal result;
  if (next_.token().kind == TokenKind::name) {
    result = named_operand();
  } else if (next_.token().kind == TokenKind::constant) {
    result = Signal::constant(next_.token().text.ends_with('1'));
    next_.advance();
  } else if (accept("(")) {
    ++brackets_;
    result = formula();
    --brackets_;
    expect(")");
  } else {
    fail_expected("a name, a constant or '('");
  }
  while (accept("'")) negated = !negated;
  return result.negated_if(negated);
}

// VHDL's `s(0)` is the name `s[0]`.
std::string_view FormulaParser::take_name() {
  const std::string_view name = next_.token().text;
  const std::string_view rest = next_.rest();
  const std::size_t open = rest.find_first_not_of(' ');
  if (dialect_ == Dialect::free && open != std::string_view::npos && rest[open] == '(') {
    const std::size_t close = rest.find_first_not_of("0123456789 ", open + 1);
    const std::string_view index = trimmed(rest.substr(open + 1, close - open - 1));
    if (close != std::string_view::npos && rest[close] == ')' && whole_number(index)) {
      next_.skip(close + 1);
      next_.advance();
      return netlist_.keep(concat(name, '[', index, ']'));
    }
  }
  next_.advance();
  return name;
}

Signal FormulaParser::named_operand() {
  const FormulaToken first = next_.token();
  const bool touches_bracket = next_.rest().starts_with('(');
  const std::string_view name = take_name();
  if (first.is_quoted) doubts_.quoted.insert(name);
  if (dialect_ != Dialect::free || first.is_quoted || !at_implied_and() ||
      next_.token().text != "(" || name != first.text) {
    return lookup_(name);
  }
  if (is_one_of(lower_case(name), "inv buf buff neg lcell")) {
    place().fail(quoted(name), " cannot be called: write !a for NOT, and put & after an input of ",
                 "that name");
  }
  // A book's A(B+C) is a product, but its A(B) would be written AB.
  FormulaLexer inside = next_;
  inside.advance();
  inside.advance();
  const bool is_word = name.size() > 1 && is_letter(name[1]);
  const bool has_one_operand = inside.token().text == ")";
  if (touches_bracket ? is_word || has_one_operand : is_word && has_one_operand) {
    doubts_.calls.push_back(first);
  }
  return lookup_(name);
}

std::optional<std::string_view> FormulaParser::assigned_name() {
  const FormulaLexer start = next_;
  std::string_view name;
  for (bool first = true; next_.token().kind == TokenKind::name && (first || name == "assign");
       first = false) {
    name = take_name();
    if (accept("=")) return name;
  }
  next_ = start;
  return std::nullopt;
}

std::vector<std::string_view> FormulaParser::names() {
  std::vector<std::string_view> list;
  while (next_.token().kind == TokenKind::name) list.push_back(take_name());
  return list;
}

void FormulaParser::end_statement() {
  const bool ends_line = at_end() || next_.token().starts_line;
  if (dialect_ == Dialect::equations) {
    expect(";");
  } else if (!ends_line && !accept(";")) {
    fail_expected("an operator");
  }
  while (accept(";")) {
  }
}

}  // namespace boolmatch::formats
