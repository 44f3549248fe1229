// A truth table row by row, as spreadsheets, Logisim and Markdown hold it: a header of names, which
// may be left out, and then for each row the inputs and the outputs.
#include "formats/tables/rows.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <unordered_set>

#include "formats/tables/list_header.hpp"
#include "formats/tables/pla.hpp"
#include "formats/text/pins.hpp"

namespace boolmatch::formats {
namespace {

std::string values_of(std::string_view cell) {
  std::string text = lower_case(cell);
  if (is_one_of(text, "t true 1.0")) return {'1'};
  if (is_one_of(text, "f false 0.0")) return {'0'};
  if (text.starts_with("0x") && text.size() > 2 && text.find('x', 2) == text.npos &&
      std::has_single_bit(text.size() - 2)) {
    return {};
  }
  std::ranges::replace_if(
      text, [](char c) { return c == 'x' || c == '?' || c == '*'; }, '-');
  return text.find_first_not_of("01-") == text.npos ? text : "";
}

/// Logisim's `B[3..0]` and Verilog's `B[3:0]` name a column for each bit.
void append_names(std::vector<std::string>& names, std::string_view cell, const Place& place) {
  const std::size_t open = cell.find('[');
  const std::size_t dots = cell.find_first_of(".:", open);
  if (dots != cell.npos && cell.ends_with(']')) {
    const std::size_t second = cell.find_first_not_of(".:", dots);
    const auto left = whole_number(cell.substr(open + 1, dots - open - 1));
    const auto right = whole_number(cell.substr(second, cell.size() - 1 - second));
    for (std::size_t bit = left.value_or(0); left && right;
         bit = bit < *right ? bit + 1 : bit - 1) {
      if (names.size() >= max_declared_pins) {
        place.fail("the header has more than the limit of ", max_declared_pins, " columns");
      }
      names.push_back(concat(cell.substr(0, open), '[', bit, ']'));
      if (bit == *right) return;
    }
  }
  names.emplace_back(cell);
}

class RowsReader {
 public:
  explicit RowsReader(const Input& input)
      : input_(input), pla_{.file = input.file, .type = "fdr"} {}

  Reading read() {
    for (Lines lines(input_.text, input_.file); const auto line = lines.next();) {
      input_.deadline.tick();
      const std::string_view rest = line->substr(std::min(line->find('#'), line->size()));
      const std::string_view text = starts_with_error_cell(rest) ? *line : without_comment(*line);
      if (!is_rule(text)) add_line(TableRow(text), lines.place());
    }
    if (!first_) Place{input_.file}.fail("the file holds no row of 0s and 1s");
    const std::vector<std::string> names = column_names();
    const std::size_t inputs = count_inputs();
    pla_.inputs = inputs;
    pla_.outputs = width() - inputs;
    const auto divide = names.begin() + static_cast<std::ptrdiff_t>(inputs);
    pla_.input_names.assign(names.begin(), divide);
    pla_.output_names.assign(divide, names.end());
    pla_.inputs_line = pla_.type_line = header_ ? header_line_ : pla_.row_lines.front();
    Reading reading = reading_of(std::move(pla_), input_.request);
    reading.pins.module_inputs.clear();
    reading.pins.module_outputs.clear();
    return reading;
  }

 private:
  std::size_t width() const { return first_->values->size(); }

  void add_line(TableRow row, const Place& place) {
    if (!row.is_data() && !first_) {
      above_.emplace_back(std::move(row), place.line);
      return;
    }
    if (!row.values) row.values = row.lettered_values;
    for (const std::string_view cell : row.cells) {
      if (!row.values && values_of(cell).empty()) place.fail(quoted(cell), " is not 0, 1, - or x");
    }
    if (!row.values) place.fail("the row has no values");
    if (!first_) {
      first_ = row;
      take_header();
    }
    if (row.values->size() != width()) {
      place.fail("the row has ", counted(row.values->size(), "value"), ", but the first has ",
                 width());
    }
    if (width() < 2) place.fail("a row needs its inputs and then its outputs");
    if (width() > max_declared_pins) {
      place.fail("the row has more than the limit of ", max_declared_pins, " columns");
    }
    pla_.cells += *row.values;
    pla_.row_lines.push_back(place.line);
  }

