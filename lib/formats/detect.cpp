#include "formats/detect.hpp"

#include <algorithm>

#include "formats/scan.hpp"

namespace boolmatch::formats {
namespace {

// The starts of the lines of an input that has not been consumed. Keywords are ASCII, so leaving
// out all other bytes undoes byte-order marks and UTF-16.
class Preview {
 public:
  explicit Preview(Source& bytes) : bytes_(bytes) {}

  /// The next line that is not blank or a comment. Empty if there is none, or none has arrived
  /// and `wait` is false.
  std::string next(bool wait) {
    std::string line;
    while (const std::optional<char> c = next_char(wait)) {
      const bool ends_line = *c == '\n' || *c == '\r';
      if (!comment_end_.empty()) {
        if (comment_end_ == "\n" ? ends_line : previous_ == '*' && *c == '/') comment_end_ = {};
        previous_ = *c;
        continue;
      }
      if (line.empty() && is_space(*c)) continue;
      if (ends_line) break;
      line += *c;
      if (line == "#" || line == "//" || line == "/*") {
        comment_end_ = line == "/*" ? "*/" : "\n";
        previous_ = '\0';
        line.clear();
      }
      if (line.size() == longest_line) {
        comment_end_ = "\n";
        break;
      }
    }
    return lower_case(line);
  }

 private:
  static constexpr std::size_t longest_line = 256;
  static constexpr std::size_t longest_preview = std::size_t{16} << 20;

  std::optional<char> next_char(bool wait) {
    while (at_ < longest_preview) {
      if (at_ == seen_.size() && wait) seen_ = bytes_.peek(at_ + 1);
      if (at_ == seen_.size()) break;
      const auto byte = static_cast<unsigned char>(seen_[at_++]);
      if (byte != 0 && byte < 0x80) return static_cast<char>(byte);
    }
    return std::nullopt;
  }

  Source& bytes_;
  std::string_view seen_;
  std::size_t at_ = 0;
  std::string_view comment_end_;
  char previous_ = '\0';
};

std::optional<DesignFormat> format_of_line(std::string_view line) {
  if (line.starts_with('`') || line.starts_with("(*")) return DesignFormat::verilog;
  const auto word_before = [&](char sign) {
    return line.find(sign) == line.npos ? "" : trimmed(line.substr(0, line.find(sign)));
  };
  if (is_one_of(word_before('('), "input output")) return DesignFormat::bench;
  if (is_one_of(word_before('='), "inorder outorder")) return DesignFormat::expression;
  const std::string_view keyword = take_word(line);
  if (keyword == "module" && !has_table_prefix(trimmed(line), {}) &&
      !readings_of(trimmed(line), {}).hex) {
    return DesignFormat::verilog;
  }
  if (is_one_of(keyword, ".i .o .p .ilb .ob .type .phase .mv")) return DesignFormat::pla;
  if (is_one_of(keyword, ".model .inputs .outputs .names .latch .subckt .search")) {
    return DesignFormat::blif;
  }
  // A label and a table are two words, and a header is six or more.
  const auto is_number = [](std::string_view word) { return std::ranges::all_of(word, is_digit); };
  const std::vector<std::string_view> words = split_words(without_comment(line));
  if (is_one_of(keyword, "aig aag") && words.size() > 2 && std::ranges::all_of(words, is_number)) {
    return DesignFormat::aiger;
  }
  return std::nullopt;
}

bool opens_library(std::string_view line) {
  if (line.starts_with("library")) return trimmed(line.substr(7)).starts_with('(');
  return is_one_of(take_word(line), "gate latch") && line.find('=') != std::string_view::npos;
}

}  // namespace

std::optional<DesignFormat> detect_design_format(Source& bytes) {
  const std::string extension = bytes.extension();
  if (extension == ".tt") return std::nullopt;
  const Place file{bytes.name()};

  Preview preview(bytes);
  const std::string first = preview.next(true);
  if (const auto format = format_of_line(first)) return format;
  if (opens_library(first) || is_one_of(extension, ".lib .liberty .genlib")) {
    file.fail("this is a cell library, not a function: `boolmatch cells` reads it");
  }
  if (is_one_of(extension, ".v .sv .vg .vm .gv")) return DesignFormat::verilog;
  if (extension == ".bench") return DesignFormat::bench;
  if (extension == ".pla") return DesignFormat::pla;
  if (extension == ".blif") return DesignFormat::blif;
  if (extension == ".aig" || extension == ".aag") return DesignFormat::aiger;
  if (extension == ".truth") return DesignFormat::truth;
  if (is_one_of(extension, ".expr .eqn")) return DesignFormat::expression;

  // A title may stand above the directives. The format's reader then says what is wrong.
  for (std::string line = preview.next(false); !line.empty(); line = preview.next(false)) {
    if (line.starts_with('.') && format_of_line(line)) return format_of_line(line);
  }
  return std::nullopt;
}

}  // namespace boolmatch::formats
