// The paper's claims under its own names, and the soundness of the filters.
#include "tables/theorems/claims.hpp"

#include <algorithm>
#include <bit>
#include <memory>
#include <numeric>
#include <unordered_map>

#include "base/core/contract.hpp"
#include "base/core/text.hpp"
#include "tables/dontcare/bounds.hpp"
#include "tables/theorems/definitions.hpp"
#include "tables/theorems/power.hpp"

namespace boolmatch {
namespace {

using plain::Point;
using plain::Sensitivities;

/// Past this width, block sensitivity would take most of the run.
constexpr unsigned widest_with_blocks = 10;

/// Compares a signature on two tables. It is computed once for each small table.
class SameValue {
 public:
  explicit SameValue(Signature signature) : signature_(std::move(signature)) {}

  bool operator()(const TruthTable& f, const TruthTable& g) const {
    return f.inputs() <= most_exhaustive_inputs ? known(f) == known(g)
                                                : signature_(f) == signature_(g);
  }
  bool operator()(const Case& pair) const { return (*this)(pair.f, pair.g); }

 private:
  using Values = std::unordered_map<TruthTable, SignatureValue>;

  const SignatureValue& known(const TruthTable& f) const {
    const auto found = values_->find(f);
    return (found != values_->end() ? found : values_->emplace(f, signature_(f)).first)->second;
  }

