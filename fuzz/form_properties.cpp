// Properties of canonical forms and of symmetry groups.
#include <unordered_set>

#include "base/core/text.hpp"
#include "boolmatch/symmetries.hpp"
#include "brute_force.hpp"
#include "generators.hpp"
#include "properties.hpp"
#include "tables/canon/canonizer.hpp"

namespace boolmatch::fuzz {
namespace {

bool same(const CanonicalForm& a, const CanonicalForm& b) {
  return a.form == b.form && a.transform == b.transform;
}

template <class FormOf>
void expect_canonical(Subject& subject, const Function& function, unsigned variants,
                      const FormOf& form_of) {
  const Function form = form_of(function).form;
  for (const TruthTable& table : form.tables()) {
    expect(table.inputs() >= 6 || table.words().front() >> table.size() == 0,
           "a form has no bit set past its size");
  }
  expect(form_of(form).form == form, "a form is its own form");
  for (; variants > 0; --variants) {
    const Function variant = subject.scrambled(function);
    const CanonicalForm found = form_of(variant);
    expect(found.form == form, "equivalent functions have one form");
    subject.expect_wiring(found.transform, form, variant);
  }
}

std::size_t generated_order(const Function& f, const std::vector<Transform>& generators) {
  std::vector<Transform> elements{Transform::identity(f.inputs(), f.outputs())};
  std::unordered_set<std::string> seen{concat(elements.front())};
  for (std::size_t next = 0; next < elements.size(); ++next) {
    for (const Transform& generator : generators) {
      Transform product = elements[next].then(generator);
      if (seen.insert(concat(product)).second) elements.push_back(std::move(product));
    }
  }
  return elements.size();
}

Transform swap_of(const Function& f, Wire a, Wire b) {
  const Transform identity = Transform::identity(f.inputs(), f.outputs());
  std::vector<Wire> in(identity.in().begin(), identity.in().end());
  in[a.pin] = {b.pin, a.negated != b.negated};
  in[b.pin] = {a.pin, a.negated != b.negated};
  return {in, identity.out()};
}

}  // namespace

void check_form(Subject& subject) {
  const auto form_of = [&](const Function& f) { return canonical_form(f, subject.equivalence); };
  expect_canonical(subject, subject.f, 6, form_of);
  expect_canonical(subject, subject.g, 6, form_of);
  if (subject.f.outputs() > 1 || !subject.fits_brute_force()) return;
  expect_canonical(subject, subject.f, 1, [&](const Function& f) {
    CanonicalForm smallest = smallest_form(f[0], subject.equivalence);
    expect(smallest.form[0] <= f[0], "no table of the class is below the smallest form");
    return smallest;
  });
}

/// Variants of one function share presorted tables, so they hit the cache.
void check_bulk(Subject& subject) {
  Canonizer bulk(subject.equivalence, Canonizer::Use::bulk);
  for (unsigned left = subject.f.inputs() <= 8 ? 12 : 2; left > 0; --left) {
    const Function variant = subject.scrambled(left % 2 == 0 ? subject.f : subject.g);
    const CanonicalForm alone = canonical_form(variant, subject.equivalence);
    expect(same(bulk.form(variant, {}), alone), "a bulk call equals a single call");
    expect(same(bulk.form(variant, {}), alone), "a repeated bulk call equals a single call");
  }
}

void check_targets(Subject& subject) {
  const Function variant = subject.scrambled(subject.f);
  const CanonicalForm usual = canonical_form(variant, subject.equivalence);
  for (const Kernels* target : supported_kernels()) {
    Canonizer canonizer(subject.equivalence, Canonizer::Use::once, *target);
    expect(same(canonizer.form(variant, {}), usual),
           concat("the target ", target->target, " gives the same form and transform"));
  }
}

void check_symmetries(Subject& subject) {
  const Function f = subject.scrambled(subject.f);
  const Symmetries group = symmetries(f, subject.equivalence).value();
  expect(group.order == symmetries(subject.f, subject.equivalence).value().order,
         "equivalent functions have groups of one order");
  for (const Transform& generator : group.generators) subject.expect_wiring(generator, f, f);
  for (const std::vector<Wire>& inputs : group.swappable) {
    for (const Wire other : std::span(inputs).subspan(1)) {
      subject.expect_wiring(swap_of(f, inputs.front(), other), f, f);
    }
  }
  if (group.order.size() <= 3) {
    expect(concat(generated_order(f, group.generators)) == group.order,
           "the generators generate a group of the stated order");
  }
  if (subject.fits_brute_force()) {
    expect(concat(all_wirings(f, f, subject.equivalence).size()) == group.order,
           "brute force finds a group of the same order");
  }
}

}  // namespace boolmatch::fuzz
