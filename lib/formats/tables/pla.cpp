// The syntax of Espresso's PLA format.
#include "formats/tables/pla.hpp"

#include "formats/text/pins.hpp"

namespace boolmatch::formats {
namespace {

constexpr std::string_view cube_signs = "01234-~| \t";

bool is_like_cube(std::string_view text) {
  return text.find_first_not_of(cube_signs) == std::string_view::npos;
}

class PlaParser {
 public:
  PlaParser(std::string_view text, const std::string& file)
      : lines_(text, file), pla_{.file = file} {}

  Pla parse(Deadline& deadline) {
    bool ended = false;
    while (const auto line = lines_.next()) {
      deadline.tick();
      refuse_phase(*line);
      std::string_view text = without_comment(*line);
      if (text.empty()) continue;
      if (ended) {
        pass_over_prose(text);
        continue;
      }
      if (!text.starts_with('.')) {
        read_plain_line(text);
        continue;
      }
      names_ = nullptr;
      require_whole_row();
      const std::string keyword = lower_case(take_word(text));
      ended = keyword == ".e" || keyword == ".end";
      if (!ended) read_directive(keyword, trimmed(text));
    }
    require_whole_row();
    if (!pla_.inputs || !pla_.outputs) place().fail("a PLA needs .i and .o");
    if (stated_rows_ && *stated_rows_ != pla_.rows()) {
      stated_rows_place_.fail(".p states ", counted(*stated_rows_, "row"), ", but the file has ",
                              pla_.rows());
    }
    fit_names(pla_.input_names, *pla_.inputs, input_names_place_, "input");
    fit_names(pla_.output_names, *pla_.outputs, output_names_place_, "output");
    return std::move(pla_);
  }

 private:
  const Place& place() const { return lines_.place(); }

  static void fit_names(std::vector<std::string>& names, std::size_t count, const Place& where,
                        std::string_view pin) {
    if (!names.empty() && names.size() != count) {
      where.fail(counted(names.size(), "name"), " for ", counted(count, pin));
    }
    names.resize(count);
  }

  void read_count(std::optional<std::size_t>& count, const std::string& keyword,
                  std::string_view text) {
    if (count) place().fail("a second ", keyword);
    count = whole_number(text);
    if (!count) place().fail(keyword, " needs a number, not ", quoted(text));
    if (keyword != ".p" && *count > max_declared_pins) {
      place().fail(keyword, " states ", *count, " pins and the limit is ", max_declared_pins);
    }
  }

  void read_directive(const std::string& keyword, std::string_view text) {
    if (keyword == ".i") {
      read_count(pla_.inputs, keyword, text);
      pla_.inputs_line = place().line;
    } else if (keyword == ".o") {
      read_count(pla_.outputs, keyword, text);
    } else if (keyword == ".p") {
      read_count(stated_rows_, keyword, text);
      stated_rows_place_ = place();
    } else if (keyword == ".mv") {
      read_variables(text);
    } else if (keyword == ".ilb" || keyword == ".ob" || keyword == ".label") {
      if (keyword == ".label" &&
          (!pla_.inputs || lower_case(take_word(text)) != concat("var=", *pla_.inputs))) {
        place().fail(".label is read only for the last variable of .mv, which holds the outputs");
      }
      names_ = keyword == ".ilb" ? &pla_.input_names : &pla_.output_names;
      add_names(text);
      (keyword == ".ilb" ? input_names_place_ : output_names_place_) = place();
    } else if (keyword == ".type") {
      read_type(lower_case(text));
    } else if (!is_one_of(keyword, ".phase .pair .model .name .na")) {  // They change no value.
      place().fail(quoted(keyword), " is not a directive of a binary-valued PLA; correct it, or ",
                   "put # before it if it changes no value");
    }
  }

  // The number of variables, how many are binary, and the size of each other one.
  void read_variables(std::string_view text) {
    const std::vector<std::string_view> words = split_words(text);
    if (words.size() != 3 || whole_number(words[0]) != whole_number(words[1]).value_or(0) + 1) {
      place().fail("multiple-valued variables are not read: .mv must state N+1 variables, N ",
                   "binary inputs, and the number of outputs");
    }
    if (pla_.inputs || pla_.outputs) place().fail(".mv follows .i, .o or another .mv");
    read_count(pla_.inputs, ".mv", words[1]);
    read_count(pla_.outputs, ".mv", words[2]);
    pla_.inputs_line = place().line;
  }

