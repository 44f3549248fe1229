#include "options.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <unistd.h>

#include <charconv>
#include <cmath>

#include "output_file.hpp"

namespace boolmatch::cli {
namespace {

const auto program_start = std::chrono::steady_clock::now();

}  // namespace

std::vector<Option> with_input_options(std::vector<Option> options) {
  options.insert(
      options.end(),
      {{"inputs", "N", "The number of inputs of each table"},
       {"radix", "hex|binary|decimal", "The radix of tables without a prefix"},
       {"column", "NAME|N", "The column of a list that holds the tables; twice for pairs", true},
       {"lsb-first", nullptr, "Tables are written with f(0...0) leftmost, as in the paper"},
       dont_cares_option,
       {"output", "NAME", "Take one output of a design, over the inputs of its cone", true},
       library_option,
       define_option,
       top_option,
       black_box_option});
  return options;
}

Style style_of(const Arguments& arguments) {
  return arguments.has("json") ? Style::json : Style::text;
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
  if (!given) return {.threads = threads_of(arguments)};
  double seconds = 0;
  const char* end = given->data() + given->size();
  const auto [stop, error] = std::from_chars(given->data(), end, seconds);
  if (error != std::errc() || stop != end || !std::isfinite(seconds) || seconds < 0) {
    throw UsageError(fmt::format("--time-limit takes a number of seconds, not '{}'", *given));
  }
  return {.time = std::chrono::duration<double>(seconds), .threads = threads_of(arguments)};
}

Limits limits_left(const Arguments& arguments) {
  Limits limits = limits_of(arguments);
  if (limits.time) {
    limits.time = std::max<std::chrono::duration<double>>(
        *limits.time - (std::chrono::steady_clock::now() - program_start), limits.time->zero());
  }
  return limits;
}

DontCares dont_cares_of(const Arguments& arguments) {
  constexpr std::array fillings = {DontCares::zero, DontCares::one, DontCares::free};
  const auto filling = arguments.choice<std::size_t>("dont-cares", {"zero", "one", "free"});
  return filling ? fillings[*filling] : DontCares::reject;
}

InputOptions input_options_of(const Arguments& arguments) {
  return {.spelling = {arguments.number("inputs", 0, max_inputs),
                       arguments.choice<Radix>("radix", {"hex", "binary", "decimal"}),
                       arguments.has("lsb-first")},
          .columns = arguments.texts("column"),
          .design = {.dont_cares = dont_cares_of(arguments),
                     .output = arguments.text("output"),
                     .lsb_first = arguments.has("lsb-first"),
                     .libraries = arguments.texts("library"),
                     .top = arguments.text("top"),
                     .limits = limits_of(arguments),
                     .defines = arguments.texts("define"),
                     .black_boxes = arguments.texts("black-box")}};
}

Listing listing_of(const Arguments& arguments, Progress& progress, std::string_view noun) {
  return {.style = style_of(arguments),
          .on_text = print,
          .on_warning = warn,
          .on_progress = progress.counter(noun),
          // Another thread may be waiting for input that never comes.
          .on_error = [](const std::exception_ptr& error) {
            report_error(error);
            std::_Exit(exit_error);
          }};
}

void show_statistics(const Arguments& arguments, const MatchStatistics& statistics) {
  if (!arguments.has("stats")) return;
  if (arguments.has("json"))
    return write_all(STDERR_FILENO, report(statistics, Style::json), "<stderr>");
  for (const StageStatistics& stage : statistics) {
    const std::string line = report(MatchStatistics{stage});
    note(line.substr(0, line.size() - 1));
  }
}

ExitCode exit_code_of(Verdict verdict) {
  return verdict == Verdict::equivalent  ? exit_success
         : verdict == Verdict::different ? exit_negative
                                         : exit_undecided;
}

Operand operand_of(const std::string& text, const Arguments& arguments, bool takes_top) {
  arguments.expect_once({"output", "top"});
  InputOptions options = input_options_of(arguments);
  if (!takes_top) options.design.top.reset();
  options.design.limits = limits_left(arguments);
  Operand operand = read_operand(text, options);
  warn_all(operand.warnings());
  return operand;
}

Design complete_design_of(const std::string& text, const Arguments& arguments, bool takes_top) {
  Design design = operand_of(text, arguments, takes_top).design();
  if (design.care)
    throw UsageError("this command needs a complete function: use --dont-cares zero or one");
  return design;
}

CellIndex cells_of(const std::vector<std::string>& paths, const Arguments& arguments) {
  CellLibrary library = read_usable_cells(
      paths, {arguments.has("all-cells"), arguments.texts("exclude"), limits_left(arguments)});
  warn_all(library.warnings);
  if (!library.skipped.empty()) note(describe_skipped(library));
  return CellIndex(std::move(library.cells), equivalence_of(arguments),
                   arguments.has("tie") ? Ties::allowed : Ties::forbidden);
}

void refuse_sources(const std::optional<std::string>& output, const Operand& f, const Operand& g) {
  if (!output) return;
  for (const Operand* side : {&f, &g}) OutputFile::refuse_inputs(*output, side->source_files());
}

std::vector<std::string> inputs_of(const Arguments& arguments) {
  std::vector<std::string> paths = arguments.operands();
  for (const char* option : {"library", "pairs", "known"}) {
    for (const std::string& path : arguments.texts(option)) paths.push_back(path);
  }
  return paths;
}

}  // namespace boolmatch::cli
