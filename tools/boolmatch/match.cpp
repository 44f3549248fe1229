// boolmatch match F G, and boolmatch match --pairs FILE
#include <fmt/format.h>

#include "options.hpp"
#include "output_file.hpp"

namespace boolmatch::cli {
namespace {

MatchOptions match_options_of(const Arguments& arguments, Pipeline default_pipeline) {
  MatchOptions options;
  options.equivalence = equivalence_of(arguments);
  options.pipeline = pipeline_of(arguments).value_or(default_pipeline);
  options.max_iter = arguments.number("max-iter", 0, 1000).value_or(options.max_iter);
  if (options.pipeline == Pipeline::fast || options.pipeline == Pipeline::baseline) {
    arguments.refuse({"max-iter"}, "in a pipeline without phase 3");
  }
  options.fewest_inverters = arguments.has("fewest-inverters");
  options.explain = !arguments.has("json");
  options.limits = limits_of(arguments);
  return options;
}

ExitCode run_pairs(const Arguments& arguments) {
  arguments.expect_operands(0, 0, "no function beside --pairs");
  for (const char* option : {"verilog", "output", "partial", "tie", "engine", "seed", "without",
                             "ignore-initial-values"}) {
    arguments.expect_at_most_one({"pairs", option});
  }
  arguments.refuse({"library", "top", "define", "black-box"}, "on a list of tables");
  MatchOptions options = match_options_of(arguments, Pipeline::fast);
  lock_table_pins(arguments.texts("lock"), options);
  Progress progress(true);
  MatchStatistics statistics;
  const Tally tally = match_pairs(*arguments.text("pairs"), options, input_options_of(arguments),
                                  listing_of(arguments, progress, "pair"), threads_of(arguments),
                                  arguments.has("stats") ? &statistics : nullptr);
  progress.clear();
  show_statistics(arguments, statistics);
  if (tally.total == 0) warn("the input holds no pairs");
  if (tally.undecided == 0) return exit_success;
  note(fmt::format("{} of {} undecided: a limit was reached", tally.undecided,
                   counted(tally.total, "pair")));
  return exit_undecided;
}

Comparison compare_operands(const Arguments& arguments, CompareOptions options) {
  InputOptions input = input_options_of(arguments);
  input.design.output.reset();
  const auto [f, g] = read_operands(arguments.operands()[0], arguments.operands()[1], input,
                                    arguments.texts("output"), arguments.texts("top"));
  warn_all(f.warnings());
  warn_all(g.warnings());
  refuse_sources(arguments.text("verilog"), f, g);

  Progress progress;
  options.on_progress = [&](const CircuitProgress& now) {
    progress.show([&] {
      return fmt::format("{}: {} placed, {} proved", now.stage, counted(now.inputs_placed, "input"),
                         counted(now.outputs_proved, "output"));
    });
  };
  options.match.limits = limits_left(arguments);
  // A match of tables has nothing to keep, so Ctrl-C just ends it.
  std::optional<Interruption> interruption;
  if (!f.fits_tables() || !g.fits_tables() || options.partial || options.tie ||
      options.engine == Engine::circuits) {
    options.match.limits.cancel = interruption.emplace().token();
  }
  return compare(f, g, options);
}

ExitCode run_one(const Arguments& arguments) {
  arguments.expect_operands(2, 2, "two functions, F and G");
  const auto engine = arguments.choice<bool>("engine", {"tables", "circuits"});
  if (engine == true) arguments.refuse({"pipeline", "max-iter"}, "with --engine circuits");
  const CompareOptions options{.match = match_options_of(arguments, Pipeline::full),
                               .locks = arguments.texts("lock"),
                               .engine = !engine   ? Engine::automatic
                                         : *engine ? Engine::circuits
                                                   : Engine::tables,
                               .partial = arguments.has("partial"),
                               .tie = arguments.has("tie"),
                               .seed = arguments.number("seed", 0, UINT32_MAX).value_or(0),
                               .without = arguments.texts("without"),
                               .ignore_initial_values = arguments.has("ignore-initial-values")};
  const std::optional<std::string> path = arguments.text("verilog");
  std::optional<OutputFile> wrapper;
  if (path) OutputFile::refuse_inputs(*path, inputs_of(arguments));

  const Comparison result = compare_operands(arguments, options);
  warn_all(result.warnings);
  if (result.engine == Engine::circuits &&
      (arguments.has("pipeline") || arguments.has("max-iter"))) {
    warn("the pair went to the matcher for circuits, which has no pipeline");
  }
  if (path && !result.wiring) note(fmt::format("{} was not written: there is no wiring", *path));
  if (path && result.wiring)
    wrapper.emplace(*path, inputs_of(arguments))
        .write(verilog_wrapper(result.f, result.g, *result.wiring));
  if (wrapper) wrapper->commit();
  if (!wrapper || !wrapper->is_standard_output()) {
    print(report(result, style_of(arguments), as_flag));
  }
  show_statistics(arguments, result.statistics);
  return exit_code_of(result.verdict);
}

ExitCode run_match(const Arguments& arguments) {
  if (arguments.has("pairs")) return run_pairs(arguments);
  try {
    return run_one(arguments);
  } catch (const LimitError& error) {
    print(report(error, style_of(arguments)));
    return exit_undecided;
  }
}

}  // namespace

Command match_command() {
  return {
      "match",
      "Can F be wired so that it computes G? One pair, or a file of pairs",
      "Usage: boolmatch match [OPTIONS] F G\n"
      "       boolmatch match [OPTIONS] --pairs FILE\n"
      "F and G are each a table, tables parted by commas (one for each output), an expression, or\n"
      "a file such as a netlist of any width.\n"
      "Exit codes: 0 equivalent (or all pairs answered), 1 different, 2 error, 3 undecided.\n"
      "A partial match is 1 once a full one is ruled out, and else 3.\n",
      "  boolmatch match block.v netlist.v --library cells.lib --verilog wrapper.v\n"
      "  boolmatch match old.blif new.aig --partial --time-limit 60\n"
      "  boolmatch match --lock s --fewest-inverters 's&a | !s&b' 'x&!s | y&s'\n"
      "  boolmatch match --pairs pairs.txt --json | boolmatch-verify -\n",
      with_input_options({
          {"pairs", "FILE", "Read two tables a line and print one result a line"},
          json_option,
          equivalence_option,
          {"lock", "A[=B]",
           "Pin A of F is pin B of G, without an inverter. Buses and * patterns work. May be "
           "repeated",
           true},
          {"partial", nullptr,
           "Where not all outputs of G can be had, match the most that are found"},
          {"tie", nullptr,
           "Inputs of F may be tied to a constant or to each other, and its outputs go unused"},
          {"ignore-initial-values", nullptr,
           "A flop with an initial value may pair with one that has none"},
          {"fewest-inverters", nullptr,
           "Of all valid wirings of two tables, give one with the fewest inverters"},
          {"verilog", "FILE", "Write a module that instantiates F to compute G"},
          {"engine", "tables|circuits",
           "Force one matcher. By default, tables where both sides fit"},
          {"pipeline", "NAME",
           "The filters before the exact stage: full (the default for one pair), fast (the default "
           "for --pairs), paper or baseline. The verdict never depends on it"},
          {"max-iter", "N", "The paper's maxIter for phase 3; 3 by default"},
          {"seed", "N", "Send the matcher for circuits down another path; 0 by default"},
          {"without", "METHOD", "Switch off a method of the matcher for circuits. May be repeated",
           true},
          {"stats", nullptr,
           "Show counts and times by stage or method on standard error, as JSON with --json"},
          threads_option,
          time_limit_option,
      }),
      run_match,
  };
}

}  // namespace boolmatch::cli
