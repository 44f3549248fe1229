// Phase 1: a transform keeps the number of ones, or with the output negated, makes it that of
// zeros.
#include "base/core/text.hpp"
#include "tables/match/filter.hpp"

namespace boolmatch {

Polarities phase1_minterms(const TruthTable& f, const TruthTable& g, Polarities possible,
                           FilterContext& context) {
  const std::size_t f_ones = f.count_ones();
  const std::size_t g_ones = g.count_ones();
  return possible.where([&](bool negated) {
    return context.agree(f_ones == (negated ? g.size() - g_ones : g_ones), [&] {
      return Difference{"number of ones", concat(f_ones, " of ", f.size()),
                        concat(g_ones, " of ", g.size())};
    });
  });
}

Digests minterms_digest(const TruthTable& table, unsigned unused) {
  const std::size_t ones = table.count_ones();
  return {ones << unused, (table.size() - ones) << unused};
}

}  // namespace boolmatch
