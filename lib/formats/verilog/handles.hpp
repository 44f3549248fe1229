// Spells the paths into a design as its source does.
#pragma once

#include <string_view>
#include <vector>

#include "circuits/aig/chip.hpp"

namespace boolmatch::formats {

/// Each name of a path comes escaped, and stays so if one of the `sources` has it so. Otherwise its
/// dots and brackets are those of generate blocks and arrays. Handles that Yosys made up are
/// dropped.
void spell_handles(std::vector<Chip::Handle>& handles,
                   const std::vector<std::string_view>& sources);

}  // namespace boolmatch::formats
