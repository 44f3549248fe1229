// Phase 3, Algorithm 3: Corollaries 2 and 3, on the maxIter domains of each side with the largest
// K.
#include <algorithm>

#include "base/core/text.hpp"
#include "tables/match/filter.hpp"
#include "tables/signature/sensitivity.hpp"

namespace boolmatch {
namespace {

std::string describe(const DomainSignature& domain) {
  return concat(counted(domain.points, "point"), ", ", counted(domain.edges, "edge"),
                ", Hamming sum ", domain.hamming_sum);
}

}  // namespace

Polarities phase3_domains(const TruthTable& f, const TruthTable& g, Polarities possible,
                          FilterContext& context) {
  if (context.max_iter == 0) return possible;
  const SensitivityVectors vectors(f);
  const auto side_agrees = [&](Side side, bool negated) {
    unsigned iterations = 0;
    for (unsigned k = f.inputs() + 1; k-- > 0 && iterations < context.max_iter;) {
      if (vectors[side].count[k] == 0) continue;
      ++iterations;
      context.deadline.check();
      const DomainSignature of_f = domain_signature(f, k, side);
      const DomainSignature of_g = domain_signature(g, k, side_after(side, negated));
      const auto difference = [&] {
        return Difference{concat(k, "-sensitivity domain SD", superscript(side),
                                 negated ? ", with g negated" : ""),
                          describe(of_f), describe(of_g)};
      };
      if (!context.agree(of_f == of_g, difference)) return false;
    }
    return true;
  };
  return possible.where([&](bool negated) {
    return std::ranges::all_of(all_sides, [&](Side side) { return side_agrees(side, negated); });
  });
}

}  // namespace boolmatch
