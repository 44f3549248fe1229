#include "properties.hpp"

#include <stdexcept>

#include "base/core/text.hpp"
#include "generators.hpp"
#include "tables/theorems/definitions.hpp"

namespace boolmatch::fuzz {

using Check = void(Subject&);
Check check_transforms, check_signatures, check_filters, check_form, check_bulk, check_targets,
    check_symmetries, check_pipelines, check_locks, check_brute_force, check_verifier;
Check check_keys, check_batches;
Check check_dont_cares, check_tied_cells, check_finding, check_class_database;

std::span<const Property> properties() {
  static constexpr auto all = std::to_array<Property>({
      {"transforms", check_transforms},
      {"signatures", check_signatures},
      {"filters", check_filters},
      {"form", check_form},
      {"bulk", check_bulk},
      {"batches", check_batches},
      {"keys", check_keys},
      {"targets", check_targets},
      {"symmetries", check_symmetries},
      {"pipelines", check_pipelines},
      {"locks", check_locks},
      {"brute-force", check_brute_force},
      {"verifier", check_verifier},
      {"dont-cares", check_dont_cares},
      {"tied-cells", check_tied_cells},
      {"find", check_finding},
      {"class-database", check_class_database},
  });
  return all;
}

Transform Subject::any_transform() {
  return random_transform(equivalence, f.inputs(), f.outputs(), rng);
}

bool Subject::fits_brute_force() const {
  return f.inputs() <= 5 ? f.outputs() <= 4 : f.inputs() == 6 && f.outputs() <= 2 && seed % 4 == 0;
}

void Subject::expect_wiring(const Transform& transform, const Function& from,
                            const Function& to) const {
  expect(transform.allowed_by(equivalence), "the equivalence allows the transform");
  // The transforms property compares the two ways to apply at every width.
  expect((from.inputs() <= 6 ? plain::apply(transform, from) : transform.apply(from)) == to,
         "the transform replays");
}

void expect(bool holds, std::string_view claim) {
  if (!holds) throw std::logic_error(concat("expected that ", claim));
}

std::optional<std::string> failure_of(const Property& property, const Trial& trial, Tally& tally) {
  try {
    Subject subject(trial, tally);
    property.check(subject);
    return std::nullopt;
  } catch (const std::exception& error) {
    return error.what();
  }
}

}  // namespace boolmatch::fuzz
