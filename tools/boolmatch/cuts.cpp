// boolmatch cuts CIRCUIT -k K
#include <filesystem>
#include <utility>

#include "cell_choice.hpp"
#include "core/columns.hpp"
#include "coverage_plot.hpp"
#include "cuts/census.hpp"
#include "cuts/enumerate.hpp"
#include "formats/readers.hpp"
#include "options.hpp"
#include "output.hpp"
#include "records.hpp"
#include "report/short_formula.hpp"

namespace boolmatch::cli {
namespace {

constexpr std::size_t write_size = std::size_t{1} << 16;

CensusOptions census_options_of(const Arguments& arguments) {
  const auto size = arguments.number("cut-size", 2, max_cut_size);
  if (!size) throw UsageError("expected -k K, the most inputs that a cut may have");
  CensusOptions options;
  options.cut_size = *size;
  options.cuts_per_gate = arguments.number("max-cuts", 1, 1000).value_or(*size <= 8 ? 50 : 20);
  options.min_inputs = arguments.number("min-inputs", 2, *size).value_or(2);
  options.equivalence = equivalence_of(arguments);
  options.threads = threads_of(arguments);
  options.limits = limits_of(arguments);
  return options;
}

Census count_cuts(const ParsedCircuit& circuit, CensusOptions options,
                  std::optional<OutputFile>& tables) {
  Progress progress("gate", false);
  options.on_progress = [&](std::size_t done) { progress.show(done); };
  std::string lines;
  if (tables) {
    options.on_cut = [&](const TruthTable& table) {
      lines += "0x";
      append_hex(lines, table.words(), table.inputs());
      lines += '\n';
      if (lines.size() > write_size) tables->write(std::exchange(lines, {}));
    };
  }
  Census census = take_census(circuit, options);
  if (tables) tables->write(lines);
  return census;
}

class Report {
 public:
  Report(const ParsedCircuit& circuit, const Census& census, const CensusOptions& options,
         const std::optional<CellIndex>& library)
      : circuit_(circuit), census_(census), options_(options), library_(library) {}

  void print_records(std::size_t top) const {
    std::string text;
    for (std::size_t rank = 0; rank < top; ++rank) {
      const CutClass& found = census_.classes[rank];
      Record record(text, "class");
      record.shape(found.form.inputs(), options_.equivalence).raw("class", rank);
      record.function("f", found.form).raw("count", found.cuts).raw("new_gates", found.new_gates);
      record.string("node", circuit_.label_of(found.example)).function("g", found.example_table);
      const auto add = [&](std::string_view key, const std::optional<std::string>& value) {
        value ? record.string(key, *value) : record.raw(key, "null");
      };
      add("formula", short_formula(found.example_table));
      if (library_) add("cell", cell_for(found));
      record.end();
      if (text.size() > write_size) print(std::exchange(text, {}));
    }
    print(text);
  }

  void print_text(std::size_t top) const {
    std::string text = concat(summary(), '\n');
    std::vector<Row> rows = {{"class", "cuts", "share", "inputs", "node", "cell", "formula"}};
    for (std::size_t rank = 0; rank < top; ++rank) {
      const CutClass& found = census_.classes[rank];
      rows.push_back({concat(rank), concat(found.cuts), percentage(found.cuts, census_.cuts),
                      concat(found.form.inputs()), circuit_.label_of(found.example),
                      cell_for(found).value_or("-"), formula_for(found)});
    }
    if (!library_) {
      for (Row& row : rows) row.erase(row.end() - 2);
    }
    if (top > 0) text += in_columns(rows);
    if (const std::size_t rest = census_.classes.size() - top; rest > 0) {
      append(text, "and ", counted(rest, "more class"), "; --top 0 shows all\n");
    }
    print(text);
  }

  std::string plot() const {
    std::vector<std::string> captions;
    for (std::size_t rank = 0; rank < std::min(max_captions, census_.classes.size()); ++rank) {
      const std::optional<std::string> cell = cell_for(census_.classes[rank]);
      captions.push_back(concat(cell ? *cell + ": " : "", formula_for(census_.classes[rank])));
    }
    const std::string name = circuit_.file.substr(circuit_.file.find_last_of('/') + 1);
    return coverage_plot(census_, circuit_.model.empty() ? name : circuit_.model, summary(),
                         captions);
  }

