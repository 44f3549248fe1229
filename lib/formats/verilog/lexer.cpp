#include "formats/verilog/lexer.hpp"

#include <algorithm>

namespace boolmatch::formats {

VerilogLexer::VerilogLexer(const Input& input)
    : rest_(input.text), file_(input.file), deadline_(input.deadline) {
  define("SYNTHESIS");
  for (const std::string& definition : input.request.defines) define(definition);
  advance();
}

void VerilogLexer::skip(std::size_t count) {
  // A macro's tokens are on the line that uses it.
  if (suspended_.empty()) line_ += std::ranges::count(rest_.substr(0, count), '\n');
  rest_.remove_prefix(std::min(count, rest_.size()));
}

std::string_view VerilogLexer::take_text(std::size_t length) {
  const std::string_view text = rest_.substr(0, length);
  skip(length);
  return text;
}

std::size_t VerilogLexer::word_length(std::size_t from) const {
  while (from < rest_.size() && is_word_part(rest_[from])) ++from;
  return from;
}

std::size_t VerilogLexer::number_length() const {
  const auto past = [this](std::string_view characters, std::size_t from) {
    return std::min(rest_.find_first_not_of(characters, from), rest_.size());
  };
  const std::size_t digits = past("0123456789_.", 0);
  const std::size_t tick = past(" \t", digits);
  if (!rest_.substr(tick).starts_with('\'')) return word_length(digits);
  const std::size_t base = past("sS", tick + 1);
  const std::string_view letter = rest_.substr(base, 1);
  // SystemVerilog's '0 and '1.
  if (!is_one_of(letter, "b o d h B O D H")) return std::min(base + 1, rest_.size());
  const std::size_t first = past(" \t", base + 1);
  // In `2'd1?a:b` the number ends before the '?', which elsewhere is a digit.
  const bool is_decimal = is_one_of(letter, "d D") && past("0123456789", first) > first;
  return past(is_decimal ? "0123456789_" : "0123456789abcdefABCDEFxXzZ?_", first);
}

std::size_t VerilogLexer::string_length() const {
  for (std::size_t at = 1; at < rest_.size() && rest_[at] != '\n'; ++at) {
    if (rest_[at] == '"') return at + 1;
    if (rest_[at] == '\\') ++at;
  }
  Place{file_, line_}.fail("the string is not closed");
}

std::string_view VerilogLexer::upcoming() const {
  return {std::ranges::find_if_not(rest_, is_space), rest_.end()};
}

void VerilogLexer::advance() {
  deadline_.tick();
  token_.is_black_box = false;
  while (!rest_.empty() || !suspended_.empty()) {
    if (rest_.empty()) {
      rest_ = suspended_.back();
      suspended_.pop_back();
      continue;
    }
    const char c = rest_.front();
    // In a macro, a backslash continues the line.
    if (is_space(c) ||
        (c == '\\' && !suspended_.empty() && rest_.size() > 1 && is_space(rest_[1]))) {
      line_ += c == '\n' && suspended_.empty() ? 1 : 0;
      rest_.remove_prefix(1);
    } else if (c == '(' && rest_.starts_with("(*") && !trimmed(rest_.substr(2)).starts_with(')')) {
      if (const std::optional<std::string_view> init = take_attributes()) {
        token_ = {Kind::symbol, init_attribute, line_};
        return insert(*init);
      }
    } else if (!(c == '/' && skip_comment()) && !(c == '`' && follow_directive())) {
      break;
    }
  }
  const auto set = [this](Kind kind, std::size_t length) {
    token_.kind = kind;
    token_.text = rest_.substr(0, length);
    rest_.remove_prefix(token_.text.size());
  };
  if (rest_.empty()) {
    if (!conditions_.empty()) Place{file_, conditions_.back()}.fail("the `ifdef has no `endif");
    return set(Kind::end, 0);
  }
  token_.line = line_;
  const char c = rest_.front();
  if (is_digit(c) || c == '\'') return set(Kind::number, number_length());
  if (is_word_part(c)) return set(Kind::word, word_length(0));
  if (c == '"') return set(Kind::string, string_length());
  if (c == '`') return set(Kind::symbol, word_length(1));
  if (c == '\\' && rest_.size() > 1 && !is_space(rest_[1])) {
    rest_.remove_prefix(1);
    return set(Kind::escaped, std::ranges::find_if(rest_, is_space) - rest_.begin());
  }
  if (c == ',' || c == '(' || c == ')' || c == ';' || c == '.') return set(Kind::symbol, 1);
  const std::size_t length =
      is_one_of(rest_.substr(0, 3), "=== !== >>> <<<")                             ? 3
      : is_one_of(rest_.substr(0, 2), "&& || ~^ ^~ ~& ~| == != <= >= << >> +: -:") ? 2
                                                                                   : 1;
  set(Kind::symbol, length);
}

VerilogLexer::Token VerilogLexer::take() {
  const Token taken = token_;
  advance();
  return taken;
}

bool VerilogLexer::accept(std::string_view text) {
  if (!at(text)) return false;
  advance();
  return true;
}

void VerilogLexer::expect(std::string_view text) {
  if (!accept(text)) fail_expected(quoted(text));
}

std::string_view VerilogLexer::name() {
  if (!at_name()) fail_expected("a name");
  return take().text;
}

void VerilogLexer::skip_to_closing_bracket() {
  for (std::size_t depth = 1; depth > 0; advance()) {
    if (at_end()) fail_expected("')'");
    if (at("(")) ++depth;
    if (at(")")) --depth;
  }
}

void VerilogLexer::skip_past(std::string_view keyword) {
  while (!at_end() && !at(keyword)) advance();
  expect(keyword);
}

void VerilogLexer::fail_expected(std::string_view what) const {
  if (at_end()) place().fail("the file is cut short: it ends before ", what);
  if (token_.kind == Kind::symbol) {
    if (token_.text.starts_with('`')) fail_directive();
    if (is_one_of(token_.text, "+ - * / % < > <= >= << >> <<< >>> === !== +: -: @")) {
      refuse(quoted(token_.text));
    }
  }
  throw VerilogSyntaxError(place().error("expected ", what, ", found ", quoted(token_.text)));
}

UnreadVerilog VerilogLexer::refusal(std::string_view what) const {
  return UnreadVerilog(place().error(what, " is not read in a netlist"));
}

}  // namespace boolmatch::formats
