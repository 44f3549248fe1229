// boolmatch check GOLDEN REVISED
#include <fmt/format.h>

#include "options.hpp"
#include "output_file.hpp"

namespace boolmatch::cli {
namespace {

CheckResult check_operands(const Arguments& arguments) {
  CheckOptions options{.locks = arguments.texts("lock"),
                       .holds = arguments.texts("hold"),
                       .ignore_initial_values = arguments.has("ignore-initial-values")};
  const auto [golden, revised] =
      read_operands(arguments.operands()[0], arguments.operands()[1], input_options_of(arguments),
                    {}, arguments.texts("top"));
  warn_all(golden.warnings());
  warn_all(revised.warnings());
  refuse_sources(arguments.text("junit"), golden, revised);
  Progress progress;
  options.on_progress = [&](const CheckProgress& now) {
    progress.show([&] {
      return fmt::format("{}: {} of {} proved, {} failing", now.stage, now.proved,
                         counted(now.points, "point"), now.failing);
    });
  };
  const Interruption interruption;
  options.limits = limits_left(arguments);
  options.limits.cancel = interruption.token();
  return check(golden, revised, options);
}

ExitCode run_check(const Arguments& arguments) {
  arguments.expect_operands(2, 2, "two designs, GOLDEN and REVISED");
  threads_of(arguments);  // A check takes one thread, which any limit allows.
  std::optional<OutputFile> cases;
  if (const auto path = arguments.text("junit")) cases.emplace(*path, inputs_of(arguments));
  CheckResult result;
  try {
    result = check_operands(arguments);
  } catch (const LimitError&) {
    result.reached_limit = true;
  }
  if (cases) {
    cases->write(junit(result));
    cases->commit();
  }
  if (!cases || !cases->is_standard_output()) print(report(result, style_of(arguments), as_flag));
  show_statistics(arguments, result.statistics);
  return exit_code_of(result.verdict);
}

}  // namespace

Command check_command() {
  return {
      "check",
      "Can REVISED, plugged in by its port names, stand in for GOLDEN?",
      "Usage: boolmatch check [OPTIONS] GOLDEN REVISED\n"
      "Each is a netlist or another design file, RTL, or a .f list of source files. Registers "
      "pair\n"
      "by name, and else by function. An x in GOLDEN is a don't-care.\n"
      "Exit codes: 0 equivalent, 1 different, 2 error, 3 undecided.\n",
      "  boolmatch check rtl.f netlist.v --library cells.lib --junit check.xml\n"
      "  boolmatch check before.v scan.v --library cells.lib --hold scan_enable=0\n"
      "  boolmatch check rtl.v netlist.blif --json | boolmatch-verify --expect equivalent -\n",
      {
          library_option,
          define_option,
          top_option,
          black_box_option,
          {"lock", "A=B",
           "Port A of GOLDEN is port B of REVISED. Buses and * patterns work. May be repeated",
           true},
          {"hold", "PORT=0|1",
           "An input that stays constant, such as a scan enable. May be repeated", true},
          {"ignore-initial-values", nullptr,
           "Drop GOLDEN's initial values, unless REVISED's register of that name has one too"},
          json_option,
          {"junit", "FILE", "Write a test case for each port and register, by bus"},
          {"stats", nullptr,
           "Show counts and times by stage on standard error, as JSON with --json"},
          threads_option,
          {"time-limit", "SECONDS",
           "With the reading. Past it the answer is 'undecided', with what was found"},
      },
      run_check,
  };
}

}  // namespace boolmatch::cli
