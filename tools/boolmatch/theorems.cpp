// boolmatch theorems
#include "boolmatch/theorems.hpp"

#include <numeric>
#include <sstream>

#include "options.hpp"
#include "output.hpp"
#include "records.hpp"
#include "theorems/claims.hpp"

namespace boolmatch::cli {
namespace {

std::string as_json(const TheoremReport& report) {
  std::string text;
  for (const ClaimResult& claim : report.claims) {
    Record record(text, "claim");
    record.string("name", claim.name).string("statement", claim.statement);
    record.string("verdict", claim.counterexample ? "fails" : "holds");
    record.raw("cases", std::reduce(claim.cases.begin(), claim.cases.end()));
    record.raw("cases_by_inputs", '[', join(claim.cases, ","), ']');
    record.raw("failures_by_inputs", '[', join(claim.failures, ","), ']');
    if (claim.counterexample) {
      const auto& [f, g, transform] = *claim.counterexample;
      record.raw("inputs", f.inputs()).function("f", f).function("g", g).transform(transform);
    }
    record.end();
  }
  for (const SignaturePower& power : report.powers) {
    Record record(text, "power");
    record.string("signature", power.signature).raw("told_apart", power.told_apart);
    if (power.confused) {
      const auto& [f, g] = *power.confused;
      record.raw("inputs", f.inputs()).function("f", f).function("g", g);
    }
    record.end();
  }
  return text;
}

ExitCode run(const Arguments& arguments) {
  arguments.expect_operands(0, 0, "only options");
  TheoremOptions options;
  options.seed = arguments.number("seed", 0, UINT64_MAX).value_or(options.seed);
  options.samples = arguments.number("samples", 0, 1'000'000).value_or(options.samples);
  options.sampled_inputs =
      arguments.number("max-inputs", 1, max_inputs).value_or(options.sampled_inputs);
  options.exhaustive_inputs = std::min(options.exhaustive_inputs, options.sampled_inputs);

  TheoremReport report = check_theorems(options);
  if (arguments.has("as-printed")) report.claims.push_back(check_algorithm4_as_printed(options));
  if (arguments.has("json")) {
    print(as_json(report));
  } else {
    std::ostringstream text;
    text << report;
    print(text.str());
  }
  return report.holds() ? exit_success : exit_negative;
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