  Signature signature_;
  std::shared_ptr<Values> values_ = std::make_shared<Values>();
};

/// `describe(f, side, value)` appends what it knows about one side.
template <class Describe>
SameValue same_on(std::span<const Side> sides, Describe describe) {
  return SameValue([sides, describe](const TruthTable& f) {
    const Sensitivities of_f(f);
    SignatureValue value;
    for (const Side side : sides) describe(of_f, side, value);
    return value;
  });
}

void sensitivity(const Sensitivities& f, Side side, SignatureValue& value) {
  value.push_back(f.maximum(side));
}

void sensitivity_sum(const Sensitivities& f, Side side, SignatureValue& value) {
  value.push_back(static_cast<std::int64_t>(f.sum(side)));
}

void ordered_vector(const Sensitivities& f, Side side, SignatureValue& value) {
  const std::vector<std::uint8_t> ordered = f.ordered(side);
  value.insert(value.end(), ordered.begin(), ordered.end());
  value.push_back(-1);
}

void edge_counts(const Sensitivities& f, Side side, SignatureValue& value) {
  for (unsigned k = 0; k <= f.inputs(); ++k) {
    value.push_back(static_cast<std::int64_t>(f.edges(k, side)));
  }
}

/// Each mean as a fraction in its lowest terms, so that no rounding can hide a difference.
void hamming_distances(const Sensitivities& f, Side side, SignatureValue& value) {
  for (unsigned k = 0; k <= f.inputs(); ++k) {
    const auto points = static_cast<std::int64_t>(f.domain(k, side).size());
    const auto sum = static_cast<std::int64_t>(f.hamming_sum(k, side));
    const std::int64_t pairs = std::max<std::int64_t>(1, points * (points - 1) / 2);
    value.push_back(sum / std::gcd(sum, pairs));
    value.push_back(pairs / std::gcd(sum, pairs));
  }
}

bool lemma1(const Case& pair) {
  const Sensitivities f(pair.f);
  const Sensitivities g(pair.g);
  for (Point x = 0; x < pair.g.size(); ++x) {
    if (f.local(plain::wired_point(pair.transform, x)) != g.local(x)) return false;
  }
  return true;
}

/// Exhibits the isomorphism: the wiring maps the points one to one, keeps neighbours, and keeps
/// each point's place in every graph.
bool theorem3(const Case& pair) {
  const Sensitivities f(pair.f);
  const Sensitivities g(pair.g);
  std::vector<Point> image(pair.g.size());
  for (Point x = 0; x < image.size(); ++x) image[x] = plain::wired_point(pair.transform, x);
  std::vector<bool> reached(image.size());
  for (Point x = 0; x < image.size(); ++x) {
    if (reached[image[x]]) return false;
    reached[image[x]] = true;
    for (const Side side : plain::sides) {
      if (g.in_domain(x, g.local(x), side) != f.in_domain(image[x], g.local(x), side)) return false;
    }
    for (unsigned i = 0; i < f.inputs(); ++i) {
      if (!std::has_single_bit(image[x] ^ image[x ^ 1U << i])) return false;
    }
  }
  return true;
}

bool keeps_local_values(const Case& pair, std::vector<std::uint8_t> (*values)(const TruthTable&)) {
  const std::vector<std::uint8_t> f = values(pair.f);
  const std::vector<std::uint8_t> g = values(pair.g);
  for (Point x = 0; x < g.size(); ++x) {
    if (f[plain::wired_point(pair.transform, x)] != g[x]) return false;
  }
  return true;
}

bool measures_are_in_order(const Case& pair) {
  const Sensitivities s(pair.g);
  const std::vector<std::uint8_t> bs = block_sensitivities(pair.g);
  const std::vector<std::uint8_t> c = certificate_complexities(pair.g);
  for (Point x = 0; x < bs.size(); ++x) {
    if (s.local(x) > bs[x] || bs[x] > c[x]) return false;
  }
  return true;
}

std::vector<Claim> claims_on_signatures() {
  const auto whole = std::span(plain::sides).first(1);
  const SameValue maxima = same_on(plain::sides, sensitivity);
  const SameValue vectors = same_on(plain::sides, ordered_vector);
  const SameValue average = same_on(whole, sensitivity_sum);
  const SameValue edges = same_on(plain::sides, edge_counts);
  const SameValue distances = same_on(plain::sides, hamming_distances);
  const auto blocks = [](const Case& pair) {
    return keeps_local_values(pair, block_sensitivities);
  };
  const auto certificates = [](const Case& pair) {
    return keeps_local_values(pair, certificate_complexities);
  };
  return {
      {"Lemma 1", "wired points have equal local sensitivity", lemma1},
      {"Theorem 1", "equal s, s0 and s1", maxima},
      {"Theorem 2", "equal OSV, OSV0 and OSV1", vectors},
      {"Corollary 1", "equal average sensitivity", average},
      {"Theorem 3", "isomorphic K-sensitivity graphs", theorem3},
      {"Corollary 2", "equal edge counts of those graphs", edges},
      {"Corollary 3", "equal average Hamming distances", distances},
      {"block sensitivity", "wired points have equal bs", blocks, widest_with_blocks},
      {"certificate complexity", "wired points have equal C", certificates, widest_with_blocks},
      {"s <= bs <= C", "at every point", measures_are_in_order, widest_with_blocks},
  };
}

}  // namespace

Claim soundness_of(const Filter& filter) {
  return {concat("filter ", filter.name), "keeps the polarity that matches",
          [&filter](const Case& pair) {
            FilterContext context{.max_iter = max_inputs + 1};
            // The graph filter starts with the small graphs, and a wide table's large ones would
            // take most of the run.
            context.graph_budget = Budget(FilterContext::graph_work / 8);
            const bool negated = pair.transform.out().front().negated;
            const Polarities left = filter.narrow(pair.f, pair.g, {!negated, negated}, context);
            return negated ? left.negated : left.same;
          }};
}

TheoremReport check_theorems(const TheoremOptions& options) {
  TheoremReport report;
  report.claims = check_claims(claims_on_signatures(), Equivalence::np, options);
  std::vector<Claim> filters;
  for (const Filter& filter : all_filters()) filters.push_back(soundness_of(filter));
  for (const dontcare::Bound& bound : dontcare::all_bounds()) {
    filters.push_back(
        {std::string(bound.name), std::string(bound.statement),
         [&bound](const Case& pair) { return bound.holds(pair.f, pair.g, pair.transform); }});
  }
  std::ranges::move(check_claims(filters, Equivalence::npn, options),
                    std::back_inserter(report.claims));
  if (options.as_printed) report.claims.push_back(check_algorithm4_as_printed(options));
  report.powers = builtin_powers(PowerGauge(options, report));
  return report;
}

TheoremReport check_signature(const std::string& name, const Signature& signature,
                              Equivalence equivalence, const TheoremOptions& options) {
  require(static_cast<bool>(signature), "check_signature", "a signature");
  const SameValue same(signature);
  const char* group = std::array{"NPN", "NP", "P"}[static_cast<std::size_t>(equivalence)];
  TheoremReport report;
  const PowerGauge gauge(options, report);
  report.claims = check_claims(
      {{name, concat("equal on ", group, "-equivalent functions"), same}}, equivalence, options,
      options.tables.empty() ? std::span<const TruthTable>() : gauge.classes());
  if (report.holds() && equivalence != Equivalence::p) {
    report.powers.push_back(gauge.measure(name, signature));
  }
  return report;
}

}  // namespace boolmatch
