// Why two tables are different, in the words and the shape that circuits have.
#pragma once

#include "boolmatch/compare.hpp"

namespace boolmatch::comparing {

/// `found` is what the matcher gave for these `options`.
Reason reason_of_tables(const Design& f, const Design& g, const MatchOptions& options,
                        const MatchResult& found, const PinNames& f_names, const PinNames& g_names);

}  // namespace boolmatch::comparing
