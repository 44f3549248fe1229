// boolmatch theorems
#include "boolmatch/theorems.hpp"

#include "options.hpp"

namespace boolmatch::cli {
namespace {

ExitCode run(const Arguments& arguments) {
  arguments.expect_operands(0, 0, "only options");
  TheoremOptions options;
  options.seed = arguments.number("seed", 0, UINT64_MAX).value_or(options.seed);
  options.samples = arguments.number("samples", 0, 1'000'000).value_or(options.samples);
  options.sampled_inputs =
      arguments.number("max-inputs", 1, max_inputs).value_or(options.sampled_inputs);
  options.exhaustive_inputs = std::min(options.exhaustive_inputs, options.sampled_inputs);
  options.as_printed = arguments.has("as-printed");

  const TheoremReport found = check_theorems(options);
  print(report(found, style_of(arguments)));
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
      "  boolmatch theorems --seed 7 --samples 100 --max-inputs 12 --json\n",
      {json_option,
       {"as-printed", nullptr, "Also check Algorithm 4 as the paper prints it, which fails"},
       {"seed", "N", "Of the random functions. 1 by default"},
       {"samples", "N", "Random functions for each width past 4. 8 by default"},
       {"max-inputs", "N", "The widest functions to check. 16 by default"}},
      run,
  };
}

}  // namespace boolmatch::cli
