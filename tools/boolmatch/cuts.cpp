// boolmatch cuts CIRCUIT -k K
#include <fmt/format.h>

#include <algorithm>

#include "options.hpp"
#include "output_file.hpp"

namespace boolmatch::cli {
namespace {

CensusOptions census_options_of(const Arguments& arguments) {
  const auto size = arguments.number("cut-size", 2, max_cut_size);
  if (!size) throw UsageError("expected -k K, the most inputs that a cut may have");
  return {.cut_size = static_cast<unsigned>(*size),
          .cuts_per_gate = arguments.number("max-cuts", 1, 1000),
          .min_inputs = static_cast<unsigned>(arguments.number("min-inputs", 2, *size).value_or(2)),
          .equivalence = equivalence_of(arguments),
          .threads = threads_of(arguments),
          .limits = limits_of(arguments)};
}

Census count_cuts(const Circuit& circuit, CensusOptions options, std::optional<OutputFile>& tables,
                  bool labelled) {
  Progress progress;
  options.on_progress = progress.counter("gate");
  const NetNames names(circuit);
  if (tables) {
    options.on_cut = [&](Node gate, const TruthTable& table, std::span<const Node> leaves) {
      tables->write(labelled ? labelled_cut(names, gate, table, leaves)
                             : "0x" + table.hex() + '\n');
    };
  }
  return take_census(circuit, options);
}

ExitCode run_cuts(const Arguments& arguments) {
  arguments.expect_operands(1, 1, "one circuit");
  const CensusOptions options = census_options_of(arguments);
  const std::size_t wanted =
      arguments.number("top", 0, UINT32_MAX).value_or(arguments.has("json") ? 0 : 20);
  const std::size_t top = wanted == 0 ? SIZE_MAX : wanted;
  if (!arguments.has("tables")) arguments.refuse({"labels"}, "without --tables");
  if (!arguments.has("library")) arguments.refuse({"all-cells", "exclude"}, "without --library");
  const std::vector<std::string> inputs = inputs_of(arguments);
  if (std::ranges::count(inputs, "-") > 1) throw UsageError("'-' is named twice");
  std::optional<OutputFile> tables;
  std::optional<OutputFile> plot;
  if (const auto path = arguments.text("tables")) tables.emplace(*path, inputs);
  if (const auto path = arguments.text("plot")) plot.emplace(*path, inputs);
  if (tables && plot && tables->clashes_with(*plot))
    throw UsageError(fmt::format("'{}' is named twice", *arguments.text("plot")));

  std::optional<CellIndex> library;
  if (arguments.has("library")) library = cells_of(arguments.texts("library"), arguments);
  const Circuit circuit =
      read_circuit(inputs.front(), {.dont_cares = dont_cares_of(arguments),
                                    .libraries = arguments.texts("library"),
                                    .limits = limits_left(arguments),
                                    .defines = arguments.texts("define"),
                                    .black_boxes = arguments.texts("black-box")});
  warn_all(circuit.warnings);

  const Census census = count_cuts(circuit, options, tables, arguments.has("labels"));
  std::vector<std::optional<std::string>> cells;
  constexpr std::size_t plotted = 10;
  if (library) cells = best_cells(census, *library, std::max(top, plotted), options.limits);
  if (plot) plot->write(coverage_plot(census, circuit.name, cells));
  if (!(tables && tables->is_standard_output()) && !(plot && plot->is_standard_output())) {
    print(report(census, style_of(arguments), top, cells, as_flag));
  }
  if (tables) tables->commit();
  if (plot) plot->commit();

  if (census.capped_gates > 0) {
    note(fmt::format("cuts were left out at {}; --max-cuts raises the cap of {}",
                     counted(census.capped_gates, "gate"), *census.options.cuts_per_gate));
  }
  if (census.undecided == 0) return exit_success;
  note("undecided at the time limit, and in no class: " + counted(census.undecided, "cut"));
  return exit_undecided;
}

}  // namespace

Command cuts_command() {
  return {
      "cuts",
      "The classes of a circuit's cuts, by frequency",
      "Usage: boolmatch cuts [OPTIONS] CIRCUIT -k K\n"
      "Cuts of up to K inputs are taken from the and-inverter graph of the netlist CIRCUIT, and\n"
      "stop at latches. Each class comes with an example node and that cut's formula.\n",
      "  boolmatch cuts adder.aig -k 4 --library cells.lib\n"
      "  boolmatch cuts adder.aig -k 6 --min-inputs 6 --plot coverage.svg\n"
      "  boolmatch cuts adder.aig -k 8 --tables - | boolmatch classify --count -\n",
      {
          {"cut-size,k", "K", "The most inputs that a cut may have, 2 to 16"},
          {"min-inputs", "N", "Count only cuts that depend on at least N inputs; 2 by default"},
          {"max-cuts", "N",
           "The cap on cuts a gate, up to 1000; 50 by default, or 20 if K is over 8"},
          {"top", "N", "Show N classes, or all if N is 0; by default 20 as text and all as JSON"},
          {"library", "FILE",
           "Add the best cell of a genlib or Liberty library to each class. It also has the cells "
           "of a mapped netlist. May be repeated",
           true},
          define_option,
          black_box_option,
          dont_cares_option,
          all_cells_option,
          exclude_option,
          {"tables", "FILE", "Write the function of each cut, for classify"},
          {"labels", nullptr, "Label each of those tables with its node and leaves"},
          {"plot", "FILE", "Draw, as SVG, how much of the circuit the top classes cover"},
          json_option,
          equivalence_option,
          threads_option,
          time_limit_option,
      },
      run_cuts,
  };
}

}  // namespace boolmatch::cli
