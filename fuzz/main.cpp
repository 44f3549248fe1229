// boolmatch-fuzz: checks every property on seeded trials, and shrinks the first failure. Or it
// tests someone else's program.
#include <algorithm>
#include <chrono>
#include <iostream>

#include "base/core/text.hpp"
#include "command.hpp"
#include "output.hpp"
#include "outside.hpp"
#include "properties.hpp"
#include "shrink.hpp"
#include "signals.hpp"

namespace boolmatch::fuzz {
namespace {

using cli::Arguments;
using cli::print;

/// Linux refuses an argument of 128 KiB.
constexpr std::size_t longest_replay = 100'000;

std::string program_path = "boolmatch-fuzz";

std::span<const Property> chosen_properties(const Arguments& arguments) {
  const std::optional<std::string> name = arguments.text("property");
  if (!name) return properties();
  std::vector<std::string_view> names;
  for (const Property& property : properties()) {
    if (property.name == *name) return {&property, 1};
    names.push_back(property.name);
  }
  throw cli::UsageError("--property takes " + join(names, "|"));
}

std::string replay_line(const Property& property, const std::string& options) {
  return concat("replay: ", program_path, " --property ", property.name, ' ', options, '\n');
}

/// `origin` holds the options that make the trial again.
std::optional<std::string> watched_failure_of(const Property& property, const Trial& trial,
                                              const std::string& origin, Tally& tally) {
  // Only a hang takes this long, even under a sanitizer.
  const unsigned cpu_seconds = 30 + trial.f[0].size() * trial.f.outputs() / 256;
  const LastWords signals("a trial crashed or hung\n" + replay_line(property, origin), cpu_seconds);
  return failure_of(property, trial, tally);
}

bool passes(const Property& property, const Trial& trial, const std::string& origin, Tally& tally) {
  std::optional<std::string> failure = watched_failure_of(property, trial, origin, tally);
  if (!failure) return true;
  const auto origin_of = [&](const Trial& smaller) {
    const std::string text = to_text(smaller);
    return text.size() <= longest_replay ? "--replay " + text : origin;
  };
  const Trial smallest = shrink(trial, [&](const Trial& smaller) {
    const auto again = watched_failure_of(property, smaller, origin_of(smaller), tally);
    if (again) failure = again;
    return again.has_value();
  });
  print(concat("property '", property.name, "' fails: ", *failure, "\nfamily ", trial.family,
               ", shrunk from ", counted(trial.f.inputs(), "input"), " to ", smallest.f.inputs(),
               '\n', replay_line(property, origin_of(smallest))));
  return false;
}

std::string describe(const Tally& tally) {
  std::string text;
  for (std::size_t p = 0; p < pipeline_names.size(); ++p) {
    std::vector<std::string> stages;
    for (const StageStatistics& stage : tally.stages[p]) {
      stages.push_back(concat(stage.stage, ' ', stage.decided));
    }
    if (!stages.empty())
      append(text, "decided in ", pipeline_names[p], ": ", join(stages, ", "), '\n');
  }
  return concat(text, "brute force confirmed ", counted(tally.brute_forced, "verdict"),
                "; the verifier confirmed ", tally.verified, " and ran out of time on ",
                tally.unverified, '\n');
}

cli::ExitCode run(const Arguments& arguments) {
  arguments.expect_operands(0, 0, "only options");
  for (const std::string_view option : {"seed", "count", "seconds", "first", "max-inputs"}) {
    arguments.expect_at_most_one({"replay", option});
  }
  if (arguments.has("matcher") || arguments.has("canonizer") || arguments.has("emit")) {
    return run_outside(arguments, program_path);
  }
  for (const std::string_view option : {"equivalence", "min-inputs", "soundness-only"}) {
    if (!arguments.has(option)) continue;
    throw cli::UsageError(concat("--", option, " goes with --matcher, --canonizer or --emit"));
  }
  const std::optional<std::string> replay = arguments.text("replay");
  const auto seconds = arguments.number("seconds", 1, 1'000'000'000);
  const std::uint64_t seed = arguments.number("seed", 0, UINT64_MAX).value_or(1);
  const std::uint64_t first = arguments.number("first", 0, UINT64_MAX).value_or(0);
  const std::uint64_t count = arguments.number("count", 1, UINT64_MAX)
                                  .value_or(replay    ? 1
                                            : seconds ? UINT64_MAX
                                                      : 5000);
  const unsigned widest = arguments.number("max-inputs", 0, max_inputs).value_or(16);
  const std::span<const Property> chosen = chosen_properties(arguments);

  const auto end = std::chrono::steady_clock::now() + std::chrono::seconds(seconds.value_or(0));
  Tally tally;
  tally.patience = timeout_of(arguments).value_or(tally.patience);
  std::uint64_t done = 0;
  for (; done < count && (!seconds || std::chrono::steady_clock::now() < end); ++done) {
    const Trial trial = replay ? parse_trial(*replay) : make_trial(seed, first + done, widest);
    const std::string origin = replay ? "--replay " + *replay
                                      : concat("--seed ", seed, " --max-inputs ", widest,
                                               " --first ", first + done, " --count 1");
    for (const Property& property : chosen) {
      if (!passes(property, trial, origin, tally)) return cli::exit_negative;
    }
  }
  if (tally.unverified > tally.verified) {
    print("property 'verifier' is undecided: most of its checks ran out of time\n" +
          describe(tally));
    return cli::exit_undecided;
  }
  print(concat(counted(done, "trial"), " passed\n", describe(tally)));
  return cli::exit_success;
}

cli::Command command() {
  return {
      "boolmatch-fuzz",
      "",
      "Usage: boolmatch-fuzz [OPTIONS]\n"
      "Checks boolmatch, or a matcher of your own, on random structured functions. A failure is\n"
      "shrunk and printed with the command that replays it, and the exit code is 1.\n",
      "  boolmatch-fuzz --matcher ./my-matcher\n"
      "  boolmatch-fuzz --canonizer 'python3 -u form.py' --soundness-only\n"
      "  boolmatch-fuzz --emit --count 1000 > pairs.txt\n"
      "  boolmatch-fuzz --seed \"$RANDOM\" --seconds 600\n"
      "  boolmatch-fuzz --replay npn:1:3:ca:e8\n",
      {{"matcher", "COMMAND", "It reads lines 'N F G', and answers 'equivalent' or 'different'"},
       {"canonizer", "COMMAND", "It reads lines 'N F', and answers with a table in hex"},
       {"emit", nullptr, "Print pairs with their answers, as 'N F G verdict'"},
       {"soundness-only", nullptr, "Count a false 'different' as a miss, not as a fault"},
       {"equivalence", "npn|np|p", "What the program decides. npn by default"},
       {"timeout", "SECONDS", "For one answer: 10 for a program, 0.2 for the verifier"},
       {"seed", "N", "1 by default"},
       {"count", "N", "5000 trials or 10000 pairs by default, unless --seconds is given"},
       {"seconds", "N", "Start no trial after N seconds"},
       {"min-inputs", "N", "Of the pairs. 2 by default"},
       {"max-inputs", "N", "16 for trials and 8 for pairs by default"},
       {"first", "N", "The number of the first trial. 0 by default"},
       {"property", "NAME", "Check only this property of boolmatch"},
       {"replay", "TRIAL", "Check one trial or pair, as a failure prints it"}},
      run,
  };
}

}  // namespace
}  // namespace boolmatch::fuzz

int main(int argc, char** argv) {
  try {
    boolmatch::fuzz::program_path = argv[0];
    return boolmatch::cli::run_command(boolmatch::fuzz::command(), {argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "boolmatch-fuzz: " << error.what() << '\n';
    return boolmatch::cli::exit_error;
  }
}
