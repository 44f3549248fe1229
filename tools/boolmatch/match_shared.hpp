// What `match F G` and `match --pairs` share.
#pragma once

#include "boolmatch/match.hpp"
#include "command.hpp"

namespace boolmatch::cli {

/// Without the locks, which depend on the pins' names.
MatchOptions match_options_of(const Arguments& arguments, Pipeline default_pipeline);

/// On standard error.
void show_statistics(const MatchStatistics& statistics);

ExitCode match_pairs(const Arguments& arguments);

}  // namespace boolmatch::cli
