#include "tables/signature/sensitivity.hpp"

#include "base/core/access.hpp"
#include "base/core/contract.hpp"
#include "base/core/text.hpp"
#include "base/kernels/kernels.hpp"
#include "boolmatch/bitset.hpp"

namespace boolmatch {

unsigned local_sensitivity(const TruthTable& f, std::size_t point) {
  require(point < f.size(), "local_sensitivity", "a point of the table");
  unsigned count = 0;
  for (unsigned i = 0; i < f.inputs(); ++i) count += f[point] != f[point ^ input_bit(i)];
  return count;
}

unsigned OrderedSensitivityVector::sensitivity() const {
  unsigned k = max_inputs;
  while (k > 0 && count[k] == 0) --k;
  return k;
}

double OrderedSensitivityVector::average_sensitivity() const {
  double points = 0;
  double sum = 0;
  for (unsigned k = 0; k <= max_inputs; ++k) {
    points += count[k];
    sum += static_cast<double>(k) * count[k];
  }
  return points == 0 ? 0 : sum / points;
}

SensitivityVectors::SensitivityVectors(const TruthTable& f) {
  SensitivityHistogram histogram;
  kernels().sensitivity_histogram(f.words().data(), f.inputs(), histogram);
  vectors_[0].count = histogram[0];
  vectors_[1].count = histogram[1];
  for (unsigned k = 0; k <= f.inputs(); ++k)
    vectors_[2].count[k] = histogram[0][k] + histogram[1][k];
}

OrderedSensitivityVector ordered_sensitivity_vector(const TruthTable& f, Side side) {
  return SensitivityVectors(f)[side];
}

std::string describe(const OrderedSensitivityVector& vector) {
  std::vector<std::string> runs;
  for (unsigned k = max_inputs + 1; k-- > 0;) {
    if (vector.count[k] == 1) runs.push_back(concat(k));
    if (vector.count[k] > 1) runs.push_back(concat(k, 'x', vector.count[k]));
  }
  return concat('{', join(runs, ", "), '}');
}

TruthTable domain_table(const TruthTable& f, unsigned k, Side side) {
  TruthTable domain(f.inputs());
  const std::span<Word> words = writable_words(domain);
  kernels().sensitivity_domain(f.words().data(), f.inputs(), k, words.data());
  if (side == Side::both) return domain;
  const Word negation = all_if(side == Side::zero);
  for (std::size_t w = 0; w < words.size(); ++w) words[w] &= f.words()[w] ^ negation;
  return domain;
}

boost::dynamic_bitset<> sensitivity_domain(const TruthTable& f, unsigned k, Side side) {
  return to_bitset(domain_table(f, k, side));
}

SensitivityGraph sensitivity_graph(const TruthTable& f, unsigned k, Side side) {
  SensitivityGraph graph{sensitivity_domain(f, k, side), {}};
  const boost::dynamic_bitset<>& vertices = graph.vertices;
  for (std::size_t x = vertices.find_first(); x < f.size(); x = vertices.find_next(x)) {
    for (unsigned i = 0; i < f.inputs(); ++i) {
      const std::size_t y = x | input_bit(i);
      if (y != x && vertices[y]) graph.edges.emplace_back(x, y);
    }
  }
  return graph;
}

double DomainSignature::average_hamming_distance() const {
  const std::uint64_t pairs = points * (points - 1) / 2;
  return pairs == 0 ? 0 : static_cast<double>(hamming_sum) / static_cast<double>(pairs);
}

DomainSignature domain_signature(const TruthTable& f, unsigned k, Side side) {
  const TruthTable domain = domain_table(f, k, side);
  PerInput<std::uint32_t> ones{};
  PerInput<std::uint32_t> leaving{};
  DomainSignature signature;
  signature.points = kernels().cofactor_counts(domain.words().data(), f.inputs(), ones.data());
  kernels().influences(domain.words().data(), f.inputs(), first_inputs(f.inputs()), leaving.data());
  for (unsigned i = 0; i < f.inputs(); ++i) {
    // In each direction, a point either ends an edge that leaves the domain or shares one inside.
    signature.edges += (signature.points - leaving[i]) / 2;
    signature.hamming_sum += ones[i] * (signature.points - ones[i]);
  }
  return signature;
}

}  // namespace boolmatch
