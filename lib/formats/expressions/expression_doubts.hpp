// Expressions that would be valid here, but mean something else in another notation.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "formats/expressions/formula.hpp"

namespace boolmatch::formats {

/// `inputs` are the names that became inputs, each where it first stands.
void refuse_other_notations(std::string_view file, std::span<const FormulaToken> inputs,
                            const FormulaParser::Doubts& doubts);

/// Whether a word needs quotes to be a name, in a formula over `inputs` that has no + and no '.
bool is_doubtful_name(std::string_view word, std::span<const std::string> inputs);

}  // namespace boolmatch::formats
