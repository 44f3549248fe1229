#include "formats/formula.hpp"

#include <algorithm>
#include <array>

namespace boolmatch::formats {
namespace {

constexpr bool is_name_part(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$' ||
         c == '.';
}

// The length of the word at the start of `text`, with indices such as [3] and <3>.
std::size_t word_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size()) {
    if (is_name_part(text[length])) {
      ++length;
      continue;
    }
    if (length == 0 || (text[length] != '[' && text[length] != '<')) break;
    const std::size_t close = text.find_first_not_of("0123456789", length + 1);
    if (close == std::string_view::npos || close == length + 1) break;
    if (text[close] != (text[length] == '[' ? ']' : '>')) break;
    length = close + 1;
  }
  return length;
}

}  // namespace

FormulaParser::FormulaParser(std::string_view text, Place start, Dialect dialect, Circuit& graph,
                             Lookup lookup)
    : next_{.rest = text, .place = start},
      dialect_(dialect),
      graph_(graph),
      lookup_(std::move(lookup)) {
  advance();
}

void FormulaParser::skip_blanks() {
  std::string_view& rest = next_.rest;
  while (!rest.empty()) {
    if (rest.starts_with('#') || rest.starts_with("//")) {
      rest.remove_prefix(std::min(rest.find('\n'), rest.size()));
    } else if (is_space(rest.front())) {
      rest.remove_prefix(1);
    } else {
      return;
    }
  }
}

void FormulaParser::advance() {
  const std::string_view before = next_.rest;
  skip_blanks();
  const auto endings =
      std::ranges::count(before.substr(0, before.size() - next_.rest.size()), '\n');
  if (next_.place.line != 0 && !next_.rest.empty()) next_.place.line += endings;
  next_.token = take_token();
  next_.token.starts_line = endings > 0;
}

FormulaParser::Token FormulaParser::take_token() {
  std::string_view& rest = next_.rest;
  const auto take = [&](Kind kind, std::size_t length) {
    const Token token{kind, rest.substr(0, length)};
    rest.remove_prefix(length);
    return token;
  };
  if (rest.empty()) return {};
  if (rest.starts_with('"')) {
    const std::size_t close = rest.find_first_of("\"\n", 1);
    if (close == std::string_view::npos || close == 1 || rest[close] != '"') {
      place().fail("a name in quotes is empty or not closed");
    }
    return {Kind::name, take(Kind::name, close + 1).text.substr(1, close - 1)};
  }
  if (rest.starts_with('\\') && rest.size() > 1 && !is_space(rest[1])) {
    return {Kind::name, take_word(rest).substr(1)};
  }
  if (is_one_of(lower_case(rest.substr(0, 4)), "1'b0 1'b1 1'h0 1'h1 1'd0 1'd1") &&
      word_length(rest.substr(2)) == 2) {
    return take(Kind::constant, 4);
  }
  if (const std::size_t length = word_length(rest); length > 0) {
    const std::string word = lower_case(rest.substr(0, length));
    if (is_one_of(word, "0 1 const0 const1")) return take(Kind::constant, length);
    // A space is an AND, so these would silently become inputs.
    if (dialect_ == Dialect::free &&
        (is_digit(word.front()) || is_one_of(word, "and or not xor nand nor xnor true false"))) {
      place().fail(quoted(rest.substr(0, length)),
                   " is not a name: the operators are ! & ^ | and the constants are 0 and 1");
    }
    return take(Kind::name, length);
  }
  const bool is_pair = is_one_of(rest.substr(0, 2), "&& || ~^ ~& ~| == !=");
  return take(Kind::symbol, is_pair ? 2 : 1);
}

bool FormulaParser::accept(std::string_view symbols) {
  if (next_.token.kind != Kind::symbol || !is_one_of(next_.token.text, symbols)) return false;
  advance();
  return true;
}

void FormulaParser::expect(std::string_view symbol) {
  if (!accept(symbol)) fail_expected(quoted(symbol));
}

void FormulaParser::fail_expected(std::string_view what) const {
  if (at_end()) place().fail("expected ", what, " at the end of the expression");
  const std::string_view after = next_.rest.substr(0, next_.rest.find('\n'));
  place().fail("expected ", what, " at ", quoted(concat(next_.token.text, after)));
}

bool FormulaParser::at_implied_and() const {
  const Token& token = next_.token;
  if (at_end() || (dialect_ == Dialect::free && token.starts_line && brackets_ == 0)) return false;
  return token.kind != Kind::symbol || is_one_of(token.text, "( ! ~");
}

Signal FormulaParser::formula() {
  if (depth_++ > max_nesting) place().fail("nesting is deeper than the limit of ", max_nesting);
  Signal result = chain(0);
  if (accept("?")) {
    const Signal then = formula();
    expect(":");
    result = graph_.choose(result, then, formula());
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
    result = operators[level] == "&&" ? graph_.both(result, next) : graph_.either(result, next);
  }
  return result;
}

Signal FormulaParser::products_and_parities() {
  const bool xor_is_tight = dialect_ == Dialect::liberty;
  const auto combine = [&](bool is_xor, Signal a, Signal b) {
    return is_xor ? graph_.differ(a, b) : graph_.both(a, b);
  };
  Signal finished = Signal::constant(xor_is_tight);
  Signal run = operand();
  bool has_xor = false;
  bool has_and = false;
  while (true) {
    const bool is_xnor = accept("~^");
    const bool is_xor = is_xnor || accept("^");
    if (!is_xor && !accept("& *") && !at_implied_and()) break;
    (is_xor ? has_xor : has_and) = true;
    mixed_xor_and_ |= has_xor && has_and;
    if (mixed_xor_and_ && dialect_ == Dialect::free) {
      place().fail("XOR meets AND without brackets: Liberty reads a^b&c as (a^b)&c and Verilog ",
                   "as a^(b&c), so add brackets");
    }
    if (is_xor == xor_is_tight) {
      run = combine(is_xor, run, operand()).negated_if(is_xnor);
    } else {
      finished = combine(is_xor, finished, run).negated_if(is_xnor);
      run = operand();
    }
  }
  return combine(!xor_is_tight, finished, run);
}

Signal FormulaParser::operand() {
  bool negated = false;
  while (accept("! ~")) negated = !negated;
  Signal result;
  if (const Token token = next_.token; token.kind == Kind::name || token.kind == Kind::constant) {
    result = token.kind == Kind::name ? lookup_(std::string(token.text))
                                      : Signal::constant(token.text.ends_with('1'));
    advance();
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

std::optional<std::string> FormulaParser::assigned_name() {
  const Cursor start = next_;
  std::string_view name;
  for (bool first = true; next_.token.kind == Kind::name && (first || name == "assign");
       first = false) {
    name = next_.token.text;
    advance();
    if (accept("=")) return std::string(name);
  }
  next_ = start;
  return std::nullopt;
}

void FormulaParser::end_statement() {
  if (!at_end() && !next_.token.starts_line && !accept(";")) fail_expected("an operator");
  while (accept(";")) {
  }
}

}  // namespace boolmatch::formats
