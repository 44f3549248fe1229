// Conversions between truth tables and boost::dynamic_bitset. Bit i is the same in both.
#pragma once

#include <boost/dynamic_bitset.hpp>
#include <cstdint>

#include "boolmatch/truth_table.hpp"

namespace boolmatch {

BOOLMATCH_API boost::dynamic_bitset<> to_bitset(const TruthTable& table);
/// Needs a size that is a power of two, up to 2^24.
BOOLMATCH_API TruthTable from_bitset(const boost::dynamic_bitset<>& bits);

}  // namespace boolmatch