  // The last line above the rows, unless one of those lines may be a row itself.
  void take_header() {
    const bool has_digits = std::ranges::any_of(
        first_->cells, [](auto cell) { return cell.find_first_of("01") != cell.npos; });
    const std::size_t cells = first_->cells.size();
    for (auto& [line, number] : above_) {
      const auto values = static_cast<std::size_t>(std::ranges::count_if(line.cells, [](auto cell) {
        return !values_of(cell).empty() && (cell.size() > 1 || !is_letter(cell.front()));
      }));
      const bool follows_header = header_ && header_->cells.size() == cells;
      const bool may_be_row = 2 * values >= cells || (values > 0 && follows_header) ||
                              (line.lettered_values && (follows_header || !has_digits));
      if (may_be_row && line.cells.size() == cells) {
        Place{input_.file, number}.fail("the line may be a row, or a title or header; write a row ",
                                        "with 0, 1 and -, and put # before a title");
      }
      header_ = std::move(line);
      header_line_ = number;
    }
  }

  std::vector<std::string> column_names() {
    if (!header_) return std::vector<std::string>(width());
    const Place place{input_.file, header_line_};
    std::vector<std::string> names;
    for (std::size_t c = 0; c < header_->cells.size(); ++c) {
      const std::size_t before = names.size();
      append_names(names, header_->cells[c], place);
      const bool lines_up = header_->cells.size() == first_->cells.size();
      if (lines_up && names.size() == before + 1 && first_->widths[c] > 1) {
        const std::string bus = concat(names.back(), '[', first_->widths[c] - 1, ":0]");
        names.pop_back();
        append_names(names, bus, place);
      }
      if (header_->has_bar && header_->divider == c + 1) header_inputs_ = names.size();
    }
    if (names.size() != width()) {
      place.fail("the header names ", counted(names.size(), "column"), ", but the rows have ",
                 width(), "; a title needs a # before it");
    }
    return names;
  }

  // Whether the rows list each point of the first columns once.
  bool is_complete(std::size_t inputs) const {
    double points = 0;
    std::unordered_set<std::string_view> seen;
    for (std::size_t row = 0; row < pla_.rows(); ++row) {
      input_.deadline.tick();
      const std::string_view cube = std::string_view(pla_.cells).substr(row * width(), inputs);
      if (!seen.insert(cube).second) return false;
      points += std::ldexp(1, static_cast<int>(std::ranges::count(cube, '-')));
    }
    return points == std::ldexp(1, static_cast<int>(inputs));
  }

  std::size_t count_inputs() const {
    const std::vector<std::size_t>& widths = first_->widths;
    if (header_inputs_) return *header_inputs_;
    if (const std::size_t cells = widths.size() == 2 ? 1 : first_->divider.value_or(0); cells > 0) {
      return std::accumulate(widths.begin(), widths.begin() + static_cast<std::ptrdiff_t>(cells),
                             std::size_t{0});
    }
    for (std::size_t inputs = 1; inputs < width() && inputs <= max_inputs; ++inputs) {
      if (width() == 2 || is_complete(inputs)) return inputs;
    }
    Place{input_.file, pla_.row_lines.front()}.fail(
        "the outputs cannot be told from the inputs, since the rows do not list each point once; ",
        "put a | between inputs and outputs, in the header or in each row");
  }

