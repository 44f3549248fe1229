// The one list of filters.
#include <array>

#include "tables/match/filter.hpp"

namespace boolmatch {

FilterFunction phase1_minterms, phase2_sensitivity, phase3_domains, phase4_cofactors,
    phase4_symmetry, phase4_higher_order_symmetry, sensitivity_graph_isomorphism;
DigestFunction minterms_digest, sensitivity_digest, cofactors_digest;

std::span<const Filter> all_filters() {
  constexpr unsigned full = 1U << static_cast<unsigned>(Pipeline::full);
  constexpr unsigned fast = 1U << static_cast<unsigned>(Pipeline::fast);
  constexpr unsigned paper = 1U << static_cast<unsigned>(Pipeline::paper);
  constexpr unsigned baseline = 1U << static_cast<unsigned>(Pipeline::baseline);
  static constexpr auto filters = std::to_array<Filter>({
      {"minterms", phase1_minterms, full | paper | baseline | fast, minterms_digest},
      {"sensitivity", phase2_sensitivity, full | paper, sensitivity_digest},
      {"domains", phase3_domains, full | paper, nullptr, true},
      {"cofactors", phase4_cofactors, full | paper | baseline | fast, cofactors_digest},
      {"symmetry", phase4_symmetry, full | paper | baseline},
      {"higher-order-symmetry", phase4_higher_order_symmetry, full | paper | baseline},
      {"graph", sensitivity_graph_isomorphism, full},
  });
  return filters;
}

}  // namespace boolmatch
