// The options that several commands share, and what they mean.
#pragma once

#include "boolmatch/report.hpp"
#include "command.hpp"
#include "output.hpp"

namespace boolmatch::cli {

inline constexpr Option json_option{"json", nullptr, "Print JSON Lines instead of text"};
inline constexpr Option equivalence_option{
    "equivalence", "npn|np|p", "npn by default; np negates no output, p negates nothing"};
inline constexpr Option threads_option{"threads", "N",
                                       "All cores by default. The output never depends on it"};
inline constexpr Option time_limit_option{
    "time-limit", "SECONDS",
    "For each function or pair, with its reading. Past it the answer is 'undecided'"};
inline constexpr Option library_option{
    "library", "FILE", "The cells of a mapped netlist, as genlib or Liberty. May be repeated",
    true};
inline constexpr Option define_option{
    "define", "NAME[=VALUE]", "A macro for Verilog; SYNTHESIS is defined. May be repeated", true};
inline constexpr Option top_option{"top", "MODULE",
                                   "The top of a hierarchy, where that is not clear", true};
inline constexpr Option black_box_option{
    "black-box", "PATTERN", "Leave such modules or cells closed; * is any text. May be repeated",
    true};
inline constexpr Option dont_cares_option{
    "dont-cares", "zero|one|free",
    "Fill don't-cares, such as x, or leave them open. Without it they are an error"};
inline constexpr Option all_cells_option{
    "all-cells", nullptr,
    "Also offer dont_use, pad, isolation, level-shifter and clock-gating cells"};
inline constexpr Option exclude_option{
    "exclude", "PATTERN", "Leave out the cells with such names; * is any text. May be repeated",
    true};

/// `options`, followed by those that say how to read a function.
std::vector<Option> with_input_options(std::vector<Option> options);

Style style_of(const Arguments& arguments);
Equivalence equivalence_of(const Arguments& arguments);
std::optional<Pipeline> pipeline_of(const Arguments& arguments);
unsigned threads_of(const Arguments& arguments);
Limits limits_of(const Arguments& arguments);
/// What is left of the time limit since the program started.
Limits limits_left(const Arguments& arguments);
DontCares dont_cares_of(const Arguments& arguments);
/// With the first --output and the first --top, if there are any.
InputOptions input_options_of(const Arguments& arguments);
/// Sends a stream of results to standard output, and ends the program at an error.
Listing listing_of(const Arguments& arguments, Progress& progress, std::string_view noun);

/// With --stats.
void show_statistics(const Arguments& arguments, const MatchStatistics& statistics);
ExitCode exit_code_of(Verdict verdict);

// These print the readers' warnings.

Operand operand_of(const std::string& text, const Arguments& arguments, bool takes_top = true);
/// For a command that needs every value.
Design complete_design_of(const std::string& text, const Arguments& arguments,
                          bool takes_top = true);
CellIndex cells_of(const std::vector<std::string>& paths, const Arguments& arguments);

/// Every file that the command may read, which no output may replace.
std::vector<std::string> inputs_of(const Arguments& arguments);
/// Throws if the output is a file that a list or an `include` has brought in.
void refuse_sources(const std::optional<std::string>& output, const Operand& f, const Operand& g);

}  // namespace boolmatch::cli
