// boolmatch signatures F
#include "boolmatch/signatures.hpp"

#include "options.hpp"

namespace boolmatch::cli {
namespace {

ExitCode run_signatures(const Arguments& arguments) {
  arguments.expect_operands(1, 1, "one function");
  arguments.expect_at_most_one({"dot", "json"});
  const std::optional<Side> side = arguments.choice<Side>("side", {"0", "1", "both"});
  if (side && !arguments.has("dot")) throw UsageError("--side goes with --dot");
  const Design design = complete_design_of(arguments.operands().front(), arguments);
  const auto k = arguments.number("dot", 0, max_inputs);
  if (k && design.function.outputs() > 1)
    throw UsageError("--dot draws one output: pick it with --output");
  print(k ? sensitivity_dot(design.function[0], *k, side.value_or(Side::both))
          : report_signatures(design, style_of(arguments)));
  return exit_success;
}

}  // namespace

Command signatures_command() {
  return {
      "signatures",
      "Every signature of the paper",
      "Usage: boolmatch signatures [OPTIONS] F\n"
      "F is a table, an expression or a file. In a vector, 2x3 stands for 2, 2, 2.\n"
      "Block sensitivity and certificate complexity are given for up to 12 inputs.\n",
      "  boolmatch signatures 0xe8\n"
      "  boolmatch signatures --dot 2 0xe8 | dot -Tsvg > graph.svg\n",
      with_input_options({
          json_option,
          {"dot", "K", "Print the K-sensitivity graph for Graphviz"},
          {"side", "0|1|both", "Draw only the points where F has this value"},
      }),
      run_signatures,
  };
}

}  // namespace boolmatch::cli
