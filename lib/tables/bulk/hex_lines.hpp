// Most large lists hold one table in hex on each line, and nothing else. A block of such lines is
// read straight into words, without a look at each line's fields.
#pragma once

#include <optional>
#include <vector>

#include "base/kernels/words.hpp"
#include "formats/tables/table_list.hpp"

namespace boolmatch::bulk {

/// Returns the tables' number of inputs, which is 6 to `widest_in_lanes`, and sets `words` to them.
/// Empty if the block holds anything else: then `BlockParser` must read it, and `words` means
/// nothing.
std::optional<unsigned> read_hex_lines(const formats::ListBlock& block, std::vector<Word>& words);

}  // namespace boolmatch::bulk
