#include "formats/detect.hpp"

#include <algorithm>

#include "formats/tables/list_line.hpp"
#include "formats/tables/rows.hpp"
#include "formats/text/scan.hpp"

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

/// A list's line, such as "module 0xca", is told from a keyword by its table.
bool holds_table(std::string_view line) {
  ListLine fields;
  try {
    fields.split(line, {});
  } catch (const InputError&) {
    return false;
  }
  return fields.readable({}) != 0;
}

std::string_view word_before(char sign, std::string_view line) {
  return line.find(sign) == line.npos ? "" : trimmed(line.substr(0, line.find(sign)));
}

std::optional<DesignFormat> format_of_line(std::string_view line) {
  if ((line.size() > 1 && line[0] == '`' && is_letter(line[1])) || line.starts_with("(*")) {
    if (!holds_table(line) || line.find(' ') != line.rfind(' ')) return DesignFormat::verilog;
  }
  if (line.starts_with("+incdir+") || line.starts_with("+define+")) return DesignFormat::verilog;
  if (is_one_of(word_before('(', line), "input output") && without_comment(line).ends_with(')')) {
    return DesignFormat::bench;
  }
  if (is_one_of(word_before('=', line), "inorder outorder")) return DesignFormat::expression;
  std::string_view rest = line;
  const std::string_view keyword = take_word(rest);
  if (is_one_of(keyword, "primitive macromodule") && line.find('(') != line.npos) {
    return DesignFormat::verilog;
  }
  if (is_one_of(keyword, "package interface import typedef parameter localparam") &&
      (line.ends_with(';') || line.ends_with('{') || line.ends_with('('))) {
    return DesignFormat::verilog;
  }
  if (keyword == "module" && !rest.empty() && (line.find('(') != line.npos || !holds_table(line))) {
    return DesignFormat::verilog;
  }
  if (is_one_of(keyword, ".i .o .p .ilb .ob .type .phase .mv")) return DesignFormat::pla;
  if (is_one_of(keyword, ".model .inputs .outputs .names .latch .subckt .gate .search")) {
    return DesignFormat::blif;
  }
  // A label and a table are two words, and a header is six or more.
  const auto is_number = [](std::string_view word) { return std::ranges::all_of(word, is_digit); };
  const std::vector<std::string_view> words = split_words(without_comment(rest));
  if (is_one_of(keyword, "aig aag") && words.size() > 2 && std::ranges::all_of(words, is_number)) {
    return DesignFormat::aiger;
  }
  return std::nullopt;
}

std::optional<DesignFormat> format_of_extension(std::string_view extension) {
  using enum DesignFormat;
  constexpr std::pair<std::string_view, DesignFormat> formats[] = {
      {".pla", pla},
      {".blif .eblif", blif},
      {".aig .aag", aiger},
      {".truth", truth},
      {".bench", bench},
      {".expr .eqn", expression},
      {".v .sv .vg .vm .gv .f", verilog}};
  for (const auto& [extensions, format] : formats) {
    if (is_one_of(extension, extensions)) return format;
  }
  return std::nullopt;
}

/// In `y = a & q`, the `a` must not pass for a table with a label around it.
bool is_formula(std::string_view line) {
  line = line.substr(0, line.find("//"));
  const bool may_have_or = line.find('#') != line.npos;
  line = without_comment(line);
  if (line == "sep=|") return false;
  if (line.starts_with("assign ")) line.remove_prefix(7);
  const std::string_view name = word_before('=', line);
  std::string_view rest = name.empty() ? line : line.substr(line.find('=') + 1);
  if (line.find_first_of(",\t") != line.npos || name.find_first_of(" ;") != name.npos) return false;
  // A formula may be the label before a table.
  const std::vector<std::string_view> words = split_words(line);
  if (words.size() > 2 && words.back().size() > 1 && holds_table(words.back()) &&
      words.end()[-2].find_last_of("&|^!~+*?:=") != words.end()[-2].size() - 1) {
    return false;
  }
  const std::string_view first = take_word(rest);
  if (first.empty() || is_digit(first.front()) || has_table_prefix(first, {})) return false;
  if (name.empty()) {
    const std::string_view second = take_word(rest);
    return is_one_of(second, "& ^ + * && ||") && (first.size() == 1 || !holds_table(first));
  }
  const bool is_table = first.size() > 1 && holds_table(first);
  const bool is_wire = is_letter(first.front()) && name != "init";
  return !is_table &&
         (is_wire || may_have_or || line.find_first_of("&|^!~+*?'", line.find('=')) != line.npos) &&
         unwrapped(line) == line;
}