  const Input& input_;
  Pla pla_;
  /// The lines above the first row, with their numbers.
  std::vector<std::pair<TableRow, std::size_t>> above_;
  std::optional<TableRow> header_;
  std::size_t header_line_ = 0;
  std::optional<std::size_t> header_inputs_;
  std::optional<TableRow> first_;
};

}  // namespace

TableRow::TableRow(std::string_view line) {
  line = trimmed(line);
  // Names may hold spaces where something else parts the cells.
  const bool by_spaces = line.find_first_of(",;\t") == line.npos && !line.starts_with('|');
  std::vector<std::size_t> marks;
  std::size_t mark = 0;
  for (std::size_t at = 0; at < line.size();) {
    const std::size_t end =
        std::min(line.find_first_of(by_spaces ? " |" : ",;\t|", at), line.size());
    std::string_view cell = trimmed(line.substr(at, end - at));
    while (cell.starts_with('"')) cell.remove_prefix(1);
    while (cell.ends_with('"')) cell.remove_suffix(1);
    if (!cell.empty()) {
      if (!cells.empty()) marks.push_back(mark);
      cells.push_back(trimmed(cell));
      mark = 0;
    }
    const char sign = end < line.size() ? line[end] : ' ';
    has_bar |= sign == '|';
    // A bar outweighs the empty columns that Logisim puts after a bus.
    mark += sign == '|' ? max_declared_pins : cell.empty() && (sign == ',' || sign == ';') ? 1 : 0;
    at = end + 1;
  }
  const auto strongest = std::ranges::max_element(marks);
  if (!marks.empty() && *strongest > 0 && std::ranges::count(marks, *strongest) == 1) {
    divider = strongest - marks.begin() + 1;
  }
  std::string all;
  for (const std::string_view cell : cells) {
    std::string part;
    for (const std::string_view word : split_words(cell)) {
      if (values_of(word).empty()) return;
      part += values_of(word);
    }
    if (part.empty()) return;
    all += part;
    widths.push_back(part.size());
  }
  // A line of x and f is a header.
  const auto is_name = [](std::string_view cell) { return cell.size() == 1 && is_letter(cell[0]); };
  const bool is_lettered =
      std::ranges::all_of(cells, is_name) && all.find('-') != all.npos && all.find('1') == all.npos;
  if (!all.empty()) (is_lettered ? lettered_values : values) = std::move(all);
}

bool TableRow::is_data() const {
  const auto digits =
      std::ranges::count_if(cells, [](auto cell) { return cell == "0" || cell == "1"; });
  return values || 2 * static_cast<std::size_t>(digits) > cells.size();
}

bool is_rule(std::string_view line) {
  return line.starts_with("```") ||
         line.find_first_not_of("~-=+_|:,; \t\"") == std::string_view::npos;
}

bool may_open_rows(std::string_view line) {
  const TableRow row(line);
  if (row.values) return row.cells.size() > 2 || (row.cells.size() == 2 && row.widths[1] == 1);
  const auto is_table = [](std::string_view cell) {
    return has_table_prefix(cell, {}) || is_digit(cell.front()) ||
           (cell.size() > 1 && readings_of(cell, {}).hex);
  };
  return row.cells.size() > 2 && std::ranges::none_of(row.cells, [&](std::string_view cell) {
           return cell.empty() || is_table(cell);
         });
}

bool are_rows(std::span<const std::string> lines, bool is_all) {
  std::optional<TableRow> header;
  std::vector<TableRow> rows;
  for (const std::string& line : lines) {
    if (is_rule(without_comment(line))) continue;
    TableRow row(without_comment(line));
    if (row.is_data() || !rows.empty()) {
      rows.push_back(std::move(row));
    } else {
      header = std::move(row);
    }
  }
  if (rows.size() < 2 || rows[0].cells.size() < 2) return false;
  const auto is_listed = [](std::string_view cell) {
    return cell.empty() || is_list_heading(cell) || is_digit(cell.front());
  };
  if (header && !header->has_bar &&
      (header->cells.size() > 2
           ? std::ranges::count_if(header->cells, is_listed) > 1 || is_listed(header->cells.front())
           : std::ranges::any_of(header->cells, is_listed) || join(header->cells, ",") == "f,g")) {
    return false;
  }
  // One of the first two may be mistyped.
  const std::vector<std::size_t>& widths =
      rows[rows[0].widths.size() < rows[1].widths.size() ? 1 : 0].widths;
  const auto alike = static_cast<std::size_t>(std::ranges::count_if(
      rows, [&](const TableRow& row) { return row.values && row.widths == widths; }));
  if (2 * alike <= rows.size()) return false;
  if (widths.back() == 1 && (widths.size() > 2 || widths.front() > 1)) return true;
  if (rows[0].has_bar) return true;
  // These may be labels and binary tables, or pairs, unless they list every point.
  const std::size_t inputs = std::accumulate(widths.begin(), widths.end() - 1, std::size_t{0});
  std::unordered_set<std::string> points;
  for (const TableRow& row : rows) points.insert(row.values.value_or("").substr(0, inputs));
  if (alike != rows.size() || points.size() != rows.size() || inputs > max_inputs) return false;
  return is_all ? rows.size() == std::size_t{1} << inputs
                : rows[0].values->find('1') >= inputs && rows[1].values->find('1') == inputs - 1;
}

Reading read_rows(const Input& input) { return RowsReader(input).read(); }

}  // namespace boolmatch::formats
