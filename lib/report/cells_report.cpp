// A library's cells by class, and those that serve a query.
#include <map>

#include "base/core/columns.hpp"
#include "report/parts.hpp"

namespace boolmatch {
namespace {

/// Cells that were made in a program may have no names for their pins.
PinNames pins_of(const Cell& cell) {
  return pin_names(Design{cell.name, cell.input_names, cell.output_names, cell.function});
}

}  // namespace

std::string report(const CellIndex& index, const Design& query, const CellRanking& ranking,
                   Style style) {
  const PinNames query_pins = pin_names(query);
  const bool tied = index.ties() == Ties::allowed;
  std::string text;
  std::vector<Row> rows = {{"cell", "area", "inverters", "wiring"}};
  for (const auto& [number, wiring] : ranking.choices) {
    const Cell& cell = index.cells()[number];
    if (style == Style::text) {
      rows.push_back({cell.name, cell.has_area ? concat(cell.area) : "-",
                      concat(wiring.inverters()),
                      reports::in_one_line(named_wiring(wiring, pins_of(cell), query_pins))});
      continue;
    }
    records::Record record(text, "match",
                           tied || query.care ? records::Format::second : records::Format::first);
    record.pair(cell.function, query.function, index.equivalence());
    record.cares({}, query.care, wiring.in.size());
    record.flag("tie", tied)
        .verdict("equivalent", tied         ? "ties"
                               : query.care ? "intervals"
                                            : "canonical");
    record.wiring("transform", wiring).string("cell", cell.name).raw("area", cell.area);
    record.flag("area_unknown", !cell.has_area).raw("inverters", wiring.inverters());
    record.names(pins_of(cell), query_pins).end();
  }
  if (style == Style::json) return text;
  if (!ranking.choices.empty()) return in_columns(rows);
  return ranking.undecided ? "undecided\n" : "no cell implements the function\n";
}

std::string report(const CellIndex& index, Style style) {
  std::string text;
  std::vector<Row> rows = {{"class", "inputs", "first cell computes", "cells, smallest first"}};
  for (std::size_t number = 0; number < index.classes().size(); ++number) {
    const std::vector<std::size_t>& members = index.classes()[number];
    std::vector<std::string> names;
    names.reserve(members.size());
    for (const std::size_t cell : members) names.push_back(index.cells()[cell].name);
    const Function function = index.cells()[members.front()].function.shrunk();
    if (style == Style::json) {
      records::Record record(text, "class");
      record.shape(function.inputs(), index.equivalence()).raw("class", number);
      record.function("f", canonical_form(function, index.equivalence()).form)
          .raw("count", members.size());
      record.json("cells", records::json_of(names)).form(FormKind::canonical).end();
      continue;
    }
    std::vector<std::string> formulas;
    for (const TruthTable& table : function.tables())
      formulas.push_back(reports::formula_of(table));
    rows.push_back(
        {concat(number), concat(function.inputs()), join(formulas, "; "), join(names, " ")});
  }
  return style == Style::json ? text : in_columns(rows);
}

std::string describe_skipped(const CellLibrary& library) {
  if (library.skipped.empty()) return {};
  std::map<std::string_view, std::vector<std::string_view>> by_reason;
  for (const SkippedCell& cell : library.skipped) by_reason[cell.reason].push_back(cell.name);
  constexpr std::size_t most_named = 3;
  std::vector<std::string> parts;
  for (const auto& [reason, names] : by_reason) {
    parts.push_back(concat(names.size(), ' ', reason));
    if (library.skipped.size() <= most_named) append(parts.back(), " (", join(names, ", "), ')');
  }
  return concat("left out ", counted(library.skipped.size(), "cell"), ": ", join(parts, ", "));
}

}  // namespace boolmatch
