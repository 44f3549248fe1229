// Locks by name: pins, buses and patterns.
#pragma once

#include <string>
#include <vector>

#include "boolmatch/report.hpp"

namespace boolmatch::reports {

/// Adds the locks to `options`. Throws InputError for one that names no pin or wants one that is
/// taken.
void add_locks(const std::vector<std::string>& locks, const PinNames& f, const PinNames& g,
               MatchOptions& options, std::vector<std::string>& warnings);

}  // namespace boolmatch::reports
