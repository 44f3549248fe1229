#include "formats/libraries/liberty_syntax.hpp"

#include <algorithm>
#include <filesystem>
#include <unordered_map>

namespace boolmatch::formats {
namespace {

constexpr unsigned max_include_depth = 8;
constexpr std::size_t max_included_files = 65536;

/// What a library and the files that it includes share.
struct Context {
  std::string_view kept;
  Deadline& deadline;
  std::unordered_map<std::string, std::string> variables{};
  std::size_t bytes_left = max_netlist_bytes;
  std::size_t included_files = 0;
};

class LibertyParser {
 public:
  LibertyParser(std::string_view text, const std::string& file, Context& context, unsigned includes)
      : rest_(text),
        file_(std::make_shared<const std::string>(file)),
        place_{*file_, 1},
        context_(context),
        includes_(includes) {}

  /// The whole text is the body of a group that no brace closes.
  void read_body(LibertyGroup& group, unsigned depth, bool whole_text) {
    if (depth > max_nesting) place_.fail("nesting is deeper than the limit of ", max_nesting);
    while (true) {
      skip_blanks();
      if (rest_.empty() && whole_text) return;
      if (rest_.empty()) {
        place_.fail("the file is cut short: the ", quoted(std::string_view(group.kind)),
                    " group of line ", group.line, " is not closed");
      }
      if (!whole_text && accept('}')) return;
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
      // A backslash escapes a quote or another backslash, and else stands for itself.
      if (!accept('\\') && accept('"')) {
        text += '"';
      } else {
        text += '\\';
      }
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
    context_.deadline.tick();
    const std::string word = read_value(" \t\n:;(){}=");
    std::string name = lower_case(word);
    skip_blanks();
    if (!name.empty() && accept('=')) {
      context_.variables[word] = read_value(";\n}");
      return;
    }
    if (!name.empty() && accept(':')) {
      skip_blanks();
      const std::size_t line = place_.line;
      std::string value = read_value(";\n}");
      if (name == "area" && context_.variables.contains(value)) value = context_.variables[value];
      parent.attributes.push_back({std::move(name), std::move(value), line});
      return;
    }
    if (rest_.empty()) place_.fail("the file is cut short");
    if (name.empty() || !accept('(')) {
      start.fail("expected an attribute or a group, found ",
                 quoted(from.substr(0, from.find('\n'))));
    }
    LibertyGroup group{.kind = std::move(name), .file = file_, .line = start.line};
    do {
      group.names.push_back(read_value(",){}"));
    } while (accept(','));
    if (!accept(')'))
      start.fail(rest_.empty() ? "the file is cut short: " : "", "a '(' is not closed");
    skip_blanks();
    if (group.kind == "include_file") return include(group.names.front(), start, parent, depth);
    if (accept('{')) read_body(group, depth + 1, false);
    if (is_one_of(group.kind, context_.kept)) parent.groups.push_back(std::move(group));
  }

  // The file is looked for beside the one that includes it, and then in the working directory.
  void include(const std::string& name, const Place& start, LibertyGroup& parent, unsigned depth) {
    if (includes_ == max_include_depth || ++context_.included_files > max_included_files) {
      start.fail("include_file passes the limit of ", max_include_depth, " levels or ",
                 max_included_files, " files");
    }
    std::error_code unused;
    std::filesystem::path path = std::filesystem::path(*file_).parent_path() / name;
    if (!std::filesystem::is_regular_file(path, unused)) path = std::filesystem::path(".") / name;
    if (!std::filesystem::is_regular_file(path, unused)) {
      start.fail("cannot find the included file ", quoted(std::string_view(name)));
    }
    const std::string text =
        read_whole(as_text(Source::open(path.string())), context_.bytes_left, context_.deadline);
    context_.bytes_left -= text.size();
    LibertyParser(text, path.string(), context_, includes_ + 1).read_body(parent, depth, true);
  }

  std::string_view rest_;
  std::shared_ptr<const std::string> file_;
  Place place_;
  Context& context_;
  unsigned includes_;
};

}  // namespace

const LibertyAttribute* LibertyGroup::find(std::string_view name) const {
  const LibertyAttribute* found = nullptr;
  for (const LibertyAttribute& attribute : attributes) {
    if (attribute.name != name) continue;
    if (found != nullptr && found->value != attribute.value) {
      Place{*file, attribute.line}.fail(quoted(name), " has another value at line ", found->line);
    }
    found = &attribute;
  }
  return found;
}

LibertyGroup parse_liberty(std::string_view text, const std::string& file, std::string_view kept,
                           Deadline& deadline) {
  LibertyGroup root{.file = std::make_shared<const std::string>(file)};
  Context context{kept, deadline};
  LibertyParser(text, file, context, 0).read_body(root, 0, true);
  return root;
}

}  // namespace boolmatch::formats
