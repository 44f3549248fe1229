// The genlib format of SIS and ABC: `GATE name area out=formula;`, then the gate's PIN lines.
#include <unordered_map>

#include "formats/libraries/library_readers.hpp"

namespace boolmatch::formats {
namespace {

std::string unquoted(std::string_view word) {
  const bool in_quotes = word.size() > 2 && word.starts_with('"') && word.ends_with('"');
  return std::string(in_quotes ? word.substr(1, word.size() - 2) : word);
}

/// A statement may run over several lines anyway, so a backslash at the end adds nothing.
std::string_view code_of(std::string_view line) {
  line = without_comment(line);
  if (line.ends_with('\\')) line.remove_suffix(1);
  return line;
}

class GenlibReader {
 public:
  GenlibReader(std::string_view text, const std::string& file) : lines_(text, file) {}

  std::vector<CellText> read(Deadline& deadline) {
    while (has_more()) {
      deadline.tick();
      const std::string_view word = next_word();
      const std::string keyword = lower_case(word);
      if (keyword == "gate") {
        add_gate(read_head());
      } else if (keyword == "latch") {
        gates_.push_back(read_head());
        gates_.back().sequential = true;
        gates_.back().obstacle = "a genlib LATCH";
        current_ = nullptr;
      } else if (keyword == ".end") {
        current_ = nullptr;
      } else if (keyword == "pin") {
        read_pin();
      } else if (current_ == nullptr && is_one_of(keyword, "seq control constraint")) {
        rest_ = {};
      } else {
        lines_.place().fail("expected GATE, LATCH or PIN, found ", quoted(word));
      }
    }
    return std::move(gates_);
  }

 private:
  bool has_more() {
    while (trimmed(rest_).empty()) {
      const auto line = lines_.next();
      if (!line) return false;
      rest_ = code_of(*line);
    }
    return true;
  }

  std::string_view next_word() {
    if (!has_more()) lines_.place().fail("the file is cut short");
    return take_word(rest_);
  }

  // Keeps the line endings, so that an error in a formula can name its line.
  std::string text_before(char end) {
    const Place start = lines_.place();
    std::string text;
    while (rest_.find(end) == std::string_view::npos) {
      append(text, rest_, '\n');
      const auto line = lines_.next();
      if (!line) start.fail("the gate is cut short: it has no '", end, '\'');
      rest_ = code_of(*line);
    }
    text += rest_.substr(0, rest_.find(end));
    rest_.remove_prefix(rest_.find(end) + 1);
    return text;
  }

  CellText read_head() {
    CellText gate{.name = unquoted(next_word()),
                  .file = std::string(lines_.place().file),
                  .line = lines_.place().line,
                  .dialect = Dialect::genlib};
    const std::string_view area = next_word();
    gate.area = parse_area(area, lines_.place());
    const Place start = lines_.place();
    const std::string output = text_before('=');
    if (split_words(output).size() != 1) start.fail("expected OUTPUT=FORMULA; after the area");
    const std::size_t line = lines_.place().line;
    gate.outputs.push_back({unquoted(trimmed(output)), text_before(';'), line});
    return gate;
  }

  void add_gate(CellText gate) {
    const auto [found, added] = gate_named_.emplace(gate.name, gates_.size());
    if (added) {
      gates_.push_back(std::move(gate));
    } else {
      gates_[found->second].outputs.push_back(std::move(gate.outputs.front()));
    }
    current_ = &gates_[found->second];
  }

  void read_pin() {
    const Place start = lines_.place();
    const std::string name = unquoted(next_word());
    next_word();
    for (unsigned figure = 0; figure < 6; ++figure) {
      if (!real_number(next_word())) start.fail("PIN needs a name, a phase and six numbers");
    }
    if (current_ != nullptr && name != "*") current_->inputs.push_back(name);
  }

  Lines lines_;
  std::string_view rest_;
  std::vector<CellText> gates_;
  std::unordered_map<std::string, std::size_t> gate_named_;
  /// Null inside a latch.
  CellText* current_ = nullptr;
};

}  // namespace

std::vector<CellText> read_genlib(std::string_view text, const std::string& file,
                                  Deadline& deadline) {
  return GenlibReader(text, file).read(deadline);
}

}  // namespace boolmatch::formats
