#include "formats/netlists/ternary.hpp"

#include <utility>

namespace boolmatch::formats {

Ternary TernaryLogic::both(Ternary a, Ternary b) {
  const Signal value = graph_.both(a.value, b.value);
  if (a.is_known() && b.is_known()) return {value};
  const Signal a_may_hold = graph_.either(a.value, a.unknown);
  const Signal b_may_hold = graph_.either(b.value, b.unknown);
  const Signal by_a = graph_.both(a.unknown, b_may_hold);
  return {value, graph_.either(by_a, graph_.both(b.unknown, a_may_hold))};
}

// A balanced tree.
Ternary TernaryLogic::all_of(std::vector<Ternary> fanins) {
  if (fanins.empty()) return !Ternary();
  for (std::size_t at = 0; at + 1 < fanins.size(); at += 2) {
    fanins.push_back(both(fanins[at], fanins[at + 1]));
  }
  return fanins.back();
}

Ternary TernaryLogic::differ(Ternary a, Ternary b) {
  return {graph_.differ(a.value, b.value), graph_.either(a.unknown, b.unknown)};
}

Ternary TernaryLogic::choose(Ternary condition, Ternary then, Ternary otherwise) {
  Ternary result{graph_.choose(condition.value, then.value, otherwise.value),
                 graph_.choose(condition.value, then.unknown, otherwise.unknown)};
  if (condition.is_known()) return result;
  const Ternary unequal = differ(then, otherwise);
  const Signal may_differ = graph_.either(unequal.value, unequal.unknown);
  result.unknown = graph_.either(result.unknown, graph_.both(condition.unknown, may_differ));
  return result;
}

// A sum of products is exact on x only in the columns that do not have both 0 and 1.
Ternary TernaryLogic::cover(std::string_view rows, std::span<Ternary> fanins) {
  constexpr std::size_t most_splits = 8;
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < fanins.size(); ++i) {
    if (fanins[i].is_known()) continue;
    std::string values;
    for (std::size_t at = i; at < rows.size(); at += fanins.size() + 1) values += rows[at];
    if (values.find('0') != values.npos && values.find('1') != values.npos) columns.push_back(i);
  }
  if (columns.size() > most_splits) {
    Place{circuit_.file, line}.fail("over ", most_splits,
                                    " inputs of this cover may be x or undriven");
  }
  return split_cover(rows, fanins, columns);
}

Ternary TernaryLogic::split_cover(std::string_view rows, std::span<Ternary> fanins,
                                  std::span<const std::size_t> columns) {
  if (!columns.empty()) {
    Ternary& fanin = fanins[columns.front()];
    const Ternary condition = std::exchange(fanin, Ternary());
    const Ternary otherwise = split_cover(rows, fanins, columns.subspan(1));
    fanin = !Ternary();
    const Ternary then = split_cover(rows, fanins, columns.subspan(1));
    fanin = condition;
    return choose(condition, then, otherwise);
  }
  std::vector<Ternary> misses;
  for (; !rows.empty(); rows.remove_prefix(fanins.size() + 1)) {
    std::vector<Ternary> literals;
    for (std::size_t i = 0; i < fanins.size(); ++i) {
      if (rows[i] != '-') literals.push_back(fanins[i].negated_if(rows[i] == '0'));
    }
    deadline_.tick();
    misses.push_back(!all_of(std::move(literals)));
  }
  return !all_of(std::move(misses));
}

Ternary TernaryLogic::table(std::string_view points, std::span<const Ternary> fanins) {
  return table(points.substr(0, std::size_t{1} << fanins.size()), fanins, '0');
}

// A tree of multiplexers. Each part is built with 0 at its first point, so that a cofactor and its
// complement share their gates. `low` is the character that stands for 0.
Ternary TernaryLogic::table(std::string_view points, std::span<const Ternary> fanins, char low) {
  const char first = points.front();
  if (first != low && first != 'x') return !table(points, fanins, first);
  if (points.find_first_not_of(first) == points.npos) return first == 'x' ? x() : Ternary();
  deadline_.tick();
  const std::span<const Ternary> rest = fanins.first(fanins.size() - 1);
  const Ternary otherwise = table(points.substr(0, points.size() / 2), rest, low);
  const Ternary then = table(points.substr(points.size() / 2), rest, low);
  if (then.is_known() && then.value == !Signal()) return !both(!fanins.back(), !otherwise);
  return choose(fanins.back(), then, otherwise);
}

}  // namespace boolmatch::formats
