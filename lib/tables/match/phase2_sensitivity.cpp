// Phase 2, Algorithm 2: Theorems 1 and 2 and Corollary 1. Equal ordered sensitivity vectors imply
// equal sensitivities and averages, so only the vectors are compared.
#include "base/core/hash.hpp"
#include "base/core/text.hpp"
#include "tables/match/filter.hpp"
#include "tables/signature/sensitivity.hpp"

namespace boolmatch {
namespace {

Difference plainest_difference(const SensitivityVectors& f, const SensitivityVectors& g) {
  const OrderedSensitivityVector& of_f = f[Side::both];
  const OrderedSensitivityVector& of_g = g[Side::both];
  if (of_f.sensitivity() != of_g.sensitivity()) {
    return {"sensitivity s", concat(of_f.sensitivity()), concat(of_g.sensitivity())};
  }
  if (of_f != of_g) return {"ordered sensitivity vector OSV", describe(of_f), describe(of_g)};
  const auto sides = [](const SensitivityVectors& vectors) {
    return concat(describe(vectors[Side::zero]), " and ", describe(vectors[Side::one]));
  };
  return {"OSV0 and OSV1", sides(f), sides(g)};
}

}  // namespace

Polarities phase2_sensitivity(const TruthTable& f, const TruthTable& g, Polarities possible,
                              FilterContext& context) {
  const SensitivityVectors of_f(f);
  const SensitivityVectors of_g(g);
  return possible.where([&](bool negated) {
    const bool equal = of_f[Side::one] == of_g[side_after(Side::one, negated)] &&
                       of_f[Side::zero] == of_g[side_after(Side::zero, negated)];
    return context.agree(equal, [&] { return plainest_difference(of_f, of_g); });
  });
}

Digests sensitivity_digest(const TruthTable& table, unsigned unused) {
  const SensitivityVectors vectors(table);
  const auto digest = [&](Side side) {
    std::uint64_t sum = 0;
    for (unsigned k = 0; k <= table.inputs(); ++k)
      sum += mix(k) * (vectors[side].count[k] << unused);
    return sum;
  };
  const std::uint64_t zeros = digest(Side::zero);
  const std::uint64_t ones = digest(Side::one);
  return {mix(zeros, ones), mix(ones, zeros)};
}

}  // namespace boolmatch
