// Tells what kind of file an input is, so that none is misread as a list of tables.
#pragma once

#include <optional>

#include "boolmatch/operand.hpp"
#include "formats/scan.hpp"
#include "io/source.hpp"

namespace boolmatch::formats {

/// By the content, else by the extension. Empty for a list of tables. Consumes nothing, and waits
/// only for the first line that is not blank or a comment. Throws InputError for a cell library
/// or Verilog.
std::optional<DesignFormat> detect_design_format(Source& bytes);

Design read_design(Source bytes, DesignFormat format, const ReadOptions& options);
Operand read_operand(Source bytes, DesignFormat format, const ReadOptions& options);

}  // namespace boolmatch::formats
