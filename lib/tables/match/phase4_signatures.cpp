// The signatures on which phase 4 builds its form: cofactor counts, symmetry and higher-order
// symmetry. Negating the output changes neither kind of symmetry.
#include <cstdlib>

#include "base/core/hash.hpp"
#include "base/core/text.hpp"
#include "base/kernels/kernels.hpp"
#include "boolmatch/signatures.hpp"
#include "tables/match/filter.hpp"

namespace boolmatch {
namespace {

template <class Number>
std::string describe(const std::vector<Number>& values) {
  return concat('{', join(values, ", "), '}');
}

std::string describe(const std::vector<std::pair<unsigned, unsigned>>& classes) {
  std::vector<std::string> parts;
  parts.reserve(classes.size());
  for (const auto& [size, partners] : classes) parts.push_back(concat(size, ':', partners));
  return describe(parts);
}

template <class Value>
bool compare(const char* name, const Value& of_f, const Value& of_g, FilterContext& context) {
  return context.agree(of_f == of_g, [&] {
    return Difference{name, describe(of_f), describe(of_g)};
  });
}

/// Of the gaps between each input's two cofactor counts. Once the counts of ones agree, the gaps
/// say what the cofactor signature does, for either polarity and without a sort.
std::uint64_t gaps_digest(const TruthTable& f, unsigned unused) {
  PerInput<std::uint32_t> ones;
  const std::uint32_t total = kernels().cofactor_counts(f.words().data(), f.inputs(), ones.data());
  std::uint64_t digest = unused * mix(0);
  for (unsigned i = 0; i < f.inputs(); ++i)
    digest += mix(std::abs(std::int64_t{total} - 2 * ones[i]) << unused);
  return digest;
}

}  // namespace

Digests cofactors_digest(const TruthTable& table, unsigned unused) {
  const std::uint64_t digest = gaps_digest(table, unused);
  return {digest, digest};
}

Polarities phase4_cofactors(const TruthTable& f, const TruthTable& g, Polarities possible,
                            FilterContext& context) {
  const bool equal = context.agree(gaps_digest(f, 0) == gaps_digest(g, 0), [&] {
    return possible.same
               ? Difference{"cofactor counts", describe(cofactor_signature(f)),
                            describe(cofactor_signature(g))}
               : Difference{"cofactor counts, with g negated", describe(cofactor_signature(f)),
                            describe(cofactor_signature(~g))};
  });
  return equal ? possible : Polarities{};
}

Polarities phase4_symmetry(const TruthTable& f, const TruthTable& g, Polarities possible,
                           FilterContext& context) {
  const bool equal = compare("sizes of the classes of symmetric inputs", symmetry_signature(f),
                             symmetry_signature(g), context);
  return equal ? possible : Polarities{};
}

Polarities phase4_higher_order_symmetry(const TruthTable& f, const TruthTable& g,
                                        Polarities possible, FilterContext& context) {
  const bool equal =
      compare("higher-order symmetry (size:partners of each class)",
              higher_order_symmetry_signature(f), higher_order_symmetry_signature(g), context);
  return equal ? possible : Polarities{};
}

}  // namespace boolmatch
