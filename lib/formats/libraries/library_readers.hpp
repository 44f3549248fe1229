// One reader a library format. Both expect their text from `as_text`.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/libraries/cell_text.hpp"

namespace boolmatch::formats {

std::vector<CellText> read_genlib(std::string_view text, const std::string& file,
                                  Deadline& deadline);
std::vector<CellText> read_liberty(std::string_view text, const std::string& file,
                                   Deadline& deadline);

/// Tells the two apart by the content.
std::vector<CellText> read_cell_texts(Source bytes, Deadline& deadline);

}  // namespace boolmatch::formats
