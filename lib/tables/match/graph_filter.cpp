// Theorem 3: the K-sensitivity graphs of equivalent functions are isomorphic. With its points
// coloured by f, one graph stands for the 0-side, the 1-side and both together.
#include <algorithm>
#include <numeric>

#include "base/core/text.hpp"
#include "tables/graph/isomorphism.hpp"
#include "tables/match/filter.hpp"
#include "tables/signature/sensitivity.hpp"

namespace boolmatch {
namespace {

ComponentList graph_of(const TruthTable& f, unsigned k, bool negate, Budget& budget) {
  return {induced_components(domain_table(f, k, Side::both), f, negate, budget), budget};
}

}  // namespace

Polarities sensitivity_graph_isomorphism(const TruthTable& f, const TruthTable& g,
                                         Polarities possible, FilterContext& context) {
  Budget& budget = context.graph_budget;
  try {
    budget.spend_or_throw(f.size() / 4);
    // Small graphs first: the budget may not reach the large ones.
    const OrderedSensitivityVector sizes = ordered_sensitivity_vector(f);
    std::vector<unsigned> levels(f.inputs() + 1);
    std::iota(levels.begin(), levels.end(), 0);
    std::ranges::stable_sort(levels, {}, [&](unsigned k) { return sizes.count[k]; });
    for (const unsigned k : levels) {
      if (sizes.count[k] == 0 || !possible.any()) continue;
      const ComponentList of_f = graph_of(f, k, false, budget);
      possible = possible.where([&](bool negated) {
        const ComponentList of_g = graph_of(g, k, negated, budget);
        return context.agree(of_f.isomorphic_to(of_g, budget), [&] {
          return Difference{
              concat(k, "-sensitivity graph, up to isomorphism", negated ? ", with g negated" : ""),
              of_f.describe(), of_g.describe()};
        });
      });
    }
  } catch (const OverBudget&) {
    return possible;
  }
  return possible;
}

}  // namespace boolmatch
