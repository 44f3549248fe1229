// boolmatch show F
#include "options.hpp"

namespace boolmatch::cli {
namespace {

ExitCode run_show(const Arguments& arguments) {
  arguments.expect_operands(1, 1, "one function");
  print(report(operand_of(arguments.operands().front(), arguments), style_of(arguments)));
  return exit_success;
}

}  // namespace

Command show_command() {
  return {
      "show",
      "F as it was read: its pins, its tables and short formulas",
      "Usage: boolmatch show [OPTIONS] F\n"
      "F is a table, an expression or a file. For a circuit that is too wide for tables, or has\n"
      "flops, this lists its pins and its size.\n",
      "  boolmatch show \"16'hCAFE\"\n"
      "  boolmatch show 's ? a : b'\n"
      "  boolmatch show netlist.v --library cells.lib\n",
      with_input_options({json_option, time_limit_option}),
      run_show,
  };
}

}  // namespace boolmatch::cli
