// The list of built-in signatures that are ranked.
#include <algorithm>

#include "base/core/text.hpp"
#include "tables/graph/isomorphism.hpp"
#include "tables/match/filter.hpp"
#include "tables/signature/sensitivity.hpp"
#include "tables/theorems/measures.hpp"
#include "tables/theorems/power.hpp"

namespace boolmatch {
namespace {

/// Past this width, block sensitivity would take most of a ranking's time.
constexpr unsigned widest_ranked_by_blocks = 8;

Signature together(std::vector<measures::Measure*> parts) {
  return [parts = std::move(parts)](const TruthTable& f) {
    SignatureValue value;
    for (measures::Measure* part : parts) {
      const SignatureValue more = part(f);
      value.insert(value.end(), more.begin(), more.end());
    }
    return value;
  };
}

/// Graphs that take more steps than the graph filter has count as isomorphic.
bool isomorphic_graphs(const TruthTable& f, const TruthTable& g) {
  FilterContext context;
  Budget& budget = context.graph_budget;
  const TruthTable uncoloured(f.inputs());
  try {
    for (unsigned k = 0; k <= f.inputs(); ++k) {
      for (const Side side : all_sides) {
        const auto graph = [&](const TruthTable& table) {
          const TruthTable domain = domain_table(table, k, side);
          return ComponentList(induced_components(domain, uncoloured, false, budget), budget);
        };
        if (!graph(f).isomorphic_to(graph(g), budget)) return false;
      }
    }
  } catch (const OverBudget&) {
    return true;
  }
  return true;
}

void add_filters(const PowerGauge& gauge, std::vector<SignaturePower>& powers) {
  // Tables that pass these filters agree on these values, so only such are compared.
  constexpr std::array<std::pair<std::string_view, measures::Measure*>, 3> keys = {
      {{"minterms", measures::minterms},
       {"sensitivity", measures::osv_sides},
       {"domains", measures::first_domains}}};
  std::vector<measures::Measure*> implied;
  for (std::size_t count = 1; count <= all_filters().size(); ++count) {
    const std::span<const Filter> filters = all_filters().first(count);
    for (const auto& [name, key] : keys) {
      if (name == filters.back().name) implied.push_back(key);
    }
    const auto passes = [filters](const TruthTable& f, const TruthTable& g) {
      FilterContext context;
      return std::ranges::all_of(filters, [&](const Filter& filter) {
        return filter.narrow(f, g, {.same = true}, context).same;
      });
    };
    powers.push_back(
        gauge.measure(concat("filters up to ", filters.back().name), together(implied), passes));
  }
}

}  // namespace

std::vector<SignaturePower> builtin_powers(const PowerGauge& gauge) {
  using namespace measures;
  std::vector<SignaturePower> powers = {
      gauge.measure("s", measures::sensitivity),
      gauge.measure("s0 and s1", sensitivity_sides),
      gauge.measure("average sensitivity", average_sensitivity),
      gauge.measure("OSV", osv),
      gauge.measure("OSV0 and OSV1", osv_sides),
      gauge.measure("K-sensitivity graphs", together({osv_sides, measures::edge_counts}),
                    isomorphic_graphs),
      gauge.measure("edge counts", measures::edge_counts),
      gauge.measure("average Hamming distances", measures::hamming_distances),
  };
  add_filters(gauge, powers);
  const auto add = [&](const char* name, const Signature& signature) {
    powers.push_back(gauge.measure(name, signature));
  };
  add("all domains", domains);
  add("cofactor counts", cofactors);
  add("symmetry classes", measures::symmetries);
  if (gauge.classes().back().inputs() > widest_ranked_by_blocks) return powers;
  add("OBV", block_sensitivity);
  add("OBV0 and OBV1", block_sensitivity_sides);
  add("OCV", certificates);
  add("OCV0 and OCV1", certificate_sides);
  add("OSV and OBV by side", together({osv_sides, block_sensitivity_sides}));
  add("OSV and OCV by side", together({osv_sides, certificate_sides}));
  return powers;
}

}  // namespace boolmatch
