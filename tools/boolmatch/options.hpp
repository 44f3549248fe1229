// The options that several commands share, and what they mean.
#pragma once

#include "boolmatch/design.hpp"
#include "boolmatch/match.hpp"
#include "boolmatch/parse.hpp"
#include "command.hpp"

namespace boolmatch::cli {

inline constexpr Option json_option{"json", nullptr, "Print JSON Lines instead of text"};
inline constexpr Option equivalence_option{
    "equivalence", "npn|np|p", "npn by default; np negates no output, p negates nothing"};
inline constexpr Option threads_option{"threads", "N",
                                       "All cores by default. The output never depends on it"};
inline constexpr Option time_limit_option{
    "time-limit", "SECONDS", "For each function or pair. Past it the answer is 'undecided'"};

/// `options`, followed by those that say how to read a function.
std::vector<Option> with_input_options(std::vector<Option> options);

Equivalence equivalence_of(const Arguments& arguments);
std::optional<Pipeline> pipeline_of(const Arguments& arguments);
unsigned threads_of(const Arguments& arguments);
Limits limits_of(const Arguments& arguments);
Spelling spelling_of(const Arguments& arguments);
/// With the first --output, if there is one.
ReadOptions read_options_of(const Arguments& arguments);

}  // namespace boolmatch::cli
