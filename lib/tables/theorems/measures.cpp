#include "tables/theorems/measures.hpp"

#include <algorithm>
#include <numeric>

#include "tables/match/filter.hpp"
#include "tables/signature/sensitivity.hpp"

namespace boolmatch::measures {
namespace {

template <class... Numbers>
void put(SignatureValue& value, Numbers... numbers) {
  (value.push_back(static_cast<std::int64_t>(numbers)), ...);
}

void put_counts(SignatureValue& value, const OrderedSensitivityVector& vector, unsigned inputs) {
  value.insert(value.end(), vector.count.begin(), vector.count.begin() + inputs + 1);
}

SignatureValue histogram(const TruthTable& f, const std::vector<std::uint8_t>& local, bool sides) {
  SignatureValue value(std::size_t{sides ? 2U : 1U} * (f.inputs() + 1));
  for (std::size_t x = 0; x < local.size(); ++x) ++value[sides ? 2 * local[x] + f[x] : local[x]];
  return value;
}

/// Calls `describe(value, domain)` on each side's `most` domains with the largest K, and on an
/// empty one in the place of each other K.
template <class Describe>
SignatureValue by_domain(const TruthTable& f, unsigned most, const Describe& describe) {
  const SensitivityVectors vectors(f);
  SignatureValue value;
  value.reserve(std::size_t{9} * (f.inputs() + 1));
  for (const Side side : all_sides) {
    unsigned taken = 0;
    for (unsigned k = f.inputs() + 1; k-- > 0;) {
      const bool counts = vectors[side].count[k] != 0 && taken++ < most;
      describe(value, counts ? domain_signature(f, k, side) : DomainSignature{});
    }
  }
  return value;
}

void put_domain(SignatureValue& value, const DomainSignature& domain) {
  put(value, domain.points, domain.edges, domain.hamming_sum);
}

}  // namespace

SignatureValue minterms(const TruthTable& f) { return {static_cast<std::int64_t>(f.count_ones())}; }

SignatureValue cofactors(const TruthTable& f) {
  SignatureValue value = minterms(f);
  for (const std::uint32_t count : cofactor_signature(f)) put(value, count);
  return value;
}

SignatureValue symmetries(const TruthTable& f) {
  SignatureValue value;
  for (const auto& [size, partners] : higher_order_symmetry_signature(f))
    put(value, size, partners);
  return value;
}

SignatureValue sensitivity(const TruthTable& f) {
  return {ordered_sensitivity_vector(f).sensitivity()};
}

SignatureValue sensitivity_sides(const TruthTable& f) {
  const SensitivityVectors vectors(f);
  return {vectors[Side::zero].sensitivity(), vectors[Side::one].sensitivity()};
}

SignatureValue average_sensitivity(const TruthTable& f) {
  const OrderedSensitivityVector vector = ordered_sensitivity_vector(f);
  std::int64_t sum = 0;
  for (unsigned k = 0; k <= f.inputs(); ++k) sum += std::int64_t{k} * vector.count[k];
  return {sum};
}

SignatureValue osv(const TruthTable& f) {
  SignatureValue value;
  put_counts(value, ordered_sensitivity_vector(f), f.inputs());
  return value;
}

SignatureValue osv_sides(const TruthTable& f) {
  const SensitivityVectors vectors(f);
  SignatureValue value;
  for (const Side side : {Side::zero, Side::one}) put_counts(value, vectors[side], f.inputs());
  return value;
}

SignatureValue edge_counts(const TruthTable& f) {
  return by_domain(f, UINT32_MAX, [](SignatureValue& value, const DomainSignature& domain) {
    put(value, domain.edges);
  });
}

// Each mean as a fraction in its lowest terms, so that no rounding can hide a difference.
SignatureValue hamming_distances(const TruthTable& f) {
  return by_domain(f, UINT32_MAX, [](SignatureValue& value, const DomainSignature& domain) {
    const std::uint64_t pairs = std::max<std::uint64_t>(1, domain.points * (domain.points - 1) / 2);
    const std::uint64_t common = std::gcd(domain.hamming_sum, pairs);
    put(value, domain.hamming_sum / common, pairs / common);
  });
}

SignatureValue domains(const TruthTable& f) { return by_domain(f, UINT32_MAX, put_domain); }

SignatureValue first_domains(const TruthTable& f) {
  return by_domain(f, FilterContext().max_iter, put_domain);
}

SignatureValue block_sensitivity(const TruthTable& f) {
  return histogram(f, block_sensitivities(f), false);
}

SignatureValue block_sensitivity_sides(const TruthTable& f) {
  return histogram(f, block_sensitivities(f), true);
}

SignatureValue certificates(const TruthTable& f) {
  return histogram(f, certificate_complexities(f), false);
}

SignatureValue certificate_sides(const TruthTable& f) {
  return histogram(f, certificate_complexities(f), true);
}

}  // namespace boolmatch::measures
