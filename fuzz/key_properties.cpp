// The keys that `match`, `symmetries` and counting use, against form 1. The search on terms is also
// called directly, since small functions never reach it otherwise.
#include <numeric>

#include "properties.hpp"
#include "tables/canon/canonizer.hpp"
#include "tables/canon/term_search.hpp"

namespace boolmatch::fuzz {
namespace {

/// Modulo a prime, which is enough to compare two products.
std::uint64_t order_of(const InputAutomorphisms& group) {
  return std::accumulate(group.order_factors.begin(), group.order_factors.end(), std::uint64_t{1},
                         [](std::uint64_t a, std::uint64_t b) { return a * b % 4'294'967'291; });
}

}  // namespace

void check_keys(Subject& subject) {
  const Deadline none;
  Canonizer canonizer(subject.equivalence, Canonizer::Use::once);
  InputAutomorphisms of_form;
  const bool equivalent = canonizer.general_form(subject.f, {}, none, &of_form).form ==
                          canonizer.general_form(subject.g, {}, none).form;

  const auto by_parts = [&](const Cones& cones, InputAutomorphisms* group) {
    return canonizer.key(cones, none, group).words;
  };
  const auto by_terms = [&](const Cones& cones, InputAutomorphisms* group) {
    const SearchContext context{kernels(), none, nullptr};
    const auto map =
        search_terms(cones, subject.equivalence, DenseOutputs::shorten, context, group);
    return arranged(cones, map.value(), subject.equivalence).words;
  };
  const auto check = [&](const auto& key_of) {
    const Cones cones = cones_of(subject.scrambled(subject.f).tables(), {}, none);
    InputAutomorphisms group;
    const std::vector<Word> key = key_of(cones, &group);
    expect(key_of(cones_of(subject.scrambled(subject.f).tables(), {}, none), nullptr) == key,
           "equivalent functions have one key");
    expect((key_of(cones_of(subject.g.tables(), {}, none), nullptr) == key) == equivalent,
           "keys are equal just when forms are");
    expect(order_of(group) == order_of(of_form), "both searches find a group of one order");
    const std::vector<Word> plain = arranged(cones, {}, subject.equivalence).words;
    for (const CubeMap& generator : group.generators) {
      expect(arranged(cones, generator, subject.equivalence).words == plain,
             "each generator keeps the function");
    }
  };
  std::vector<Word> words;
  Transform transform;
  const unsigned shape = canonizer.append_key(subject.f.tables(), words, none, &transform);
  subject.expect_wiring(transform, FormKey{shape, words}.function(), subject.f);
  check(by_parts);
  if (subject.f.inputs() > 0) check(by_terms);
}

/// Tables in vector lanes get the forms and the transforms that they get alone.
void check_batches(Subject& subject) {
  const unsigned inputs = subject.f.inputs();
  if (inputs > widest_in_lanes || subject.f.outputs() > 1) return;
  std::vector<Word> tables;
  std::vector<Word> forms;
  std::vector<Transform> transforms;
  for (unsigned left = subject.rng.between(1, inputs <= 8 ? 11 : 7); left > 0; --left) {
    const Function variant = subject.scrambled(left % 2 == 0 ? subject.f : subject.g);
    const CanonicalForm alone = canonical_form(variant, subject.equivalence);
    append_words(tables, variant);
    append_words(forms, alone.form);
    transforms.push_back(alone.transform);
  }
  const std::vector<const Kernels*> targets = supported_kernels();
  Canonizer bulk(subject.equivalence, Canonizer::Use::bulk, *subject.rng.pick(targets));
  std::vector<Word> without_ways = tables;
  std::vector<Relabelling> ways(transforms.size());
  bulk.relabel_batch(inputs, without_ways);
  bulk.relabel_batch(inputs, tables, ways);
  expect(tables == forms && without_ways == forms, "a batch gives the forms of single calls");
  for (std::size_t t = 0; t < ways.size(); ++t) {
    expect(transform_of(ways[t], inputs) == transforms[t], "a batch gives the same transforms");
  }
}

}  // namespace boolmatch::fuzz
