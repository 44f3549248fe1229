// The signatures of Zhang et al. (ICCAD 2021), under the paper's names. All but the local
// sensitivity and the domains themselves are invariant under input negation and permutation;
// negating the output trades the 0-side for the 1-side.
#pragma once

#include <array>
#include <boost/dynamic_bitset.hpp>
#include <cstdint>
#include <utility>
#include <vector>

#include "boolmatch/truth_table.hpp"

namespace boolmatch {

/// The points that a signature looks at: where f is 0, where it is 1, or all.
enum class Side { zero, one, both };

/// s(f, x): the number of inputs whose flip at `point` changes f.
BOOLMATCH_API unsigned local_sensitivity(const TruthTable& f, std::size_t point);

/// OSV, OSV0 or OSV1, as a histogram: a sorted vector holds nothing more.
struct BOOLMATCH_API OrderedSensitivityVector {
  /// `count[k]` points of the side have local sensitivity k.
  std::array<std::uint32_t, max_inputs + 1> count{};

  /// s, s0 or s1. It is 0 for an empty side.
  unsigned sensitivity() const;
  /// The mean local sensitivity over the side's points. It is 0 for an empty side.
  double average_sensitivity() const;

  bool operator==(const OrderedSensitivityVector&) const = default;
};

BOOLMATCH_API OrderedSensitivityVector ordered_sensitivity_vector(const TruthTable& f,
                                                                  Side side = Side::both);

/// The K-sensitivity domain: the side's points whose local sensitivity is k.
BOOLMATCH_API boost::dynamic_bitset<> sensitivity_domain(const TruthTable& f, unsigned k,
                                                         Side side = Side::both);

/// The K-sensitivity graph: the subgraph of the hypercube that the domain induces.
struct SensitivityGraph {
  boost::dynamic_bitset<> vertices;
  /// Pairs of points, the smaller first.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
};

BOOLMATCH_API SensitivityGraph sensitivity_graph(const TruthTable& f, unsigned k,
                                                 Side side = Side::both);

/// What phase 3 knows about one K-sensitivity domain.
struct BOOLMATCH_API DomainSignature {
  std::uint64_t points = 0;
  /// The number of edges of the K-sensitivity graph.
  std::uint64_t edges = 0;
  /// The sum of Hamming distances over unordered pairs of points.
  std::uint64_t hamming_sum = 0;

  /// AH: the mean per pair. It is 0 for fewer than two points.
  double average_hamming_distance() const;

  bool operator==(const DomainSignature&) const = default;
};

BOOLMATCH_API DomainSignature domain_signature(const TruthTable& f, unsigned k,
                                               Side side = Side::both);

/// The next four take up to this many inputs: their time grows with 6^n and 4^n.
inline constexpr unsigned max_block_inputs = 12;

/// bs(f, x) for each point: the most disjoint sets of inputs, each of which changes f if flipped.
BOOLMATCH_API std::vector<std::uint8_t> block_sensitivities(const TruthTable& f);
/// C(f, x) for each point: the fewest inputs whose values at x settle f.
BOOLMATCH_API std::vector<std::uint8_t> certificate_complexities(const TruthTable& f);

/// OBV and OCV: the histograms of those values on a side. Their `sensitivity()` is bs or C.
BOOLMATCH_API OrderedSensitivityVector ordered_block_sensitivity_vector(const TruthTable& f,
                                                                        Side side = Side::both);
BOOLMATCH_API OrderedSensitivityVector ordered_certificate_vector(const TruthTable& f,
                                                                  Side side = Side::both);

/// For each input, the ones in its lighter cofactor, in ascending order.
BOOLMATCH_API std::vector<std::uint32_t> cofactor_signature(const TruthTable& f);

/// The sizes of the classes of symmetric inputs, in ascending order. Two inputs are symmetric if
/// swapping them, or swapping and negating both, keeps f.
BOOLMATCH_API std::vector<unsigned> symmetry_signature(const TruthTable& f);

/// For each class of symmetric inputs, its size and the number of other classes that it can trade
/// places with as a whole, in ascending order.
BOOLMATCH_API std::vector<std::pair<unsigned, unsigned>> higher_order_symmetry_signature(
    const TruthTable& f);

}  // namespace boolmatch
