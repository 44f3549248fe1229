// boolmatch match F G
#include <algorithm>

#include "match_shared.hpp"
#include "operand.hpp"
#include "options.hpp"
#include "output.hpp"
#include "records.hpp"
#include "report/wrapper.hpp"
#include "wiring.hpp"

namespace boolmatch::cli {
namespace {

/// A name that only one side has holds the pin of the same number on the other.
bool add_lock(const std::string& name, const std::vector<std::string>& f_names,
              const std::vector<std::string>& g_names, std::vector<Lock>& locks) {
  const auto f_pin = static_cast<unsigned>(std::ranges::find(f_names, name) - f_names.begin());
  const auto g_pin = static_cast<unsigned>(std::ranges::find(g_names, name) - g_names.begin());
  const bool in_f = f_pin < f_names.size();
  const bool in_g = g_pin < g_names.size();
  if (!in_f && !in_g) return false;
  if (std::ranges::count(f_names, name) > 1 || std::ranges::count(g_names, name) > 1) {
    throw UsageError(concat("--lock ", name, " is ambiguous: several pins have that name"));
  }
  const Lock lock{in_f ? f_pin : g_pin, in_g ? g_pin : f_pin};
  for (const Lock& other : locks) {
    if (other.f_pin == lock.f_pin && other.g_pin == lock.g_pin) return true;
    if (other.f_pin == lock.f_pin || other.g_pin == lock.g_pin) {
      throw UsageError(concat("--lock ", name, " wants a pin that another lock holds"));
    }
  }
  locks.push_back(lock);
  return true;
}

void add_locks(const Arguments& arguments, const Design& f, const Design& g,
               MatchOptions& options) {
  for (const std::string& name : arguments.texts("lock")) {
    if (!add_lock(name, f.input_names, g.input_names, options.locked_inputs) &&
        !add_lock(name, f.output_names, g.output_names, options.locked_outputs)) {
      throw UsageError(concat("--lock ", name,
                              ": neither function has such a pin; the inputs of F are ",
                              join(f.input_names, ", ")));
    }
  }
  // Functions with different numbers of outputs are different, whichever are locked.
  if (f.function.outputs() != g.function.outputs()) options.locked_outputs.clear();
}

std::string as_text(const Design& f, const Design& g, const MatchResult& result) {
  std::string text = concat(name_of(result.verdict), '\n');
  if (result.transform) {
    const Wiring wiring = wiring_of(f, g, *result.transform);
    if (!wiring.inputs.empty()) {
      append(text, "inputs of F, from those of G:\n  ", join(wiring.inputs, "\n  "), '\n');
    }
    append(text, "outputs of G, from those of F:\n  ", join(wiring.outputs, "\n  "), '\n');
  } else if (result.difference) {
    append(text, "stage '", result.stage, "' found a difference in the ",
           result.difference->signature, ":\n  F: ", result.difference->of_f,
           "\n  G: ", result.difference->of_g, '\n');
  } else {
    append(text, "a limit was reached in stage '", result.stage, "'\n");
  }
  return text;
}

std::string as_record(const Design& f, const Design& g, const MatchOptions& options,
                      const MatchResult& result) {
  std::string text;
  Record record(text, "match");
  record.match(f.function, g.function, options, result);
  const auto has_names = [](const Design& design) {
    for (std::size_t i = 0; i < design.input_names.size(); ++i) {
      if (design.input_names[i] != concat('x', i)) return true;
    }
    return design.output_names.front() != "f" && design.output_names.front() != "f0";
  };
  if (has_names(f) || has_names(g)) record.names(f.input_names, f.output_names, g);
  record.end();
  return text;
}

ExitCode run(const Arguments& arguments) {
  threads_of(arguments);  // One pair takes one thread, but a wrong value is still an error.
  if (arguments.has("pairs")) return match_pairs(arguments);
  arguments.expect_operands(2, 2, "two functions, F and G");
  MatchOptions options = match_options_of(arguments, Pipeline::full);
  const auto [f, g] = read_operand_pair(arguments);
  add_locks(arguments, f, g, options);

  MatchStatistics statistics;
  const MatchResult result = match(f.function, g.function, options, &statistics);
  if (const auto path = arguments.text("verilog")) {
    if (result.transform) {
      OutputFile file(*path);
      file.write(verilog_wrapper(f, g, *result.transform));
      file.commit();
      if (*path == "-") return exit_success;
    } else {
      warn(concat(*path, " was not written: there is no wiring"));
    }
  }
  print(arguments.has("json") ? as_record(f, g, options, result) : as_text(f, g, result));
  if (arguments.has("stats")) show_statistics(statistics);
  return result.verdict == Verdict::equivalent  ? exit_success
         : result.verdict == Verdict::different ? exit_negative
                                                : exit_undecided;
}

}  // namespace

MatchOptions match_options_of(const Arguments& arguments, Pipeline default_pipeline) {
  MatchOptions options;
  options.equivalence = equivalence_of(arguments);
  options.pipeline = pipeline_of(arguments).value_or(default_pipeline);
  options.max_iter = arguments.number("max-iter", 0, 1000).value_or(options.max_iter);
  options.fewest_inverters = arguments.has("fewest-inverters");
  options.explain = !arguments.has("json");
  options.limits = limits_of(arguments);
  return options;
}

void show_statistics(const MatchStatistics& statistics) {
  for (const StageStatistics& stage : statistics) {
    warn(concat("stage '", stage.stage, "': ", stage.entered, " entered, ", stage.decided,
                " decided, ",
                std::chrono::duration_cast<std::chrono::microseconds>(stage.time).count(), " us"));
  }
}

Command match_command() {
  return {
      "match",
      "Can F be wired so that it computes G? One pair, or a file of pairs",
      "Usage: boolmatch match [OPTIONS] F G\n"
      "       boolmatch match [OPTIONS] --pairs FILE\n"
      "F and G are each a table, tables parted by commas (one for each output), an expression or "
      "a\n"
      "file. Exit codes: 0 equivalent (or all pairs answered), 1 different, 2 error, 3 "
      "undecided.\n",
      "  boolmatch match 0xca 0xe4\n"
      "  boolmatch match --lock s --fewest-inverters 's&a | !s&b' 'x&!s | y&s'\n"
      "  boolmatch match old.blif new.aig --verilog wrapper.v\n"
      "  boolmatch match --pairs pairs.txt --json | boolmatch-verify -\n",
      with_input_options({
          {"pairs", "FILE", "Read two tables a line and print one result a line"},
          json_option,
          equivalence_option,
          {"pipeline", "NAME",
           "The filters before the exact stage: full (the default for one pair), fast (the default "
           "for --pairs), paper or baseline. The verdict never depends on it"},
          {"max-iter", "N", "The paper's maxIter for phase 3; 3 by default"},
          {"lock", "PIN", "Keep this pin in its place and polarity. May be repeated", true},
          {"fewest-inverters", nullptr, "Of all valid wirings, give one with the fewest inverters"},
          {"verilog", "FILE", "Write a module that instantiates F to compute G"},
          {"stats", nullptr, "Show counts and times by stage on standard error"},
          threads_option,
          time_limit_option,
      }),
      run,
  };
}

}  // namespace boolmatch::cli
