// Espresso's PLA format. Each row is a cube, which is painted straight into the tables.
#include <algorithm>
#include <bit>
#include <utility>

#include "core/access.hpp"
#include "formats/pins.hpp"
#include "formats/readers.hpp"

namespace boolmatch::formats {
namespace {

struct Pla {
  std::optional<std::size_t> inputs{};
  std::optional<std::size_t> outputs{};
  std::string file{};
  std::size_t inputs_line = 0;
  std::vector<std::string> input_names{};
  std::vector<std::string> output_names{};
  /// Which of the on-set (f), don't-care set (d) and off-set (r) the rows give.
  std::string type = "fd";
  std::size_t type_line = 0;
  /// The rows one after the other, in the characters 0, 1, - and ~.
  std::string cells{};
  std::vector<std::size_t> row_lines{};

  std::size_t width() const { return *inputs + *outputs; }
  std::size_t rows() const { return row_lines.size(); }
  char input(std::size_t row, std::size_t i) const { return cells[row * width() + i]; }
  /// The set that the row adds to, or '\0'.
  char set(std::size_t row, std::size_t output) const {
    const char value = cells[row * width() + *inputs + output];
    const char letter = value == '1' ? 'f' : value == '-' ? 'd' : value == '0' ? 'r' : '\0';
    return gives(letter) ? letter : '\0';
  }
  bool gives(char letter) const { return std::ranges::find(type, letter) != type.end(); }
};

class PlaParser {
 public:
  PlaParser(std::string_view text, const std::string& file)
      : lines_(text, file), pla_{.file = file} {}

  Pla parse() {
    bool ended = false;
    while (const auto line = lines_.next()) {
      std::string_view text = without_comment(*line);
      if (text.empty()) continue;
      if (ended) place().fail("text after the .e that ends the PLA");
      if (!text.starts_with('.')) {
        read_cells(text);
        continue;
      }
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
    } else if (keyword == ".ilb" || keyword == ".ob") {
      auto& names = keyword == ".ilb" ? pla_.input_names : pla_.output_names;
      for (const std::string_view name : split_words(text)) names.emplace_back(name);
      (keyword == ".ilb" ? input_names_place_ : output_names_place_) = place();
    } else if (keyword == ".type") {
      pla_.type = lower_case(text);
      pla_.type_line = place().line;
      if (!is_one_of(pla_.type, "f fd fr fdr r dr")) {
        place().fail("type ", quoted(text), " is not f, fd, fr, fdr, r or dr");
      }
    } else if (!is_one_of(keyword, ".phase .pair")) {  // These two only steer a minimiser.
      place().fail(quoted(keyword), " is not a directive of a binary-valued PLA");
    }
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
  std::optional<std::size_t> stated_rows_;
  Place stated_rows_place_;
  Place input_names_place_;
  Place output_names_place_;
  std::size_t filled_ = 0;
  bool has_gap_ = false;
  bool has_gap_after_inputs_ = false;
};

// The points of a cube: `mask` in each word whose index is `first` plus a subset of `free`.
struct Cube {
  Word mask = 0;
  std::size_t first = 0;
  std::size_t free = 0;

  Cube(const Pla& pla, std::size_t row, std::span<const unsigned> columns)
      : mask(used_bits(columns.size())) {
    for (unsigned i = 0; i < columns.size(); ++i) {
      const char value = pla.input(row, columns[i]);
      if (i >= word_inputs) {
        if (value != '0') (value == '1' ? first : free) |= input_bit(i - word_inputs);
      } else if (value != '-') {
        mask &= literal_word[i] ^ all_if(value == '0');
      }
    }
  }

