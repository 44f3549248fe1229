// Work on whole files of tables, streamed through any number of threads:
//
//   Classifier classifier;
//   classify_files(classifier, {{"cuts.hex"}}, {}, {.on_text = [](auto text) { std::cout << text;
//   }});
//
// Bad input throws InputError, after the results of the lines before it were handed over.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "boolmatch/classifier.hpp"
#include "boolmatch/match.hpp"
#include "boolmatch/operand.hpp"

namespace boolmatch {

/// Text for people, or JSON Lines for scripts and the verifier.
enum class Style { text, json };

/// Where results go. Any callback may be empty. They are called in the order of the input, one at a
/// time, on any thread.
struct Listing {
  Style style = Style::text;
  /// Gets whole lines, one for each function or pair.
  std::function<void(std::string_view)> on_text{};
  std::function<void(const std::string&)> on_warning{};
  /// Gets the number done so far.
  std::function<void(std::size_t)> on_progress{};
  /// Gets an error at once. The call throws it only when a read from a pipe has returned.
  std::function<void(const std::exception_ptr&)> on_error{};

  /// The rest is for `classify_files`. This gets each function's class, or -1.
  std::function<void(std::span<const std::int32_t>)> on_classes{};
  /// Each output of a design is a function of its own.
  bool each_output = false;
  /// Each line says whether the classifier knew its class before the call.
  bool mark_new = false;
};

struct Tally {
  std::size_t total = 0;
  /// Those that reached a limit.
  std::size_t undecided = 0;
};

struct FilePart {
  /// A list of tables or a design. "-" is standard input.
  std::string path{};
  /// From `cut_into_pieces`, or empty for the whole file.
  std::string piece{};
};

BOOLMATCH_API Tally classify_files(Classifier& classifier, const std::vector<FilePart>& files,
                                   const InputOptions& input = {}, const Listing& listing = {});

/// A line for each class, with its form and its number of members. For `mark_new`, the classes from
/// `first_new` on are new.
BOOLMATCH_API void list_classes(const Classifier& classifier, const Listing& listing,
                                std::size_t first_new = 0);

/// Matches the two tables of each line. Counts and times are added to `statistics`.
BOOLMATCH_API Tally match_pairs(const std::string& path, const MatchOptions& options,
                                const InputOptions& input, const Listing& listing,
                                unsigned threads = 1, MatchStatistics* statistics = nullptr);

/// Hands over each table of a list with its label and its line. Stops early if
/// `input.design.limits` is cancelled.
BOOLMATCH_API void read_tables(
    const std::string& path, const InputOptions& input,
    const std::function<void(const TruthTable&, const std::string&, std::size_t)>& take);

/// Cuts a regular file into pieces of about `bytes` that other machines with this release can read,
/// each just as a reader of the whole file would. A design is one piece.
BOOLMATCH_API std::vector<std::string> cut_into_pieces(const std::string& path,
                                                       const InputOptions& input,
                                                       std::uint64_t bytes);

}  // namespace boolmatch
