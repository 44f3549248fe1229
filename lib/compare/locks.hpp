// Locks by name: pins, buses and patterns.
#pragma once

#include <string>
#include <vector>

#include "compare/pin_groups.hpp"

namespace boolmatch::comparing {

/// Adds the locks to `options`. Throws InputError for one that names no pin or wants one that is
/// taken.
void add_locks(const std::vector<std::string>& locks, const PinGroups& f, const PinGroups& g,
               MatchOptions& options, std::vector<std::string>& warnings);

}  // namespace boolmatch::comparing
