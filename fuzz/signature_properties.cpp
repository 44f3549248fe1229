// Properties of transforms, signatures and filters.
#include "base/core/text.hpp"
#include "generators.hpp"
#include "properties.hpp"
#include "tables/match/filter.hpp"
#include "tables/theorems/definitions.hpp"

namespace boolmatch::fuzz {
namespace {

/// A table, and its image under a random transform.
struct WiredTable {
  explicit WiredTable(Subject& subject) : f(subject.f[0]) {
    const Transform transform = random_transform(Equivalence::npn, f.inputs(), 1, subject.rng);
    g = transform.apply(f);
    negated = transform.out().front().negated;
  }

  Side side_of_g(Side side) const {
    return !negated || side == Side::both ? side : side == Side::one ? Side::zero : Side::one;
  }

  TruthTable f;
  TruthTable g;
  bool negated = false;
};

}  // namespace

void check_transforms(Subject& subject) {
  const Transform first = subject.any_transform();
  const Transform second = subject.any_transform();
  const Function image = first.apply(subject.f);
  expect(image == plain::apply(first, subject.f), "apply follows the definition");
  expect(first.inverse().apply(image) == subject.f, "the inverse undoes a transform");
  expect(first.then(second).apply(subject.f) == second.apply(image), "transforms compose");
}

/// Compares the kernels on g with the definitions on f, which shows both right and invariant.
void check_signatures(Subject& subject) {
  const WiredTable pair(subject);
  const plain::Sensitivities f(pair.f);
  for (const Side side : plain::sides) {
    const OrderedSensitivityVector osv = ordered_sensitivity_vector(pair.g, pair.side_of_g(side));
    expect(osv.sensitivity() == f.maximum(side), "the sensitivity is invariant");
    for (unsigned k = 0; k <= f.inputs(); ++k) {
      const DomainSignature defined{f.domain(k, side).size(), f.edges(k, side),
                                    f.hamming_sum(k, side)};
      expect(osv.count[k] == defined.points, "the ordered sensitivity vector is invariant");
      expect(domain_signature(pair.g, k, pair.side_of_g(side)) == defined,
             "a domain's size, edges and Hamming sum are invariant");
    }
  }
  expect(cofactor_signature(pair.f) == cofactor_signature(pair.negated ? ~pair.g : pair.g),
         "the cofactor signature is invariant");
  expect(symmetry_signature(pair.f) == symmetry_signature(pair.g),
         "the symmetry signature is invariant");
  expect(higher_order_symmetry_signature(pair.f) == higher_order_symmetry_signature(pair.g),
         "the higher-order symmetry signature is invariant");
}

void check_filters(Subject& subject) {
  const WiredTable pair(subject);
  for (const Filter& filter : all_filters()) {
    FilterContext context{.max_iter = subject.rng.below(pair.f.inputs() + 2)};
    // The graph filter must stay sound wherever its budget ends.
    context.graph_budget = Budget(subject.rng.below(std::size_t{1} << subject.rng.between(12, 19)));
    const Polarities left = filter.narrow(pair.f, pair.g, {true, true}, context);
    expect(pair.negated ? left.negated : left.same,
           concat("the filter '", filter.name, "' keeps the polarity that matches"));
  }
}

}  // namespace boolmatch::fuzz