 private:
  std::string summary() const {
    return concat(
        counted(census_.gates, "gate"), ", ", counted(census_.cuts, "cut"), " of ",
        options_.min_inputs < options_.cut_size ? concat(options_.min_inputs, " to ") : "",
        options_.cut_size, " inputs (at most ", options_.cuts_per_gate, " a gate), ",
        counted(census_.classes.size(), "class"));
  }

  static std::string formula_for(const CutClass& found) {
    return short_formula(found.example_table).value_or("(long)");
  }

  std::optional<std::string> cell_for(const CutClass& found) const {
    if (!library_) return std::nullopt;
    const CellChoice choice =
        choose_cells(*library_, found.example_table, options_.equivalence, {});
    if (choice.matches.empty()) return std::nullopt;
    return library_->cells()[choice.matches.front().cell].name;
  }

  const ParsedCircuit& circuit_;
  const Census& census_;
  const CensusOptions& options_;
  const std::optional<CellIndex>& library_;
};

// Results must not replace an input or each other.
void check_paths(const Arguments& arguments) {
  const std::array<std::optional<std::string>, 4> paths = {
      arguments.operands()[0], arguments.text("library"), arguments.text("tables"),
      arguments.text("plot")};
  constexpr std::size_t inputs = 2;
  for (std::size_t b = 1; b < paths.size(); ++b) {
    for (std::size_t a = 0; a < b; ++a) {
      if (!paths[a] || !paths[b] || (a < inputs && b >= inputs && paths[a] == "-")) continue;
      std::error_code missing;
      if (paths[a] == paths[b] || std::filesystem::equivalent(*paths[a], *paths[b], missing)) {
        throw UsageError(concat('\'', *paths[b], "' is named twice"));
      }
    }
  }
}

ExitCode run(const Arguments& arguments) {
  arguments.expect_operands(1, 1, "one circuit");
  check_paths(arguments);
  const CensusOptions options = census_options_of(arguments);
  const bool json = arguments.has("json");
  const std::size_t wanted = arguments.number("top", 0, UINT32_MAX).value_or(json ? 0 : 20);

  std::optional<OutputFile> tables;
  std::optional<OutputFile> plot;
  std::optional<CellIndex> library;
  if (const auto path = arguments.text("tables")) tables.emplace(*path);
  if (const auto path = arguments.text("plot")) plot.emplace(*path);
  if (const auto path = arguments.text("library")) library = load_cells(*path, options.equivalence);
  const ParsedCircuit circuit = read_parsed_circuit(arguments.operands()[0]);
  for (const std::string& warning : circuit.warnings) warn("warning: " + warning);

  const Census census = count_cuts(circuit, options, tables);
  const Report report(circuit, census, options, library);
  if (plot) plot->write(report.plot());
  if (arguments.text("tables") != "-" && arguments.text("plot") != "-") {
    const std::size_t top =
        wanted == 0 ? census.classes.size() : std::min(wanted, census.classes.size());
    json ? report.print_records(top) : report.print_text(top);
  }
  if (tables) tables->commit();
  if (plot) plot->commit();

  if (census.capped_gates > 0) {
    warn(concat("cuts were left out at ", counted(census.capped_gates, "gate"),
                "; --max-cuts raises the cap of ", options.cuts_per_gate));
  }
  if (census.undecided == 0) return exit_success;
  warn(concat("undecided at the time limit, and in no class: ", counted(census.undecided, "cut")));
  return exit_undecided;
}

}  // namespace

Command cuts_command() {
  return {
      "cuts",
      "The classes of a circuit's cuts, by frequency",
      "Usage: boolmatch cuts [OPTIONS] CIRCUIT -k K\n"
      "CIRCUIT is AIGER or BLIF. Cuts of up to K inputs are taken from its and-inverter graph, "
      "and\n"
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
          {"library", "FILE", "Add the best cell of a genlib or Liberty library to each class"},
          {"tables", "FILE", "Write the function of each cut, for classify"},
          {"plot", "FILE", "Draw, as SVG, how much of the circuit the top classes cover"},
          json_option,
          equivalence_option,
          threads_option,
          time_limit_option,
      },
      run,
  };
}

}  // namespace boolmatch::cli
