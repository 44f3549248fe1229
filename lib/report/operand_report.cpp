// How an operand was read.
#include <algorithm>

#include "report/parts.hpp"

namespace boolmatch {
namespace reports {
namespace {

/// A table of more digits fills a screen, and is only in the record.
constexpr unsigned widest_table_shown = 14;

std::optional<std::string> formula_with_names(const TruthTable& table, const Design& design) {
  // Enough for any LUT, without a long search on what has no short formula.
  return short_formula(table, design.input_names, table.inputs() <= 8 ? 400 : 64);
}

std::string constant_of(const TruthTable& table) {
  return table.inputs() < 2 ? concat(table.size(), "'h", table.hex()) : "0x" + table.hex();
}

std::string lines_of(const Design& design) {
  const Function& function = design.function;
  std::string text = concat("inputs, lowest bit first: ", list_of(design.input_names), '\n');
  std::vector<std::string> unused = design.input_names;
  const std::vector<unsigned> support = function.support();
  for (auto input = support.rbegin(); input != support.rend(); ++input)
    unused.erase(unused.begin() + *input);
  if (!unused.empty() && !design.care) append(text, "unused: ", list_of(unused), '\n');
  for (unsigned j = 0; j < function.outputs(); ++j) {
    const std::string name = as_name(design.output_names[j]);
    const auto add_table = [&](std::string_view what, const TruthTable& table) {
      append(text, "  ", what,
             table.inputs() <= widest_table_shown
                 ? constant_of(table)
                 : concat(table.count_ones(), " ones in ", table.size(), " points"),
             '\n');
    };
    append(text, name, " = ", formula_with_names(function[j], design).value_or("(long)"), '\n');
    add_table("table ", function[j]);
    if (design.care) add_table("cared for on ", (*design.care)[j]);
  }
  return text;
}

std::string record_of(const Design& design) {
  std::string text;
  records::Record record(text, "function", records::Format::second);
  record.raw("inputs", design.function.inputs()).function("f", design.function);
  record.cares(design.care, {}, design.function.inputs());
  record.json("input_names", records::json_of(design.input_names));
  record.json("output_names", records::json_of(design.output_names));
  records::Json formulas = records::Json::array();
  for (const TruthTable& table : design.function.tables()) {
    const std::optional<std::string> formula = formula_with_names(table, design);
    formulas.push_back(formula ? records::json_of(*formula) : nullptr);
  }
  record.json("formulas", formulas).end();
  return text;
}

std::string report_of(const Circuit& circuit, Style style) {
  const std::vector<bool> live = circuit.cone(circuit.roots());
  std::vector<Node> levels(circuit.size());
  std::size_t gates = 0;
  for (Node node = 0; node < circuit.size(); ++node) {
    if (!live[node] || !circuit.is_gate(node)) continue;
    levels[node] = 1 + std::max(levels[circuit.gate(node).left.node()],
                                levels[circuit.gate(node).right.node()]);
    ++gates;
  }
  const std::vector<std::string> sources = circuit.source_names();
  const std::vector<std::string> sinks = circuit.sink_names();
  const auto inputs = std::span(sources).first(circuit.inputs().size());
  const auto outputs = std::span(sinks).first(circuit.outputs().size());
  const auto latches = std::span(sources).subspan(inputs.size());
  std::string text;
  if (style == Style::json) {
    records::Record record(text, "circuit", records::Format::second);
    record.string("name", circuit.name).raw("inputs", inputs.size()).raw("outputs", outputs.size());
    record.raw("latches", latches.size())
        .raw("gates", gates)
        .raw("levels", std::ranges::max(levels));
    record.json("input_names", records::json_of(inputs))
        .json("output_names", records::json_of(outputs));
    record.json("latch_names", records::json_of(latches)).end();
    return text;
  }
  append(text, circuit.name, circuit.name.empty() ? "" : ": ", counted(gates, "AND gate"), " in ",
         counted(std::ranges::max(levels), "level"), '\n');
  append(text, counted(inputs.size(), "input"), ": ", list_of(inputs), '\n');
  append(text, counted(outputs.size(), "output"), ": ", list_of(outputs), '\n');
  if (!latches.empty()) append(text, counted(latches.size(), "flop"), ": ", list_of(latches), '\n');
  return text;
}

}  // namespace
}  // namespace reports

std::string report(const Operand& operand, Style style) {
  if (!operand.fits_tables()) return reports::report_of(operand.circuit(), style);
  return style == Style::json ? reports::record_of(operand.design())
                              : reports::lines_of(operand.design());
}

}  // namespace boolmatch