bool opens_library(std::string_view line, std::string_view extension) {
  if (is_one_of(extension, ".lib .liberty .genlib")) return true;
  if (line.starts_with("library")) return trimmed(line.substr(7)).starts_with('(');
  return is_one_of(take_word(line), "gate latch") && line.find('=') != std::string_view::npos &&
         unwrapped(line) == line;
}

struct OtherFormat {
  std::string_view name;
  std::string_view extensions;
  /// Of the first line, in lower case.
  std::string_view start;
  std::string_view advice;
};

constexpr std::string_view through_yosys =
    "; Yosys makes BLIF of it with yosys -p 'synth -flatten -auto-top; dffunmap; write_blif "
    "design.blif' FILE";
constexpr std::string_view as_csv = "; save the sheet as CSV";

constexpr OtherFormat other_formats[] = {
    {"a spreadsheet", ".xlsx .xls .ods", "", as_csv},
    {"a zip archive", "", "pk\x03\x04", "; unpack it, or save a spreadsheet as CSV"},
    {"VHDL", ".vhd .vhdl", "library ieee", ""},
    {"EDIF", ".edf .edif .edn", "(edif", ""},
    {"Yosys's RTLIL", ".il .rtlil", "autoidx ", through_yosys},
    {"JSON", ".json .jsonl", "{\"",
     "; if Yosys wrote it, write_blif or write_verilog serve instead"},
    {"DIMACS", ".cnf .dimacs", "p cnf ", ""},
    {"a KISS state table", ".kiss .kiss2", ".start_kiss", ""},
    {"SMT-LIB", ".smt2", "(set-", ""},
    {"BTOR", ".btor .btor2", "1 sort ", ""},
    {"SPICE", ".sp .spice .cdl", "", ""},
    {"a Logisim circuit", ".circ", "", "; export its truth table"},
    {"XML", ".xml", "<?xml", ""},
    {"PDF", ".pdf", "%pdf-", ""},
};

void refuse_other_formats(std::string_view first, std::string_view extension, const Place& file) {
  if (opens_library(first, extension)) {
    file.fail("this is a cell library, not a function: `boolmatch cells` reads it");
  }
  const auto named = std::ranges::find_if(other_formats, [&](const OtherFormat& format) {
    // A list may be called anything.
    if (is_one_of(extension, format.extensions)) {
      return !holds_table(first) || split_words(first).size() > 2;
    }
    return (!format.start.empty() && first.starts_with(format.start)) ||
           (format.name == "JSON" && first == "{");
  });
  if (named != std::end(other_formats)) {
    file.fail("this is ", named->name, ", which is not read", named->advice);
  }
}

}  // namespace

bool is_library(Source& bytes) {
  return opens_library(Preview(bytes).next(true), bytes.extension());
}

bool is_design_name(std::string_view path) {
  path = io::unpacked_name(path);
  const std::string extension = lower_case(path.substr(std::min(path.rfind('.'), path.size())));
  return format_of_extension(extension) || is_one_of(extension, ".txt .csv .hex .tt");
}

std::optional<DesignFormat> detect_design_format(Source& bytes) {
  const std::string extension = bytes.extension();
  if (extension == ".tt") return std::nullopt;

  Preview preview(bytes);
  std::vector<std::string> lines = {preview.next(true)};
  const std::string first = lines.front();
  // A PLA may name its model too.
  if (first.starts_with(".model") && format_of_line(preview.next(true)) == DesignFormat::pla) {
    return DesignFormat::pla;
  }
  const std::optional<DesignFormat> by_content = format_of_line(first);
  if (by_content && by_content != DesignFormat::verilog) return by_content;
  refuse_other_formats(first, extension, {bytes.name()});
  if (by_content) return by_content;
  if (const auto format = format_of_extension(extension)) return format;
  if (is_formula(first)) return DesignFormat::expression;

  constexpr std::size_t sample_lines = 80;
  const bool waits = may_open_rows(first);
  while (lines.size() < sample_lines) {
    // Once a line shows that these are no rows, the list must not be held up.
    const bool goes_on =
        lines.size() == 1 || TableRow(lines.back()).values || is_rule(lines.back());
    std::string line = preview.next(waits && goes_on);
    if (line.empty()) break;
    // A title may stand above the directives.
    if (line.starts_with('.') && format_of_line(line)) return format_of_line(line);
    lines.push_back(std::move(line));
  }
  if (are_rows(lines, lines.size() < sample_lines)) return DesignFormat::rows;
  return std::nullopt;
}

}  // namespace boolmatch::formats
