// Tells what kind of file an input is, so that none is misread as a list of tables.
#pragma once

#include <optional>

#include "base/io/source.hpp"
#include "boolmatch/operand.hpp"
#include "formats/text/scan.hpp"

namespace boolmatch::formats {

/// By its first line or its extension. Consumes nothing.
bool is_library(Source& bytes);

/// Whether the path ends like those of files that are read.
bool is_design_name(std::string_view path);

/// By the content, else by the extension. Empty for a list of tables. Consumes nothing, and past
/// the first line that is no comment it waits only for what looks like a table in rows. Throws
/// InputError for a cell library, and for a known format that is not read.
std::optional<DesignFormat> detect_design_format(Source& bytes);

Design read_design(Source bytes, DesignFormat format, const ReadOptions& options);
Operand read_operand(Source bytes, DesignFormat format, const ReadOptions& options);

}  // namespace boolmatch::formats
