// The boolmatch program: picks a command and turns errors into exit code 2.
#include <fmt/format.h>

#include "boolmatch/report.hpp"
#include "boolmatch/version.hpp"
#include "command.hpp"
#include "output.hpp"
#include "signals.hpp"

namespace boolmatch::cli {

Command match_command();
Command check_command();
Command show_command();
Command classify_command();
Command signatures_command();
Command symmetries_command();
Command cells_command();
Command cuts_command();
Command find_command();
Command theorems_command();

namespace {

std::vector<Command> all_commands() {
  return {
      match_command(),      check_command(),      show_command(),  classify_command(),
      signatures_command(), symmetries_command(), cells_command(), cuts_command(),
      find_command(),       theorems_command(),
  };
}

std::string overview(const std::vector<Command>& commands) {
  std::string text =
      "Usage: boolmatch COMMAND [OPTIONS] ...\n"
      "Exact NPN Boolean matching: is one function another with its pins permuted and negated?\n"
      "\nCommands:\n";
  for (const Command& command : commands) {
    text += fmt::format("  {:13}{}\n", command.name, command.summary);
  }
  return text +
         "\nExamples:\n"
         "  boolmatch match 0xca 0xe4\n"
         "  boolmatch match block.v netlist.v --library cells.lib\n"
         "  boolmatch check rtl.v netlist.v --library cells.lib\n"
         "  boolmatch classify --summary tables.hex\n"
         "  boolmatch match --pairs pairs.txt --json | boolmatch-verify -\n"
         "\n'boolmatch COMMAND --help' shows a command's options, and 'boolmatch --version' the "
         "version.\n"
         "Exit codes: 0 equivalent or all answered, 1 different or nothing found, 2 error, "
         "3 undecided.\n";
}

ExitCode run(const std::vector<std::string>& words) {
  const std::vector<Command> commands = all_commands();
  if (words.empty()) throw UsageError("expected a command, such as 'boolmatch match 0xca 0xe4'");
  const std::string_view first = words.front();
  if (first == "--help" || first == "-h") {
    print(overview(commands));
    return exit_success;
  }
  if (first == "--version") {
    print(fmt::format("boolmatch {} (record format {}, canonical form {})\n", version(),
                      record_format, canonical_form_version));
    return exit_success;
  }
  for (const Command& command : commands) {
    if (command.name == first) return run_command(command, {words.begin() + 1, words.end()});
  }
  throw UsageError(fmt::format("'{}' is no command; options go after the command", first));
}

}  // namespace
}  // namespace boolmatch::cli

int main(int argc, char** argv) {
  boolmatch::cli::prepare_process();
  try {
    return boolmatch::cli::run({argv + 1, argv + argc});
  } catch (const boolmatch::LimitError& error) {
    boolmatch::cli::note(std::string("undecided: ") + error.what());
    return boolmatch::cli::exit_undecided;
  } catch (...) {
    boolmatch::cli::report_error(std::current_exception());
    return boolmatch::cli::exit_error;
  }
}
