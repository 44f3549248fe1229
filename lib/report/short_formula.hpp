// A formula for people. It is short, but not always the shortest.
#pragma once

#include <optional>
#include <string>

#include "boolmatch/truth_table.hpp"

namespace boolmatch {

/// Over x0, x1, ..., as `parse_expression` reads it. Empty if none of up to 64 literals was found.
std::optional<std::string> short_formula(const TruthTable& table);

}  // namespace boolmatch