  void read_type(const std::string& type) {
    if (!is_one_of(type, "f fd fr fdr r dr")) {
      place().fail("type ", quoted(type), " is not f, fd, fr, fdr, r or dr");
    }
    if (type != pla_.type && (pla_.type_line != 0 || pla_.rows() > 0)) {
      place().fail("type ", quoted(type), " contradicts type ", quoted(pla_.type),
                   " of the lines above; give one .type, before the rows");
    }
    pla_.type = type;
    pla_.type_line = place().line;
  }

  void refuse_phase(std::string_view line) const {
    if (lower_case(take_word(line)) != "#.phase" || line.find('0') == line.npos) return;
    place().fail("Espresso complemented each output that has a 0 in #.phase, so the rows are not ",
                 "the original function; delete this line to read them as they stand, or run ",
                 "Espresso without .phase, -epos and -Dopo");
  }

  void pass_over_prose(std::string_view text) const {
    const std::string_view start = text.substr(0, text.find_first_not_of(cube_signs));
    const auto cells = static_cast<std::size_t>(
        std::ranges::count_if(start, [](char c) { return !is_space(c) && c != '|'; }));
    const bool is_row = (start == text && text.find_first_of("01") != text.npos) ||
                        (pla_.inputs && pla_.outputs && cells == pla_.width());
    const bool is_directive = text.size() > 1 && text[0] == '.' && is_letter(text[1]) &&
                              !is_one_of(lower_case(text), ".e .end");
    if (is_row || is_directive) {
      place().fail(is_row ? "a row" : "a directive", " after the .e that ends the PLA; move the ",
                   ".e to the end, or give each PLA a file of its own");
    }
  }

  void add_names(std::string_view text) {
    if (text.ends_with('\\')) text.remove_suffix(1);
    for (const std::string_view name : split_words(text)) names_->emplace_back(name);
  }

  // More names, a title, or the cells of a row.
  void read_plain_line(std::string_view text) {
    const auto& count = names_ == &pla_.input_names ? pla_.inputs : pla_.outputs;
    if (names_ != nullptr && names_->size() < count && !is_like_cube(text)) return add_names(text);
    names_ = nullptr;
    if (pla_.inputs || pla_.outputs || is_like_cube(text)) read_cells(text);
  }

  void read_cells(std::string_view text) {
    if (!pla_.inputs || !pla_.outputs) place().fail(quoted(text), " comes before .i and .o");
    if (filled_ == 0) {
      pla_.row_lines.push_back(place().line);
      has_gap_ = has_gap_after_inputs_ = false;
    }
    has_gap_after_inputs_ |= filled_ == *pla_.inputs;
    for (const char c : text) {
      if (is_space(c) || c == '|') {
        has_gap_ |= filled_ > 0 && filled_ < pla_.width();
        has_gap_after_inputs_ |= filled_ == *pla_.inputs;
        continue;
      }
      if (filled_ == pla_.width()) fail_row("more than ");
      const bool is_input = filled_++ < *pla_.inputs;
      const std::size_t at = std::string_view(is_input ? "01-2" : "01-2~34").find(c);
      if (at == std::string_view::npos) {
        place().fail(quoted({&c, 1}), " is not ", is_input ? "0, 1 or -" : "0, 1, - or ~");
      }
      pla_.cells += std::string_view("01--~~1")[at];
    }
    if (filled_ < pla_.width()) return;
    if (has_gap_ && !has_gap_after_inputs_) {
      row_place().fail("the row has gaps, but none after the ", counted(*pla_.inputs, "input"),
                       " that .i states");
    }
    filled_ = 0;
  }

  void require_whole_row() const {
    if (filled_ != 0) fail_row("only ");
  }
  Place row_place() const { return {place().file, pla_.row_lines.back()}; }
  [[noreturn]] void fail_row(std::string_view amount) const {
    row_place().fail("the row does not end after the ", *pla_.inputs, " + ", *pla_.outputs,
                     " values that .i and .o state: it has ", amount, filled_);
  }

  Lines lines_;
  Pla pla_;
  /// The list that the next line may continue.
  std::vector<std::string>* names_ = nullptr;
  std::optional<std::size_t> stated_rows_;
  Place stated_rows_place_;
  Place input_names_place_;
  Place output_names_place_;
  std::size_t filled_ = 0;
  bool has_gap_ = false;
  bool has_gap_after_inputs_ = false;
};

}  // namespace

Reading read_pla(const Input& input) {
  return reading_of(PlaParser(input.text, input.file).parse(input.deadline), input.request);
}

}  // namespace boolmatch::formats
