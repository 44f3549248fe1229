#include "formats/expressions/formula_lexer.hpp"

#include <algorithm>

namespace boolmatch::formats {
namespace {

/// As books, word processors and Quartus write them.
constexpr std::pair<std::string_view, std::string_view> other_spellings[] = {
    {"\u00b7", "&"}, {"\u22c5", "&"}, {"\u2219", "&"}, {"\u2022", "&"}, {"\u2227", "&"},
    {"\u2228", "|"}, {"\u00ac", "!"}, {"\u2295", "^"}, {"\u22bb", "^"}, {"\u2019", "'"},
    {"\u2032", "'"}, {".", "&"},      {"$", "^"}};

constexpr bool is_name_part(char c) {
  return is_digit(c) || is_letter(c) || c == '_' || c == '$' || c == '.';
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

bool is_reserved_word(std::string_view word) {
  return is_one_of(
      lower_case(word),
      "const0 const1 and or not xor nand nor xnor true false exor exnor when else downto");
}

bool FormulaLexer::at_comment(std::size_t line, bool after_operand) const {
  if (dialect_ != Dialect::free && dialect_ != Dialect::equations) return false;
  if (!rest_.starts_with('#')) return rest_.starts_with("//");
  if (dialect_ == Dialect::equations) return true;
  // Quartus writes OR as '#', also at the start of a line that goes on to end the statement.
  const std::string_view text = trimmed(rest_.substr(0, rest_.find('\n')));
  if (!line_is_blank_ || (after_operand && text.ends_with(';') && text.find('=') == text.npos)) {
    Place{place_.file, line}.fail(quoted(text), " may be an OR or a comment: write | for OR, and ",
                                  "// before a comment");
  }
  return true;
}

void FormulaLexer::skip_blanks(bool after_operand) {
  std::size_t line = place_.line;
  while (!rest_.empty()) {
    if (at_comment(line, after_operand)) {
      rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
    } else if (is_space(rest_.front())) {
      token_.starts_line |= rest_.front() == '\n';
      line_is_blank_ |= rest_.front() == '\n';
      if (rest_.front() == '\n' && line != 0) ++line;
      rest_.remove_prefix(1);
    } else if (rest_.starts_with(no_break_space)) {
      rest_.remove_prefix(no_break_space.size());
    } else {
      place_.line = line;
      return;
    }
  }
}

void FormulaLexer::advance() {
  const bool after_operand = token_.kind == TokenKind::symbol ? is_one_of(token_.text, ") '")
                                                              : token_.kind != TokenKind::end;
  token_ = {};
  skip_blanks(after_operand);
  line_is_blank_ = false;
  token_.line = place_.line;
  if (!rest_.empty()) take_token();
}

void FormulaLexer::take(TokenKind kind, std::size_t length) {
  token_.kind = kind;
  token_.text = rest_.substr(0, length);
  rest_.remove_prefix(token_.text.size());
}

bool FormulaLexer::take_other_spelling() {
  if (rest_.starts_with('$') && word_length(rest_) > 1) return false;
  for (const auto& [spelling, usual] : other_spellings) {
    if (!rest_.starts_with(spelling)) continue;
    take(TokenKind::symbol, spelling.size());
    token_.text = usual;
    return true;
  }
  return false;
}

void FormulaLexer::take_word_token(std::size_t length) {
  // The dot in `A.(B+C)` is an AND.
  while (dialect_ == Dialect::free && rest_[length - 1] == '.') --length;
  const std::string word = lower_case(rest_.substr(0, length));
  if (is_one_of(word, "0 1 const0 const1")) return take(TokenKind::constant, length);
  // A space is an AND, so these would silently become inputs.
  if (dialect_ == Dialect::free && (is_digit(word.front()) || is_reserved_word(word))) {
    place_.fail(quoted(rest_.substr(0, length)),
                " is not a name: the operators are ! & ^ | and the constants are 0 and 1");
  }
  take(TokenKind::name, length);
}

void FormulaLexer::take_token() {
  if (dialect_ == Dialect::equations) {
    const std::size_t length = rest_.find_first_of(" \t\n()!*+^=;");
    if (length == 0) return take(TokenKind::symbol, 1);
    return take(is_one_of(rest_.substr(0, length), "0 1") ? TokenKind::constant : TokenKind::name,
                length);
  }
  if (rest_.starts_with('"')) {
    const std::size_t close = rest_.find_first_of("\"\n", 1);
    if (close == std::string_view::npos || close == 1 || rest_[close] != '"') {
      place_.fail("a name in quotes is empty or not closed");
    }
    take(TokenKind::name, close + 1);
    token_.text = token_.text.substr(1, close - 1);
    token_.is_quoted = true;
    return;
  }
  if (rest_.starts_with('\\') && rest_.size() > 1 && !is_space(rest_[1])) {
    rest_.remove_prefix(1);
    token_.is_quoted = true;
    return take(TokenKind::name, std::ranges::find_if(rest_, is_space) - rest_.begin());
  }
  if (rest_.starts_with("1'") && is_one_of(lower_case(rest_.substr(2, 2)), "b0 b1 h0 h1 d0 d1") &&
      word_length(rest_.substr(2)) == 2) {
    return take(TokenKind::constant, 4);
  }
  if (dialect_ == Dialect::free && take_other_spelling()) return;
  if (const std::size_t length = word_length(rest_); length > 0) return take_word_token(length);
  take(TokenKind::symbol, is_one_of(rest_.substr(0, 2), "&& || ~^ ~& ~| == !=") ? 2 : 1);
}

}  // namespace boolmatch::formats
