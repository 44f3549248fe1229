// A circuit's classes of cuts, and the places that compute a function.
#include <boost/algorithm/string/replace.hpp>

#include "base/core/columns.hpp"
#include "report/parts.hpp"

namespace boolmatch {
namespace reports {
namespace {

using Cells = std::span<const std::optional<std::string>>;

std::string records_of(const Census& census, std::size_t top, Cells cells) {
  std::string text;
  for (std::size_t rank = 0; rank < top; ++rank) {
    const CutClass& found = census.classes[rank];
    records::Record record(text, "class");
    record.shape(found.form.inputs(), census.options.equivalence).raw("class", rank);
    record.function("f", found.form).raw("count", found.cuts).raw("new_gates", found.new_gates);
    record.string("node", found.example).function("g", found.example_table);
    const auto add = [&](std::string_view key, const std::optional<std::string>& value) {
      value ? record.string(key, *value) : record.raw(key, "null");
    };
    add("formula", short_formula(found.example_table));
    if (rank < cells.size()) add("cell", cells[rank]);
    record.form(FormKind::canonical).end();
  }
  return text;
}

std::string table_of(const Census& census, std::size_t top, Cells cells, OptionSpelling spelling) {
  std::string text = concat(summary_of(census), '\n');
  std::vector<Row> rows = {{"class", "cuts", "share", "inputs", "node", "cell", "formula"}};
  for (std::size_t rank = 0; rank < top; ++rank) {
    const CutClass& found = census.classes[rank];
    rows.push_back({concat(rank), concat(found.cuts), percentage(found.cuts, census.cuts),
                    concat(found.form.inputs()), found.example,
                    rank < cells.size() ? cells[rank].value_or("-") : "-",
                    formula_of(found.example_table)});
  }
  if (cells.empty()) {
    for (Row& row : rows) row.erase(row.end() - 2);
  }
  if (top > 0) text += in_columns(rows);
  if (const std::size_t rest = census.classes.size() - top; rest > 0) {
    append(text, "and ", counted(rest, "more class"), "; ", spelling("top"), " 0 shows all\n");
  }
  return text;
}

}  // namespace

std::string percentage(std::size_t part, std::size_t whole) {
  const std::size_t tenths = (1000 * part + whole / 2) / whole;
  return concat(tenths / 10, '.', tenths % 10, '%');
}

std::string summary_of(const Census& census) {
  const CensusOptions& options = census.options;
  return concat(counted(census.gates, "gate"), ", ", counted(census.cuts, "cut"), " of ",
                options.min_inputs < options.cut_size ? concat(options.min_inputs, " to ") : "",
                options.cut_size, " inputs (at most ", options.cuts_per_gate.value_or(0),
                " a gate), ", counted(census.classes.size(), "class"));
}

}  // namespace reports

std::string report(const Census& census, Style style, std::size_t top,
                   std::span<const std::optional<std::string>> cells, OptionSpelling spelling) {
  top = std::min(top, census.classes.size());
  return style == Style::json ? reports::records_of(census, top, cells)
                              : reports::table_of(census, top, cells, spelling);
}

std::string labelled_cut(const NetNames& names, Node gate, const TruthTable& table,
                         std::span<const Node> leaves) {
  std::vector<std::string> leaf_names;
  leaf_names.reserve(leaves.size());
  for (const Node leaf : leaves) leaf_names.push_back(names(Signal(leaf)));
  std::string label = concat(names(Signal(gate)), '(', join(leaf_names, " "), ')');
  // A list's reader would split the label at these.
  if (label.find_first_of("\",;#") != label.npos)
    label = '"' + boost::replace_all_copy(label, "\"", "\"\"") + '"';
  std::string line = "0x" + table.hex();
  records::append_label_field(line, label);
  return line + '\n';
}

std::vector<std::optional<std::string>> best_cells(const Census& census, const CellIndex& index,
                                                   std::size_t top, const Limits& limits) {
  std::vector<std::optional<std::string>> cells(std::min(top, census.classes.size()));
  for (std::size_t rank = 0; rank < cells.size(); ++rank) {
    const CellRanking ranking = index.rank({census.classes[rank].example_table}, limits);
    if (ranking.undecided) throw LimitError("the time limit was reached in a lookup of cells");
    if (!ranking.choices.empty()) cells[rank] = index.cells()[ranking.choices.front().cell].name;
  }
  return cells;
}

std::string report(const Circuit& circuit, const Design& sought, const Places& found,
                   Equivalence equivalence, Style style) {
  const NetNames name(circuit);
  const PinNames wanted = pin_names(sought);
  std::string text;
  for (const Occurrence& place : found.places) {
    const PinNames nets = pin_names(name, place);
    if (style == Style::json) {
      records::Record record(text, "match", records::Format::second);
      record.pair(place.function, sought.function, equivalence).verdict("equivalent", "canonical");
      record.transform(place.transform).json("leaves", records::json_of(nets.inputs));
      record.json("roots", records::json_of(nets.outputs)).names(nets, wanted).end();
      continue;
    }
    // People want to see F put in the place, which is the other way round.
    const NamedWiring wiring = named_wiring(Wiring(place.transform.inverse()), wanted, nets);
    append(text, join(wiring.outputs, ", "), "  with  ", join(wiring.inputs, ", "), '\n');
  }
  if (style == Style::text && found.places.empty()) text = "no place was found\n";
  return text;
}

}  // namespace boolmatch