  template <class Visit>
  void for_each_word(const Visit& visit) const {
    std::size_t subset = 0;
    do {
      visit(first | subset);
      subset = (subset - free) & free;
    } while (subset != 0);
  }
};

std::vector<unsigned> columns_of(const Pla& pla, std::optional<std::size_t> only_output) {
  std::vector<bool> used(*pla.inputs, !only_output);
  for (std::size_t row = 0; only_output && row < pla.rows(); ++row) {
    if (pla.set(row, *only_output) == '\0') continue;
    for (unsigned i = 0; i < *pla.inputs; ++i) used[i] = used[i] || pla.input(row, i) != '-';
  }
  std::vector<unsigned> columns;
  for (unsigned i = 0; i < *pla.inputs; ++i) {
    if (used[i]) columns.push_back(i);
  }
  return columns;
}

OpenTable table_of(const Pla& pla, std::span<const Cube> cubes, unsigned inputs, std::size_t output,
                   const std::string& name, DontCares choice, Watch& watch) {
  TruthTable on(inputs);
  TruthTable off(inputs);
  TruthTable open(inputs);
  std::size_t open_line = pla.type_line;
  bool listed_open = false;
  for (std::size_t row = 0; row < pla.rows(); ++row) {
    const char set = pla.set(row, output);
    if (set == '\0') continue;
    const Place place{pla.file, pla.row_lines[row]};
    if (set == 'd' && !std::exchange(listed_open, true)) open_line = place.line;
    const std::span<Word> words = writable_words(set == 'f' ? on : set == 'r' ? off : open);
    const std::span<const Word> opposite = (set == 'f' ? off : on).words();
    const Cube& cube = cubes[row];
    if (std::popcount(cube.free) > 10) watch.check();
    watch.tick();
    Word clash = 0;
    cube.for_each_word([&](std::size_t w) {
      words[w] |= cube.mask;
      clash |= opposite[w] & cube.mask;
    });
    if (clash != 0 && set != 'd') {
      place.fail("this row and an earlier one give output ", quoted(name), " both 0 and 1");
    }
  }
  if (!pla.gives('f')) on = ~(off | open);
  if (!pla.gives('r')) off = ~(on | open);
  // A point that one row fixes and another leaves open is a don't-care, but is filled with the
  // value that it was given, as in ABC.
  const bool fills = choice == DontCares::zero || choice == DontCares::one;
  open = fills ? ~(on | off) : open | ~(on | off);
  if (open.count_ones() == 0) return {std::move(on)};
  return {std::move(on), std::move(open), open_line};
}

Circuit circuit_of(const Pla& pla, std::span<const unsigned> columns,
                   std::span<const std::size_t> outputs, const Design& pins, DontCares choice,
                   Watch& watch) {
  Circuit circuit;
  for (const std::string& name : pins.input_names) circuit.add_input(name);
  std::vector<std::optional<Signal>> products(pla.rows());
  const auto cover = [&](std::size_t output, char set) {
    std::vector<Signal> misses;
    for (std::size_t row = 0; row < pla.rows(); ++row) {
      if (pla.set(row, output) != set) continue;
      watch.tick();
      std::optional<Signal>& product = products[row];
      if (!product) {
        std::vector<Signal> literals;
        for (std::size_t i = 0; i < columns.size(); ++i) {
          const char value = pla.input(row, columns[i]);
          if (value != '-') literals.push_back(circuit.inputs()[i].signal.negated_if(value == '0'));
        }
        product = circuit.all_of(std::move(literals));
      }
      misses.push_back(!*product);
    }
    return !circuit.all_of(std::move(misses));
  };
  for (std::size_t j = 0; j < outputs.size(); ++j) {
    // The set that the filling leaves as it is, which the file gives or implies.
    const bool by_off_set = choice == DontCares::one;
    const char kept = by_off_set ? 'r' : 'f';
    Signal set = cover(outputs[j], kept);
    if (!pla.gives(kept)) {
      const Signal other = cover(outputs[j], by_off_set ? 'f' : 'r');
      set = !circuit.either(other, cover(outputs[j], 'd'));
    }
    circuit.add_output(set.negated_if(by_off_set), pins.output_names[j]);
  }
  return circuit;
}

}  // namespace

Reading read_pla(const Input& input) {
  const auto pla = std::make_shared<const Pla>(PlaParser(input.text, input.file).parse());
  if (pla->output_names.empty()) Place{input.file}.fail("the design has no output");
  Reading reading{input.file, input.request,
                  design_with_pins(pla->input_names, pla->output_names, {input.file})};
  const std::vector<std::size_t> outputs = reading.select_outputs();
  const std::vector<unsigned> columns =
      columns_of(*pla, reading.took_output ? std::optional(outputs.front()) : std::nullopt);
  keep_inputs(reading.pins, columns);
  reading.check_size(pla->inputs_line);

  if (pla->gives('f') && pla->gives('r')) reading.open_line = pla->type_line;
  std::uint64_t work = 0;
  for (std::size_t row = 0; row < pla->rows(); ++row) {
    const int free = reading.obstacle ? 0 : std::popcount(Cube(*pla, row, columns).free);
    for (const std::size_t output : outputs) {
      const char set = pla->set(row, output);
      if (set != '\0') work += std::uint64_t{1} << free;
      if (set == 'd' && !reading.open_line) reading.open_line = pla->row_lines[row];
    }
  }
  reading.check_size(pla->inputs_line, work);

  const DontCares choice = input.request.dont_cares;
  reading.make_tables = [=](const Design& pins, Watch& watch) {
    std::vector<Cube> cubes;
    for (std::size_t row = 0; row < pla->rows(); ++row) cubes.emplace_back(*pla, row, columns);
    std::vector<OpenTable> tables;
    for (std::size_t j = 0; j < outputs.size(); ++j) {
      tables.push_back(
          table_of(*pla, cubes, columns.size(), outputs[j], pins.output_names[j], choice, watch));
    }
    return tables;
  };
  reading.make_circuit = [=](const Design& pins, Watch& watch) {
    return circuit_of(*pla, columns, outputs, pins, choice, watch);
  };
  return reading;
}

}  // namespace boolmatch::formats
