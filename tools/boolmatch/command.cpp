#include "command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/predicate.hpp>
#include <boost/program_options.hpp>
#include <charconv>
#include <sstream>

#include "output.hpp"

namespace boolmatch::cli {
namespace {

namespace po = boost::program_options;

po::options_description describe(const std::vector<Option>& options) {
  po::options_description description("Options", 100);
  for (const Option& option : options) {
    if (option.value == nullptr) {
      description.add_options()(option.name, option.help);
    } else {
      description.add_options()(option.name, po::value<std::string>()->value_name(option.value),
                                option.help);
    }
  }
  description.add_options()("help,h", "Show this help");
  return description;
}

Arguments parse(const Command& command, const po::options_description& description,
                const std::vector<std::string>& words) {
  // An abbreviation that works today would break when an option is added.
  constexpr int style =
      po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
  Arguments::Values values;
  std::vector<std::string> operands;
  try {
    const po::parsed_options parsed =
        po::command_line_parser(words).options(description).style(style).run();
    for (const po::option& given : parsed.options) {
      const std::string value = given.value.empty() ? "" : given.value.front();
      (given.string_key.empty() ? operands : values[given.string_key]).push_back(value);
    }
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
  Arguments arguments(std::move(values), std::move(operands));
  for (const Option& option : command.options) {
    const std::string_view both = option.name;
    if (!option.repeatable) arguments.expect_once({both.substr(0, both.find(','))});
  }
  return arguments;
}

}  // namespace

void Arguments::expect_operands(std::size_t least, std::size_t most, std::string_view what) const {
  if (operands_.size() < least || operands_.size() > most) {
    throw UsageError(
        fmt::format("expected {}, but got {}", what, counted(operands_.size(), "argument")));
  }
}

void Arguments::expect_at_most_one(std::initializer_list<std::string_view> options) const {
  std::vector<std::string> given;
  for (const std::string_view option : options) {
    if (has(option)) given.emplace_back(option);
  }
  if (given.size() > 1)
    throw UsageError(fmt::format("--{} exclude each other", boost::join(given, " and --")));
}

void Arguments::expect_once(std::initializer_list<std::string_view> options) const {
  for (const std::string_view option : options) {
    if (texts(option).size() > 1)
      throw UsageError(fmt::format("--{} is given more than once", option));
  }
}

void Arguments::refuse(std::initializer_list<std::string_view> options,
                       std::string_view when) const {
  for (const std::string_view option : options) {
    if (has(option)) throw UsageError(fmt::format("--{} has no effect {}", option, when));
  }
}

std::vector<std::string> Arguments::texts(std::string_view option) const {
  const auto given = values_.find(option);
  return given != values_.end() ? given->second : std::vector<std::string>();
}

std::optional<std::string> Arguments::text(std::string_view option) const {
  return has(option) ? std::optional(texts(option).front()) : std::nullopt;
}

std::optional<std::uint64_t> Arguments::number(std::string_view option, std::uint64_t least,
                                               std::uint64_t most) const {
  const std::optional<std::string> given = text(option);
  if (!given) return std::nullopt;
  std::uint64_t value = 0;
  const char* end = given->data() + given->size();
  const auto [stop, error] = std::from_chars(given->data(), end, value);
  if (error != std::errc() || stop != end || value < least || value > most) {
    throw UsageError(fmt::format("--{} takes a whole number from {} to {}, not '{}'", option, least,
                                 most, *given));
  }
  return value;
}

std::size_t Arguments::place_among(std::string_view option,
                                   std::initializer_list<std::string_view> names) const {
  const std::string given = texts(option).front();
  const auto* found =
      std::ranges::find_if(names, [&](auto name) { return boost::iequals(name, given); });
  if (found == names.end()) {
    throw UsageError(
        fmt::format("--{} takes {}, not '{}'", option,
                    boost::join(std::vector<std::string>(names.begin(), names.end()), "|"), given));
  }
  return found - names.begin();
}

ExitCode run_command(const Command& command, const std::vector<std::string>& words) {
  const po::options_description description = describe(command.options);
  const Arguments arguments = parse(command, description, words);
  if (!arguments.has("help")) return command.run(arguments);
  std::ostringstream help;
  help << command.usage << '\n' << description << "\nExamples:\n" << command.examples;
  print(help.str());
  return exit_success;
}

}  // namespace boolmatch::cli
