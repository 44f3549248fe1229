// A command of the program, and the arguments that it was given.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace boolmatch::cli {

enum ExitCode {
  exit_success = 0,
  /// Different, nothing found, or a theorem failed.
  exit_negative = 1,
  exit_error = 2,
  exit_undecided = 3,
};

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Option {
  /// Without dashes. "cut-size,k" adds the short form -k.
  const char* name;
  /// What the value is called in the help, or null for a flag.
  const char* value;
  const char* help;
  bool repeatable = false;
};

/// Options are looked up by their long name. A value that does not fit throws UsageError.
class Arguments {
 public:
  using Values = std::map<std::string, std::vector<std::string>, std::less<>>;

  Arguments(Values values, std::vector<std::string> operands)
      : values_(std::move(values)), operands_(std::move(operands)) {}

  const std::vector<std::string>& operands() const { return operands_; }
  /// Throws unless there are `least` to `most` operands. `what` describes them.
  void expect_operands(std::size_t least, std::size_t most, std::string_view what) const;
  /// Throws if more than one of the options is given.
  void expect_at_most_one(std::initializer_list<std::string_view> options) const;
  /// Throws if one of them is given twice.
  void expect_once(std::initializer_list<std::string_view> options) const;
  /// Throws if one of them is given, since it would do nothing.
  void refuse(std::initializer_list<std::string_view> options, std::string_view when) const;

  bool has(std::string_view option) const { return values_.contains(option); }
  std::vector<std::string> texts(std::string_view option) const;
  std::optional<std::string> text(std::string_view option) const;
  std::optional<std::uint64_t> number(std::string_view option, std::uint64_t least,
                                      std::uint64_t most) const;
  /// The value's place among `names`, as a `Choice`.
  template <class Choice>
  std::optional<Choice> choice(std::string_view option,
                               std::initializer_list<std::string_view> names) const {
    return has(option) ? std::optional(static_cast<Choice>(place_among(option, names)))
                       : std::nullopt;
  }

 private:
  std::size_t place_among(std::string_view option,
                          std::initializer_list<std::string_view> names) const;

  Values values_;
  std::vector<std::string> operands_;
};

struct Command {
  std::string_view name;
  /// One line, for the list of commands.
  std::string_view summary;
  /// The help's text before the options and after them.
  std::string_view usage;
  std::string_view examples;
  std::vector<Option> options;
  ExitCode (*run)(const Arguments&);
};

/// Parses what follows the command's name, and runs it or prints its help.
ExitCode run_command(const Command& command, const std::vector<std::string>& words);

}  // namespace boolmatch::cli
