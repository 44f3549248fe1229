// The library does the fuzzing. This file speaks the protocol, and brings in the verifier.
#include "outside.hpp"

#include <cmath>
#include <cstdlib>
#include <sstream>

#include "base/core/text.hpp"
#include "boolmatch/fuzzing.hpp"
#include "boolmatch/parse.hpp"
#include "boolmatch/verifier.hpp"
#include "child.hpp"
#include "output.hpp"

namespace boolmatch::fuzz {
namespace {

using cli::Arguments;
using cli::print;

std::string for_shell(std::string_view word) {
  std::string text = "'";
  for (const char c : word) text += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return text + '\'';
}

TruthTable table_of(const std::string& text, unsigned inputs) {
  const bool prefixed = text.starts_with("0x") || text.starts_with("0X");
  return parse_table(prefixed ? text : "0x" + text, {inputs});
}

std::pair<TruthTable, TruthTable> parse_pair(const std::string& text) {
  std::istringstream fields(text);
  unsigned inputs = 0;
  std::string f;
  std::string g;
  if (fields >> inputs && inputs <= max_inputs && fields.get() == ':' &&
      std::getline(fields, f, ':') && std::getline(fields, g)) {
    return {table_of(f, inputs), table_of(g, inputs)};
  }
  throw cli::UsageError("--replay takes INPUTS:F:G for a pair");
}

FuzzOptions options_of(const Arguments& arguments) {
  arguments.expect_at_most_one({"matcher", "canonizer", "emit", "property", "first"});
  arguments.expect_at_most_one({"emit", "soundness-only"});
  arguments.expect_at_most_one({"replay", "min-inputs"});
  FuzzOptions options;
  options.equivalence =
      arguments.choice<Equivalence>("equivalence", {"npn", "np", "p"}).value_or(Equivalence::npn);
  options.seed = arguments.number("seed", 0, UINT64_MAX).value_or(options.seed);
  if (const auto seconds = arguments.number("seconds", 1, 1'000'000'000)) {
    options.limits.time = std::chrono::seconds(*seconds);
    options.count = UINT64_MAX;
  }
  options.count = arguments.number("count", 1, UINT64_MAX).value_or(options.count);
  const auto least = arguments.number("min-inputs", 0, 16);
  options.max_inputs =
      arguments.number("max-inputs", least.value_or(0), 16)
          .value_or(std::max<std::uint64_t>(options.max_inputs, least.value_or(0)));
  options.min_inputs = least.value_or(std::min(options.min_inputs, options.max_inputs));
  options.soundness_only = arguments.has("soundness-only");
  if (const auto replay = arguments.text("replay")) options.pairs = {parse_pair(*replay)};
  options.confirm = [equivalence = options.equivalence](const KnownPair& pair) {
    verifier::Record record;
    record.inputs = static_cast<int>(pair.f.inputs());
    record.equivalence = static_cast<verifier::Equivalence>(equivalence);
    record.f = {pair.f.hex()};
    record.g = {pair.g.hex()};
    record.claim = pair.transform ? verifier::Claim::equivalent : verifier::Claim::different;
    return verifier::check(record).verdict == verifier::Verdict::confirmed;
  };
  return options;
}

cli::ExitCode emit(const FuzzOptions& options) {
  std::string text;
  for_each_known_pair(options, [&](const KnownPair& pair) {
    append(text, pair.f.inputs(), ' ', pair.f.hex(), ' ', pair.g.hex(),
           pair.transform ? " equivalent\n" : " different\n");
    if (text.size() >= 8192) print(std::exchange(text, {}));
  });
  print(text);
  return cli::exit_success;
}

/// The protocol. It remembers the last question, for a report.
class Examinee {
 public:
  Examinee(const std::string& command, std::chrono::duration<double> timeout)
      : child_(command, timeout) {}

  bool matches(const TruthTable& f, const TruthTable& g) {
    last = {f, g};
    const std::string answer = child_.ask(concat(f.inputs(), ' ', f.hex(), ' ', g.hex()));
    if (answer.starts_with("equivalent")) return true;
    if (answer.starts_with("different")) return false;
    throw Breakdown(concat("printed ", quoted(answer), ", not 'equivalent' or 'different'"));
  }

  TruthTable form(const TruthTable& f) {
    last = {f, f};
    const std::string answer = child_.ask(concat(f.inputs(), ' ', f.hex()));
    try {
      return table_of(answer.substr(0, answer.find_first_of(" \t")), f.inputs());
    } catch (const InputError&) {
      throw Breakdown(concat("printed ", quoted(answer), ", not a table of ",
                             counted(f.inputs(), "input"), " in hex"));
    }
  }

  KnownPair last;

 private:
  Child child_;
};

}  // namespace

std::optional<std::chrono::duration<double>> timeout_of(const Arguments& arguments) {
  const std::optional<std::string> text = arguments.text("timeout");
  if (!text) return std::nullopt;
  char* end = nullptr;
  const double seconds = std::strtod(text->c_str(), &end);
  if (*end != '\0' || !std::isfinite(seconds) || seconds <= 0) {
    throw cli::UsageError("--timeout takes a positive number of seconds");
  }
  return std::chrono::duration<double>(seconds);
}

cli::ExitCode run_outside(const Arguments& arguments, const std::string& program) {
  const FuzzOptions options = options_of(arguments);
  if (arguments.has("emit")) return emit(options);

  const bool is_matcher = arguments.has("matcher");
  const std::string_view role = is_matcher ? "matcher" : "canonizer";
  const auto replay_line = [&](const KnownPair& pair) {
    std::string line = concat("replay: ", program);
    for (const std::string_view option : {role, {"equivalence"}, {"timeout"}}) {
      if (arguments.has(option))
        append(line, " --", option, ' ', for_shell(*arguments.text(option)));
    }
    return concat(line, " --replay ", pair.f.inputs(), ':', pair.f.hex(), ':', pair.g.hex());
  };
  Examinee examinee(*arguments.text(role),
                    timeout_of(arguments).value_or(std::chrono::seconds(10)));
  try {
    const FuzzReport report =
        is_matcher ? fuzz_matcher(std::bind_front(&Examinee::matches, &examinee), options)
                   : fuzz_canonizer(std::bind_front(&Examinee::form, &examinee), options);
    std::ostringstream text;
    text << report;
    if (report.fault) text << replay_line(report.fault->pair) << '\n';
    print(text.str());
    return report.fault ? cli::exit_negative : cli::exit_success;
  } catch (const Breakdown& breakdown) {
    throw std::runtime_error(
        concat("the ", role, ' ', breakdown.what(), '\n', replay_line(examinee.last)));
  }
}

}  // namespace boolmatch::fuzz
