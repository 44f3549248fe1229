// boolmatch check GOLDEN REVISED
#include <fmt/format.h>

#include <map>

#include "options.hpp"
#include "output_file.hpp"

namespace boolmatch::cli {
namespace {

/// A file that the user may ask for, and what writes it.
struct Export {
  const char* option;
  std::optional<std::string> (*text_of)(const CheckResult&);
};
constexpr Export exports[] = {
    {"junit", [](const CheckResult& result) { return std::optional(junit(result)); }},
    {"vcd", vcd},
    {"testbench", testbench}};

CheckResult check_operands(const Arguments& arguments) {
  CheckOptions options{.locks = arguments.texts("lock"),
                       .holds = arguments.texts("hold"),
                       .ignore_initial_values = arguments.has("ignore-initial-values"),
                       .resets = arguments.texts("reset")};
  if (const auto cycles = arguments.number("reset-cycles", 1, most_reset_cycles)) {
    if (options.resets.empty()) throw UsageError("--reset-cycles needs --reset");
    options.reset_cycles = static_cast<unsigned>(*cycles);
  }
  const auto [golden, revised] =
      read_operands(arguments.operands()[0], arguments.operands()[1], input_options_of(arguments),
                    {}, arguments.texts("top"));
  warn_all(golden.warnings());
  warn_all(revised.warnings());
  for (const Export& one : exports) refuse_sources(arguments.text(one.option), golden, revised);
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
  std::map<const Export*, OutputFile> files;
  for (const Export& one : exports) {
    const auto path = arguments.text(one.option);
    if (!path) continue;
    const OutputFile& added = files.try_emplace(&one, *path, inputs_of(arguments)).first->second;
    for (const auto& [other, file] : files) {
      if (other == &one || !added.clashes_with(file)) continue;
      throw UsageError(fmt::format("--{} and --{} name one file", other->option, one.option));
    }
  }
  CheckResult result;
  try {
    result = check_operands(arguments);
  } catch (const LimitError&) {
    result.reached_limit = true;
  }
  bool is_printed = false;
  for (auto& [one, file] : files) {
    const std::optional<std::string> text = one->text_of(result);
    if (!text) {
      if (result.verdict != Verdict::equivalent)
        warn_all({fmt::format("there is no trace for --{} to write", one->option)});
      continue;
    }
    file.write(*text);
    file.commit();
    is_printed |= file.is_standard_output();
  }
  if (!is_printed) print(report(result, style_of(arguments), as_flag));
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
      "  boolmatch check rtl.v netlist.v --library cells.lib --reset rst_n=0 --vcd bug.vcd\n"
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
          {"reset", "PORT=0|1",
           "Compare only after the input has had that value from power-up on. May be repeated",
           true},
          {"reset-cycles", "N", "For so many cycles of each clock input. 16 by default"},
          {"ignore-initial-values", nullptr,
           "Drop GOLDEN's initial values, unless REVISED's register of that name has one too"},
          json_option,
          {"junit", "FILE", "Write a test case for each port and register, by bus"},
          {"vcd", "FILE", "Write the trace of a difference as a waveform"},
          {"testbench", "FILE", "Write that trace as a Verilog bench, which fails on REVISED"},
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
