// The signatures as lists of numbers, computed the quick way, for ranking and for mining.
#pragma once

#include "boolmatch/theorems.hpp"

namespace boolmatch::measures {

using Measure = SignatureValue(const TruthTable&);

/// Those that end in `sides` hold the 0-side and the 1-side apart.
Measure minterms, cofactors, symmetries, sensitivity, sensitivity_sides, average_sensitivity, osv,
    osv_sides;
/// For every K, on each side and on both. `domains` has points, edges and Hamming sums, and
/// `first_domains` has them for just the K that phase 3 looks at by default.
Measure edge_counts, hamming_distances, domains, first_domains;
/// The ordered vectors, on both sides together and apart.
Measure block_sensitivity, block_sensitivity_sides, certificates, certificate_sides;

}  // namespace boolmatch::measures
