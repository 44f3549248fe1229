// boolmatch cells LIBRARY... [F]
#include <fmt/format.h>

#include <algorithm>

#include "options.hpp"

namespace boolmatch::cli {
namespace {

ExitCode list_cells(const std::vector<std::string>& libraries, const Arguments& arguments) {
  for (const Option& option : with_input_options({time_limit_option, {"tie", nullptr, ""}})) {
    if (arguments.has(option.name) && std::string_view(option.name) != library_option.name) {
      throw UsageError(fmt::format("--{} needs a function", option.name));
    }
  }
  const CellIndex index = cells_of(libraries, arguments);
  print(report(index, style_of(arguments)));
  return index.cells().empty() ? exit_negative : exit_success;
}

ExitCode run_cells(const Arguments& arguments) {
  arguments.expect_operands(1, SIZE_MAX, "a cell library and perhaps a function");
  if (std::ranges::count(inputs_of(arguments), "-") > 1)
    throw UsageError("only one argument can be '-'");
  std::vector<std::string> libraries = arguments.operands();
  const bool has_query = libraries.size() > 1 && !is_library(libraries.back());
  if (has_query) libraries.pop_back();
  for (const std::string& path : arguments.texts("library")) libraries.push_back(path);
  if (!has_query) return list_cells(libraries, arguments);

  const CellIndex index = cells_of(libraries, arguments);
  const Design query = operand_of(arguments.operands().back(), arguments).design();
  const CellRanking ranking = index.rank({query.function, query.care}, limits_left(arguments));
  print(report(index, query, ranking, style_of(arguments)));
  if (ranking.undecided) note("the time limit was reached: other cells or fewer inverters may do");
  return ranking.undecided         ? exit_undecided
         : ranking.choices.empty() ? exit_negative
                                   : exit_success;
}

}  // namespace

Command cells_command() {
  return {
      "cells",
      "The cells of a library that implement F, with their wiring",
      "Usage: boolmatch cells [OPTIONS] LIBRARY... [F]\n"
      "LIBRARY is genlib or Liberty. Cells come with the fewest inverters first, then the "
      "smallest\n"
      "area. Without F, the library's cells are grouped by class. Exit code 1: no cell found.\n",
      "  boolmatch cells cells.lib 's ? a : b'\n"
      "  boolmatch cells cells.lib 'sum = a^b^c; carry = a&b | c&(a|b)'\n"
      "  boolmatch cells fast.lib slow.lib '!(a&b)' --tie --exclude '*_16'\n"
      "  boolmatch cells cells.genlib 0xe8 --json | boolmatch-verify -\n"
      "  boolmatch cells cells.genlib\n",
      with_input_options(
          {{"tie", nullptr,
            "Inputs of a cell may be tied to a constant or to each other, and outputs go unused"},
           all_cells_option,
           exclude_option,
           json_option,
           equivalence_option,
           time_limit_option}),
      run_cells,
  };
}

}  // namespace boolmatch::cli
