#include "formats/verilog_lexer.hpp"

#include <algorithm>

#include "formats/hierarchy.hpp"

namespace boolmatch::formats {
namespace {

constexpr std::size_t none = std::string_view::npos;

constexpr bool is_word_part(char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '$'; }

}  // namespace

VerilogLexer::VerilogLexer(std::string_view text, std::string_view file, Watch& watch)
    : rest_(text), file_(file), watch_(watch) {
  advance();
}

void VerilogLexer::skip(std::size_t count) {
  line_ += std::ranges::count(rest_.substr(0, count), '\n');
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
  return past("0123456789abcdefABCDEFxXzZ?_",
              past(" \t", std::min(past("sS", tick + 1) + 1, rest_.size())));
}

std::size_t VerilogLexer::string_length() const {
  for (std::size_t at = 1; at < rest_.size() && rest_[at] != '\n'; ++at) {
    if (rest_[at] == '"') return at + 1;
    if (rest_[at] == '\\') ++at;
  }
  Place{file_, line_}.fail("the string is not closed");
}

bool VerilogLexer::skip_comment() {
  if (rest_.starts_with("//")) {
    skip(rest_.find('\n'));
    return true;
  }
  if (!rest_.starts_with("/*")) return false;
  const std::size_t end = rest_.find("*/", 2);
  if (end == none) Place{file_, line_}.fail("the comment is not closed");
  skip(end + 2);
  return true;
}

void VerilogLexer::skip_attribute() {
  const Place start{file_, line_};
  std::string_view last_word;
  for (skip(2); !rest_.starts_with("*)");) {
    if (rest_.empty()) start.fail("the attribute is not closed");
    if (rest_.front() == '"') {
      skip(string_length());
    } else if (is_digit(rest_.front())) {
      const std::string_view number = take_text(number_length());
      if (last_word == "init") token_.initial = number;
    } else if (is_word_part(rest_.front())) {
      last_word = take_text(word_length(0));
    } else {
      skip(1);
    }
  }
  skip(2);
}

std::string_view VerilogLexer::take_macro_name() {
  skip(rest_.find_first_not_of(" \t"));
  return take_text(word_length(0));
}

// Passes over text up to the `endif, or if it `seeks_branch`, up to a branch that is taken.
void VerilogLexer::skip_branch(bool seeks_branch) {
  const Place start{file_, line_};
  for (std::size_t depth = 0;;) {
    skip(rest_.find_first_of("`/"));
    if (rest_.empty()) start.fail("the `ifdef has no `endif");
    if (skip_comment()) continue;
    const std::string_view word = take_text(word_length(1));
    if (word == "`ifdef" || word == "`ifndef") ++depth;
    if (word == "`endif" && depth-- == 0) return;
    if (depth > 0 || !seeks_branch) continue;
    if (word == "`else" || (word == "`elsif" && macros_.contains(take_macro_name()))) return;
  }
}

bool VerilogLexer::skip_directive() {
  const std::string_view word = rest_.substr(1, word_length(1) - 1);
  const bool takes_line = is_one_of(word, "timescale default_nettype define");
  if (!takes_line && !is_one_of(word,
                                "ifdef ifndef else elsif endif undef resetall celldefine "
                                "endcelldefine")) {
    return false;
  }
  skip(word.size() + 1);
  if (word == "define") macros_.insert(take_macro_name());
  if (word == "undef") macros_.erase(take_macro_name());
  if (takes_line) skip(rest_.find('\n'));
  if (word.starts_with("if") && macros_.contains(take_macro_name()) != (word == "ifdef")) {
    skip_branch(true);
  }
  if (word.starts_with("els")) skip_branch(false);
  return true;
}

void VerilogLexer::advance() {
  watch_.tick();
  token_.initial = {};
  while (!rest_.empty()) {
    const char c = rest_.front();
    if (is_space(c)) {
      line_ += c == '\n' ? 1 : 0;
      rest_.remove_prefix(1);
    } else if (c == '(' && rest_.starts_with("(*") && !rest_.starts_with("(*)")) {
      skip_attribute();
    } else if (!(c == '/' && skip_comment()) && !(c == '`' && skip_directive())) {
      break;
    }
  }
  const auto set = [this](Kind kind, std::size_t length) {
    token_.kind = kind;
    token_.text = rest_.substr(0, length);
    rest_.remove_prefix(token_.text.size());
  };
  if (rest_.empty()) return set(Kind::end, 0);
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
  if (token_.kind == Kind::symbol &&
      (token_.text.starts_with('`') ||
       is_one_of(token_.text, "+ - * / % < > <= >= << >> <<< >>> === !== +: -: # @ ["))) {
    refuse(quoted(token_.text));
  }
  place().fail("expected ", what, ", found ", quoted(token_.text));
}

void VerilogLexer::refuse(std::string_view what) const {
  throw BehaviouralVerilog(place().error(
      what, " is not read: only structural Verilog is. Make a netlist with ", yosys_line(file_)));
}

}  // namespace boolmatch::formats
