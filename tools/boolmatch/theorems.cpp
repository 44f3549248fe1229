// boolmatch theorems
#include "boolmatch/theorems.hpp"

#include "options.hpp"
#include "output_file.hpp"

namespace boolmatch::cli {
namespace {

std::vector<TruthTable> workload_of(const Arguments& arguments) {
  std::vector<TruthTable> tables;
  for (const std::string& path : arguments.texts("tables")) {
    const std::size_t before = tables.size();
    read_tables(path, input_options_of(arguments),
                [&](const TruthTable& f, const std::string&, std::size_t) { tables.push_back(f); });
    if (tables.size() == before)
      throw InputError(path, 0, "there is no table to rank signatures on");
  }
  return tables;
}

ExitCode run_theorems(const Arguments& arguments) {
  arguments.expect_operands(0, 0, "only options");
  arguments.expect_at_most_one({"tables", "census"});
  for (const std::string option : {"inputs", "radix", "column", "lsb-first"}) {
    if (arguments.has(option) && !arguments.has("tables")) {
      throw UsageError("--" + option + " goes with --tables");
    }
  }
  TheoremOptions options;
  options.seed = arguments.number("seed", 0, UINT64_MAX).value_or(options.seed);
  options.samples = arguments.number("samples", 0, 1'000'000).value_or(options.samples);
  options.sampled_inputs =
      arguments.number("max-inputs", 1, max_inputs).value_or(options.sampled_inputs);
  options.exhaustive_inputs = std::min(options.exhaustive_inputs, options.sampled_inputs);
  options.as_printed = arguments.has("as-printed");
  options.census_inputs =
      arguments.number("census", 0, max_census_inputs).value_or(options.census_inputs);
  std::optional<OutputFile> plot;
  if (const auto path = arguments.text("plot")) plot.emplace(*path, arguments.texts("tables"));
  const std::vector<TruthTable> tables = workload_of(arguments);
  options.tables = tables;

  const TheoremReport found = check_theorems(options);
  if (!plot || !plot->is_standard_output()) print(report(found, style_of(arguments)));
  if (plot) {
    plot->write(power_plot(found));
    plot->commit();
  }
  return found.holds() ? exit_success : exit_negative;
}

}  // namespace

Command theorems_command() {
  return {
      "theorems",
      "Checks the pruning theorems and every filter",
      "Usage: boolmatch theorems [OPTIONS]\n"
      "Checks each claim on every function of up to 4 inputs and on random wider ones, and shows\n"
      "how many classes each signature tells apart. The exit code is 1 if a claim fails.\n",
      "  boolmatch theorems\n"
      "  boolmatch theorems --as-printed\n"
      "  boolmatch theorems --tables cuts.hex --plot power.svg\n"
      "  boolmatch theorems --census 5\n"
      "  boolmatch theorems --seed 7 --samples 100 --max-inputs 12 --json\n",
      {json_option,
       {"tables", "FILE", "Rank the signatures on this list's classes. May be repeated", true},
       {"census", "N", "Rank them on all classes of N inputs, up to 5. 4 by default"},
       {"plot", "FILE", "Draw each signature's power against its time, as SVG"},
       {"as-printed", nullptr, "Also check Algorithm 4 as the paper prints it, which fails"},
       {"seed", "N", "Of the random functions. 1 by default"},
       {"samples", "N", "Random functions for each width past 4. 8 by default"},
       {"max-inputs", "N", "The widest functions to check. 16 by default"},
       {"inputs", "N", "The number of inputs of each table"},
       {"radix", "hex|binary|decimal", "The radix of tables without a prefix"},
       {"column", "NAME|N", "The column that holds the tables"},
       {"lsb-first", nullptr, "Tables are written with f(0...0) leftmost, as in the paper"}},
      run_theorems,
  };
}

}  // namespace boolmatch::cli
