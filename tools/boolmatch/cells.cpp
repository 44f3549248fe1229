// boolmatch cells LIBRARY [F]
#include "boolmatch/canonical.hpp"
#include "cell_choice.hpp"
#include "core/columns.hpp"
#include "operand.hpp"
#include "options.hpp"
#include "output.hpp"
#include "records.hpp"
#include "report/short_formula.hpp"
#include "wiring.hpp"

namespace boolmatch::cli {
namespace {

Design design_of(const Cell& cell) {
  return {cell.name, cell.input_names, cell.output_names, cell.function};
}

std::string matches_as_text(const CellIndex& index, const CellChoice& choice, const Design& query) {
  if (choice.matches.empty()) return "no cell implements the function\n";
  std::vector<Row> rows = {{"cell", "area", "inverters", "wiring"}};
  for (const CellMatch& found : choice.matches) {
    const Cell& cell = index.cells()[found.cell];
    auto [wires, outputs] = wiring_of(design_of(cell), query, found.transform);
    wires.insert(wires.end(), outputs.begin(), outputs.end());
    rows.push_back(
        {cell.name, concat(cell.area), concat(found.transform.inverters()), join(wires, ", ")});
  }
  return in_columns(rows);
}

std::string matches_as_records(const CellIndex& index, const CellChoice& choice,
                               const Design& query, Equivalence equivalence) {
  std::string text;
  for (const CellMatch& found : choice.matches) {
    const Cell& cell = index.cells()[found.cell];
    Record(text, "match")
        .match(cell.function, query.function, {.equivalence = equivalence},
               {Verdict::equivalent, "canonical", found.transform})
        .string("cell", cell.name)
        .raw("area", cell.area)
        .raw("inverters", found.transform.inverters())
        .names(cell.input_names, cell.output_names, query)
        .end();
  }
  return text;
}

void print_classes(const CellIndex& index, Equivalence equivalence, bool json) {
  std::string records;
  std::vector<Row> rows = {{"class", "inputs", "first cell computes", "cells, smallest first"}};
  for (std::size_t number = 0; number < index.classes().size(); ++number) {
    const std::vector<std::size_t>& members = index.classes()[number];
    std::vector<std::string> names;
    names.reserve(members.size());
    for (const std::size_t cell : members) names.push_back(index.cells()[cell].name);
    const Function function = index.cells()[members.front()].function.shrunk();
    if (json) {
      Record(records, "class")
          .shape(function.inputs(), equivalence)
          .raw("class", number)
          .function("f", canonical_form(function, equivalence).form)
          .raw("count", members.size())
          .raw("cells", json_strings(names))
          .end();
      continue;
    }
    std::vector<std::string> formulas;
    for (const TruthTable& table : function.tables()) {
      formulas.push_back(short_formula(table).value_or("(long)"));
    }
    rows.push_back(
        {concat(number), concat(function.inputs()), join(formulas, "; "), join(names, " ")});
  }
  print(json ? records : in_columns(rows));
}

ExitCode run(const Arguments& arguments) {
  arguments.expect_operands(1, 2, "a cell library and perhaps a function");
  const std::vector<std::string>& operands = arguments.operands();
  threads_of(arguments);  // One thread is enough, but a wrong value is still an error.
  const Equivalence equivalence = equivalence_of(arguments);
  const Limits limits = limits_of(arguments);
  const bool json = arguments.has("json");

  if (operands.size() == 1) {
    for (const Option& option : with_input_options({time_limit_option})) {
      if (arguments.has(option.name))
        throw UsageError(concat("--", option.name, " needs a function"));
    }
    const CellIndex index = load_cells(operands[0], equivalence);
    print_classes(index, equivalence, json);
    return index.cells().empty() ? exit_negative : exit_success;
  }

  if (operands[0] == "-" && operands[1] == "-") throw UsageError("only one argument can be '-'");
  const CellIndex index = load_cells(operands[0], equivalence);
  const Design query = read_operand(operands[1], arguments);
  const CellChoice choice = choose_cells(index, query.function, equivalence, limits);
  print(json ? matches_as_records(index, choice, query, equivalence)
             : matches_as_text(index, choice, query));
  if (choice.undecided) warn("the time limit was reached: fewer inverters may be enough");
  return choice.undecided ? exit_undecided : choice.matches.empty() ? exit_negative : exit_success;
}

}  // namespace

Command cells_command() {
  return {
      "cells",
      "The cells of a library that implement F, with their wiring",
      "Usage: boolmatch cells [OPTIONS] LIBRARY [F]\n"
      "LIBRARY is genlib or Liberty. Cells come with the fewest inverters first, then the "
      "smallest\n"
      "area. Without F, the library's cells are grouped by class. Exit code 1: no cell found.\n",
      "  boolmatch cells cells.lib 's ? a : b'\n"
      "  boolmatch cells cells.lib 'sum = a^b^c; carry = a&b | c&(a|b)'\n"
      "  boolmatch cells cells.genlib 0xe8 --json | boolmatch-verify -\n"
      "  boolmatch cells cells.genlib\n",
      with_input_options({json_option, equivalence_option, threads_option, time_limit_option}),
      run,
  };
}

}  // namespace boolmatch::cli
