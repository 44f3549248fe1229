#include "formats/libraries/statetable.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/split.hpp>

namespace boolmatch::formats {
namespace {

constexpr std::size_t max_table_columns = 10;
/// In a table of points, beside '0', '1' and 'x'.
constexpr char keeps = 'n';
constexpr char any_value = '-';

std::vector<std::string> parted(const std::string& text, char sign) {
  std::vector<std::string> parts;
  return boost::split(parts, text, [sign](char c) { return c == sign; });
}

/// It reads no variable that the open points let it do without, so a gate's latch stays plain.
std::string formula_over(std::string_view points, std::span<const std::string_view> names) {
  if (names.empty())
    return std::string(points == "x" ? CellText::undefined : points == "1" ? "1" : "0");
  const std::string_view low = points.substr(0, points.size() / 2);
  const std::string_view high = points.substr(low.size());
  const auto rest = names.first(names.size() - 1);
  std::string merged(low);
  for (std::size_t at = 0; at < low.size(); ++at) {
    if (low[at] == any_value) merged[at] = high[at];
    if (high[at] == any_value || high[at] == merged[at]) continue;
    return concat("(\"", names.back(), "\"?", formula_over(high, rest), ':',
                  formula_over(low, rest), ')');
  }
  return formula_over(merged, rest);
}

class Statetable {
 public:
  Statetable(CellText& cell, const LibertyGroup& group) : cell_(cell) {
    const Place place{cell.file, group.line};
    if (group.names.size() != 2) place.fail("a statetable needs its inputs and its nodes");
    columns_ = split_words(group.names[0]);
    inputs_ = columns_.size();
    std::ranges::copy(split_words(group.names[1]), std::back_inserter(columns_));
    std::string text = lower_case(group.value_of("table"));
    std::erase(text, '\\');
    for (std::string& row : parted(text, ',')) {
      if (trimmed(row).empty()) continue;
      std::ranges::replace(row, ':', ' ');
      // L/H and H/L stand for two rows.
      add_row(boost::replace_all_copy(boost::replace_all_copy(row, "l/h", "l"), "h/l", "h"), place);
      add_row(boost::replace_all_copy(boost::replace_all_copy(row, "l/h", "h"), "h/l", "l"), place);
    }
  }

  void add_states() {
    if (columns_.size() > max_table_columns) {
      cell_.obstacle = concat("its statetable has over ", max_table_columns, " inputs and nodes");
    }
    for (std::size_t node = inputs_; node < columns_.size() && cell_.obstacle.empty(); ++node) {
      add_state(node);
    }
  }

 private:
  void add_row(const std::string& text, const Place& place) {
    const std::vector<std::string_view> words = split_words(text);
    if (words.size() != 2 * columns_.size() - inputs_) {
      place.fail("the row ", quoted(trimmed(text)), " does not fit the statetable's columns");
    }
    for (std::size_t at = 0; at < words.size(); ++at) {
      const bool is_edge = at < inputs_ && is_one_of(words[at], "r f ~r ~f");
      if (!is_edge && !is_one_of(words[at], at < columns_.size() ? "l h -" : "l h - x n")) {
        place.fail(quoted(words[at]), " means nothing in that column of a statetable");
      }
      if (!is_edge) continue;
      const Edge edge{at, words[at].ends_with('r')};
      if (edge_ && *edge_ != edge) cell_.obstacle = "it has two clocks";
      edge_ = edge;
    }
    rows_.emplace_back(words.begin(), words.end());
  }

  /// The first row that fits and speaks of the node counts. Without one, it is x.
  char result(std::size_t node, std::size_t point, bool at_edge) const {
    for (const std::vector<std::string>& row : rows_) {
      const std::string& value = row[node + columns_.size() - inputs_];
      bool fits = value != "-";
      for (std::size_t at = 0; at < columns_.size() && fits; ++at) {
        const bool is_clock = at_edge && at == edge_->column;
        const bool high = is_clock ? edge_->rises : (point >> at & 1) != 0;
        fits = row[at] == "-" || row[at] == (high ? "h" : "l") ||
               (is_clock ? is_one_of(row[at], "r f") : row[at].starts_with('~'));
      }
      if (fits) return value == "l" ? '0' : value == "h" ? '1' : value.front();
    }
    return 'x';
  }

  void add_state(std::size_t node) {
    const std::size_t own = std::size_t{1} << node;
    const auto value = [&](std::size_t point, bool at_edge) {
      const char given = result(node, point, at_edge);
      return given != keeps ? given : (point & own) != 0 ? '1' : '0';
    };
    std::string force;
    std::string forced;
    std::string clocked;
    for (std::size_t point = 0; point >> columns_.size() == 0; ++point) {
      const bool holds = value(point & ~own, false) == '0' && value(point | own, false) == '1';
      force += holds ? '0' : '1';
      forced += holds ? any_value : value(point, false);
      clocked += holds && edge_ ? value(point, true) : any_value;
    }
    cell_.states.push_back(
        {.name = std::string(columns_[node]),
         .next = formula_over(edge_ ? clocked : forced, columns_),
         .clock = edge_ ? concat(edge_->rises ? "\"" : "!\"", columns_[edge_->column], '"')
                        : formula_over(force, columns_),
         .force = edge_ ? formula_over(force, columns_) : "",
         .forced = formula_over(forced, columns_),
         .level = !edge_});
  }

  struct Edge {
    std::size_t column;
    bool rises;
    bool operator==(const Edge&) const = default;
  };

  CellText& cell_;
  /// The inputs, and then the nodes.
  std::vector<std::string_view> columns_;
  std::size_t inputs_ = 0;
  /// A word for each column, and then each node's next value.
  std::vector<std::vector<std::string>> rows_;
  std::optional<Edge> edge_;
};

}  // namespace

void read_statetable(CellText& cell, const LibertyGroup& table) {
  Statetable(cell, table).add_states();
}

}  // namespace boolmatch::formats
