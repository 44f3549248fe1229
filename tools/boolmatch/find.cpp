// boolmatch find CIRCUIT F
#include <fmt/format.h>

#include "options.hpp"
#include "signals.hpp"

namespace boolmatch::cli {
namespace {

ExitCode run_find(const Arguments& arguments) {
  arguments.expect_operands(2, 2, "a circuit and a function");
  const std::vector<std::string>& operands = arguments.operands();
  if (operands[0] == "-" && operands[1] == "-") throw UsageError("only one argument can be '-'");
  arguments.expect_at_most_one({"count", "json"});
  const Design sought = complete_design_of(operands[1], arguments, false);
  InputOptions input = input_options_of(arguments);
  input.design.output.reset();
  input.design.limits = limits_left(arguments);
  const Circuit circuit = read_circuit(operands[0], input.design);
  warn_all(circuit.warnings);

  Progress progress;
  const Interruption interruption;
  FindOptions options{equivalence_of(arguments), limits_left(arguments), progress.counter("gate")};
  options.limits.cancel = interruption.token();
  const Places found = find_places(circuit, sought.function, options);
  progress.clear();
  print(arguments.has("count")
            ? fmt::format("{}\n", found.places.size())
            : report(circuit, sought, found, options.equivalence, style_of(arguments)));
  if (!found.complete) note("a limit was reached, and may have hidden a place");
  return !found.complete ? exit_undecided : found.places.empty() ? exit_negative : exit_success;
}

}  // namespace

Command find_command() {
  return {
      "find",
      "Every place in a netlist that computes F",
      "Usage: boolmatch find [OPTIONS] CIRCUIT F\n"
      "A line shows which nets carry the outputs of F, with which nets as its inputs. F may have\n"
      "several outputs, and up to 16 inputs.\n"
      "Exit codes: 0 all places are listed, 1 there is none, 2 error, 3 a limit may have hidden "
      "some.\n",
      "  boolmatch find multiplier.aig 's = a^b^c; co = a&b | c&(a|b)' --count\n"
      "  boolmatch find netlist.v 's ? a : b' --library cells.lib\n"
      "  boolmatch find netlist.blif 0xe8 --json | boolmatch-verify -\n",
      with_input_options({{"count", nullptr, "Print only the number of places"},
                          json_option,
                          equivalence_option,
                          time_limit_option}),
      run_find,
  };
}

}  // namespace boolmatch::cli
