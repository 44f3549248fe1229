// A function on the command line: a table, tables parted by commas, an expression or a file.
#pragma once

#include <array>
#include <string>

#include "boolmatch/design.hpp"
#include "command.hpp"

namespace boolmatch::cli {

/// Takes the options of `with_input_options` into account, and prints the reader's warnings.
Design read_operand(const std::string& operand, const Arguments& arguments);

/// The first two operands. --output may be given once for both, or once for each.
std::array<Design, 2> read_operand_pair(const Arguments& arguments);

}  // namespace boolmatch::cli
