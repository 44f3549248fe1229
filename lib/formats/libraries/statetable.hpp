// Liberty's `statetable`, as flops and latches.
#pragma once

#include "formats/libraries/cell_text.hpp"
#include "formats/libraries/liberty_syntax.hpp"

namespace boolmatch::formats {

/// Adds a state for each node of the table, or sets the cell's obstacle.
void read_statetable(CellText& cell, const LibertyGroup& table);

}  // namespace boolmatch::formats
