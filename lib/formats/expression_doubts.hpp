// Warnings for expressions that are valid here, but mean something else in another notation.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/formula.hpp"

namespace boolmatch::formats {

/// `inputs` are the names that became inputs, each where it first stands. There is at most one
/// warning of each kind.
std::vector<std::string> warn_of_notations(std::string_view text, std::string_view file,
                                           std::span<const FormulaToken> inputs,
                                           const FormulaParser::Doubts& doubts);

}  // namespace boolmatch::formats
