// boolmatch symmetries F
#include "options.hpp"

namespace boolmatch::cli {
namespace {

ExitCode run_symmetries(const Arguments& arguments) {
  arguments.expect_operands(1, 1, "one function");
  const Equivalence equivalence = equivalence_of(arguments);
  const Design design = complete_design_of(arguments.operands().front(), arguments);
  const std::optional<Symmetries> group =
      symmetries(design.function, equivalence, limits_left(arguments));
  print(report(design, group, equivalence, style_of(arguments)));
  return group ? exit_success : exit_undecided;
}

}  // namespace

Command symmetries_command() {
  return {
      "symmetries",
      "The transforms that leave F unchanged",
      "Usage: boolmatch symmetries [OPTIONS] F\n"
      "Prints the order of the group, the inputs that can be swapped, and generators.\n",
      "  boolmatch symmetries 0xe8\n"
      "  boolmatch symmetries --equivalence p '!A&B&C'\n",
      with_input_options({json_option, equivalence_option, time_limit_option}),
      run_symmetries,
  };
}

}  // namespace boolmatch::cli
