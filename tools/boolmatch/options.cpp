#include "options.hpp"

#include <sched.h>

#include <charconv>
#include <cmath>

#include "core/text.hpp"

namespace boolmatch::cli {

std::vector<Option> with_input_options(std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"inputs", "N", "The number of inputs of each table"},
       {"radix", "hex|binary", "The radix of tables without a prefix"},
       {"lsb-first", nullptr, "Tables are written with f(0...0) leftmost, as in the paper"},
       {"dont-cares", "zero|one", "How to fill don't-cares. Without it they are an error"},
       {"output", "NAME", "Take one output of a design, over the inputs of its cone", true}});
  return options;
}

Equivalence equivalence_of(const Arguments& arguments) {
  return arguments.choice<Equivalence>("equivalence", {"npn", "np", "p"})
      .value_or(Equivalence::npn);
}

std::optional<Pipeline> pipeline_of(const Arguments& arguments) {
  return arguments.choice<Pipeline>("pipeline", {"full", "fast", "paper", "baseline"});
}

unsigned threads_of(const Arguments& arguments) {
  if (const auto given = arguments.number("threads", 1, 1024)) return static_cast<unsigned>(*given);
  // A batch system may allow fewer cores than the machine has.
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}

Limits limits_of(const Arguments& arguments) {
  const std::optional<std::string> given = arguments.text("time-limit");
  if (!given) return {};
  double seconds = 0;
  const char* end = given->data() + given->size();
  const auto [stop, error] = std::from_chars(given->data(), end, seconds);
  if (error != std::errc() || stop != end || !std::isfinite(seconds) || seconds < 0) {
    throw UsageError(
        concat("--time-limit takes a number of seconds, not ", quoted(std::string_view(*given))));
  }
  return {std::chrono::duration<double>(seconds)};
}

Spelling spelling_of(const Arguments& arguments) {
  return {arguments.number("inputs", 0, max_inputs),
          arguments.choice<Radix>("radix", {"hex", "binary"}), arguments.has("lsb-first")};
}

ReadOptions read_options_of(const Arguments& arguments) {
  ReadOptions options{.output = arguments.text("output"), .lsb_first = arguments.has("lsb-first")};
  if (const auto fill = arguments.choice<bool>("dont-cares", {"zero", "one"})) {
    options.dont_cares = *fill ? DontCares::one : DontCares::zero;
  }
  return options;
}

}  // namespace boolmatch::cli
