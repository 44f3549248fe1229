#include "formats/liberty_syntax.hpp"

#include <algorithm>

#include "formats/formula.hpp"
#include "formats/scan.hpp"

namespace boolmatch::formats {
namespace {

class LibertyParser {
 public:
  LibertyParser(std::string_view text, const std::string& file, std::string_view kept)
      : rest_(text), place_{file, 1}, kept_(kept) {}

  void read_body(LibertyGroup& group, unsigned depth) {
    if (depth > max_nesting) place_.fail("nesting is deeper than the limit of ", max_nesting);
    while (true) {
      skip_blanks();
      if (rest_.empty() && depth == 0) return;
      if (rest_.empty()) {
        place_.fail("the file is cut short: the ", quoted(group.kind), " group of line ",
                    group.line, " is not closed");
      }
      if (depth > 0 && accept('}')) return;
      if (!accept(';')) read_statement(group, depth);
    }
  }

 private:
  void skip(std::size_t count) {
    place_.line += std::ranges::count(rest_.substr(0, count), '\n');
    rest_.remove_prefix(std::min(count, rest_.size()));
  }

  bool accept(char c) {
    if (!rest_.starts_with(c)) return false;
    skip(1);
    return true;
  }

  bool skip_continuation() {
    if (!rest_.starts_with('\\')) return false;
    const std::size_t end = rest_.find_first_not_of(" \t", 1);
    if (end == std::string_view::npos || rest_[end] != '\n') return false;
    skip(end + 1);
    return true;
  }

  bool skip_comment() {
    if (rest_.starts_with("//") || rest_.starts_with('#')) {
      skip(rest_.find('\n'));
      return true;
    }
    if (!rest_.starts_with("/*")) return false;
    const std::size_t end = rest_.find("*/", 2);
    if (end == std::string_view::npos) place_.fail("the comment is not closed");
    skip(end + 2);
    return true;
  }

  void skip_blanks() {
    while (!rest_.empty()) {
      if (is_space(rest_.front())) {
        skip(1);
      } else if (!skip_continuation() && !skip_comment()) {
        return;
      }
    }
  }

  void read_string(std::string& text) {
    const Place start = place_;
    while (true) {
      const std::size_t plain = rest_.find_first_of("\"\\");
      if (plain == std::string_view::npos) start.fail("the string is not closed");
      text += rest_.substr(0, plain);
      skip(plain);
      if (accept('"')) return;
      if (skip_continuation()) continue;
      skip(1);
      text += accept('"') ? '"' : '\\';
    }
  }

  // Up to one of `ends` outside strings and comments.
  std::string read_value(std::string_view ends) {
    std::string text;
    while (!rest_.empty() && ends.find(rest_.front()) == std::string_view::npos) {
      if (accept('"')) {
        read_string(text);
      } else if (skip_continuation() || (rest_.front() == '/' && skip_comment())) {
        text += ' ';
      } else {
        text += rest_.front();
        skip(1);
      }
    }
    return std::string(trimmed(text));
  }

  void read_statement(LibertyGroup& parent, unsigned depth) {
    const Place start = place_;
    const std::string_view from = rest_;
    std::string name = lower_case(read_value(" \t\n:;(){}"));
    skip_blanks();
    if (!name.empty() && accept(':')) {
      skip_blanks();
      const std::size_t line = place_.line;
      parent.attributes.push_back({std::move(name), read_value(";\n}"), line});
      return;
    }
    if (rest_.empty()) place_.fail("the file is cut short");
    if (name.empty() || !accept('(')) {
      start.fail("expected an attribute or a group, found ",
                 quoted(from.substr(0, from.find('\n'))));
    }
    LibertyGroup group{.kind = std::move(name), .line = start.line};
    do {
      group.names.push_back(read_value(",){}"));
    } while (accept(','));
    if (!accept(')'))
      start.fail(rest_.empty() ? "the file is cut short: " : "", "a '(' is not closed");
    skip_blanks();
    if (!accept('{')) return;
    read_body(group, depth + 1);
    if (is_one_of(group.kind, kept_)) parent.groups.push_back(std::move(group));
  }

  std::string_view rest_;
  Place place_;
  std::string_view kept_;
};

}  // namespace

const LibertyAttribute* LibertyGroup::find(std::string_view name) const {
  const auto found = std::ranges::find(attributes, name, &LibertyAttribute::name);
  return found == attributes.end() ? nullptr : &*found;
}

LibertyGroup parse_liberty(std::string_view text, const std::string& file, std::string_view kept) {
  LibertyGroup root;
  LibertyParser(text, file, kept).read_body(root, 0);
  return root;
}

}  // namespace boolmatch::formats
