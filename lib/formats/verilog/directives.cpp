// What steers the reading of Verilog from between its tokens: macros, conditions, attributes, and
// the comments that speak to a synthesis tool.
#include <algorithm>

#include "formats/verilog/lexer.hpp"

namespace boolmatch::formats {
namespace {

constexpr std::size_t none = std::string_view::npos;
/// Macros that use each other twice can ask for any amount.
constexpr std::size_t max_inserted_bytes = std::size_t{64} << 20;

/// What a comment such as `// synthesis translate_off` says after its first word, in lower case.
std::string pragma_of(std::string_view comment) {
  const bool is_pragma = is_one_of(lower_case(take_word(comment)),
                                   "synopsys synthesis pragma cadence xilinx exemplar");
  return is_pragma ? lower_case(trimmed(comment)) : "";
}

bool switches(std::string_view pragma, std::string_view state) {
  return pragma.starts_with(concat("translate_", state)) ||
         pragma.starts_with(concat("translate ", state)) ||
         pragma.starts_with(concat("synthesis_", state));
}

bool gives_init(std::string pragma) {
  if (pragma.starts_with("attribute init ")) return true;
  std::erase(pragma, ' ');
  return pragma.find("init=") != none;
}

}  // namespace

void VerilogLexer::define(std::string_view definition) {
  const std::string_view name = definition.substr(0, definition.find('='));
  if (name.empty() || is_digit(name.front()) || !std::ranges::all_of(name, is_word_part)) {
    throw InputError(
        message_of(OptionName{"define"}, " takes NAME or NAME=VALUE, not ", quoted(definition)));
  }
  macros_[name] = name == definition ? "1" : definition.substr(name.size() + 1);
}

std::optional<std::string_view> VerilogLexer::take_comment() {
  if (rest_.starts_with("//")) return take_text(rest_.find('\n')).substr(2);
  if (!rest_.starts_with("/*")) return std::nullopt;
  const std::size_t end = rest_.find("*/", 2);
  if (end == none) Place{file_, line_}.fail("the comment is not closed");
  return take_text(end + 2).substr(2, end - 2);
}

bool VerilogLexer::skip_comment() {
  const Place start{file_, line_};
  std::optional<std::string_view> comment = take_comment();
  if (!comment) return false;
  const std::string pragma = pragma_of(*comment);
  if (pragma.empty()) return true;
  if (gives_init(pragma)) start.fail("an INIT in a comment is not read: give it as a parameter");
  if (!switches(pragma, "off")) return true;
  while (!comment || !switches(pragma_of(*comment), "on")) {
    skip(rest_.find('/'));
    if (rest_.empty()) start.fail("the translate_off has no translate_on");
    comment = take_comment();
    if (!comment) skip(1);
  }
  return true;
}

std::optional<std::string_view> VerilogLexer::take_attributes() {
  const Place start{file_, line_};
  std::optional<std::string_view> init;
  skip(2);
  for (bool more = true; more;) {
    const std::string_view from = rest_;
    for (int depth = 0; !rest_.starts_with("*)") && !(depth == 0 && rest_.starts_with(','));) {
      if (rest_.empty()) start.fail("the attribute is not closed");
      depth += rest_.front() == '{' ? 1 : rest_.front() == '}' ? -1 : 0;
      skip(rest_.front() == '"' ? string_length() : 1);
    }
    const std::string_view attribute = from.substr(0, from.size() - rest_.size());
    const std::size_t sign = attribute.find('=');
    if (is_one_of(trimmed(attribute.substr(0, sign)), "init INIT \\init \\INIT")) {
      init = sign == none ? "1" : attribute.substr(sign + 1);
    }
    if (is_one_of(trimmed(attribute.substr(0, sign)), "blackbox black_box syn_black_box")) {
      token_.is_black_box = sign == none || trimmed(attribute.substr(sign + 1)) != "0";
    }
    more = rest_.starts_with(',');
    skip(more ? 1 : 2);
  }
  return init;
}

std::string_view VerilogLexer::take_macro_name() {
  skip(rest_.find_first_not_of(" \t\n"));
  if (word_length(0) == 0) Place{file_, line_}.fail("the directive needs the name of a macro");
  return take_text(word_length(0));
}

void VerilogLexer::insert(std::string_view text) {
  inserted_bytes_ += text.size() + 1;
  if (suspended_.size() == max_nesting || inserted_bytes_ > max_inserted_bytes) {
    Place{file_, line_}.fail("the macros pass the limit of ", max_nesting, " levels or ",
                             max_inserted_bytes >> 20, " MiB of text");
  }
  suspended_.push_back(std::exchange(rest_, text));
}

// Passes over text up to the `endif, or if it `seeks_branch`, up to a branch that is taken.
void VerilogLexer::skip_branch(bool seeks_branch) {
  for (std::size_t depth = 0;;) {
    skip(rest_.find_first_of("`/"));
    if (rest_.empty()) Place{file_, conditions_.back()}.fail("the `ifdef has no `endif");
    if (take_comment()) continue;
    const std::string_view word = take_text(word_length(1));
    if (word == "`ifdef" || word == "`ifndef") ++depth;
    if (word == "`endif" && depth-- == 0) return conditions_.pop_back();
    if (depth > 0 || !seeks_branch) continue;
    if (word == "`else" || (word == "`elsif" && macros_.contains(take_macro_name()))) return;
  }
}

bool VerilogLexer::follow_directive() {
  const std::string_view word = rest_.substr(1, word_length(1) - 1);
  if (const auto macro = macros_.find(word); macro != macros_.end() && macro->second) {
    skip(word.size() + 1);
    insert(*macro->second);
    return true;
  }
  if (!is_one_of(word,
                 "define undef ifdef ifndef else elsif endif timescale default_nettype resetall "
                 "celldefine endcelldefine suppress_faults nosuppress_faults enable_portfaults "
                 "disable_portfaults delay_mode_path delay_mode_unit delay_mode_zero "
                 "delay_mode_distributed nounconnected_drive")) {
    return false;
  }
  skip(word.size() + 1);
  if (word == "define") {
    const std::string_view name = take_macro_name();
    std::size_t end = rest_.find('\n');
    while (end != none && trimmed(rest_.substr(0, end)).ends_with('\\')) {
      const std::size_t next = rest_.find('\n', end + 1);
      // A blank line ends the text too.
      if (trimmed(rest_.substr(end, next - end)).empty()) break;
      end = next;
    }
    const std::string_view text = take_text(end == none ? none : end + 1);
    macros_[name] = text.starts_with('(') ? std::nullopt : std::optional(text);
  } else if (word == "undef") {
    macros_.erase(take_macro_name());
  } else if (word == "timescale") {
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    skip(std::min({line.size(), line.find("/*"), line.find("module")}));
  } else if (word == "default_nettype") {
    // With any type, a net that has no driver or two is an error.
    take_macro_name();
  } else if (word.starts_with("if")) {
    conditions_.push_back(line_);
    if (macros_.contains(take_macro_name()) != (word == "ifdef")) skip_branch(true);
  } else if (is_one_of(word, "else elsif endif")) {
    if (conditions_.empty()) Place{file_, line_}.fail("the `", word, " has no `ifdef");
    word == "endif" ? conditions_.pop_back() : skip_branch(false);
  }
  return true;
}

void VerilogLexer::fail_directive() const {
  const std::string_view word = token_.text.substr(1);
  throw UnreadVerilog(
      word == "include" ? place().error("`include is not followed: join the files into one")
      : macros_.contains(word)
          ? place().error("macro ", quoted(word), " takes arguments, which is not read")
          : place().error(quoted(token_.text), " is no directive that is read, and no macro that ",
                          "the file or ", OptionName{"define"}, " has defined"));
}

}  // namespace boolmatch::formats
