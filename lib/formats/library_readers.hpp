// One reader a library format. Both expect their text from `as_text`.
#pragma once

#include <string>
#include <string_view>

#include "boolmatch/cells.hpp"

namespace boolmatch::formats {

CellLibrary read_genlib(std::string_view text, const std::string& file);
CellLibrary read_liberty(std::string_view text, const std::string& file);

}  // namespace boolmatch::formats
