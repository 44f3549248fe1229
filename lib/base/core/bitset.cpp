#include "boolmatch/bitset.hpp"

#include <bit>

#include "base/core/access.hpp"
#include "base/core/contract.hpp"

namespace boolmatch {

static_assert(sizeof(boost::dynamic_bitset<>::block_type) == sizeof(Word));

boost::dynamic_bitset<> to_bitset(const TruthTable& table) {
  boost::dynamic_bitset<> bits(table.words().begin(), table.words().end());
  bits.resize(table.size());
  return bits;
}

TruthTable from_bitset(const boost::dynamic_bitset<>& bits) {
  require(std::has_single_bit(bits.size()), "from_bitset", "a size that is a power of two");
  TruthTable table(std::countr_zero(bits.size()));
  boost::to_block_range(bits, writable_words(table).begin());
  return table;
}

}  // namespace boolmatch
