#include "boolmatch/conventions.hpp"

#include <array>
#include <stdexcept>

#include "base/core/contract.hpp"
#include "tables/canon/canonizer.hpp"

namespace boolmatch {
namespace {

Transform negation(unsigned inputs, unsigned mask, bool output) {
  std::array<Wire, max_inputs> in;
  for (unsigned i = 0; i < inputs; ++i) in[i] = {static_cast<std::uint16_t>(i), contains(mask, i)};
  const Wire out{0, output};
  return {std::span(in).first(inputs), std::span(&out, 1)};
}

}  // namespace

KittyConfig to_kitty(const Transform& transform) {
  require(transform.out().size() == 1, "to_kitty", "one output");
  KittyConfig config{.phase = std::uint32_t{transform.out()[0].negated} << transform.in().size()};
  for (const Wire wire : transform.in()) {
    config.perm.push_back(static_cast<std::uint8_t>(wire.pin));
    config.phase |= std::uint32_t{wire.negated} << wire.pin;
  }
  return config;
}

CirctConfig to_circt(const Transform& transform) {
  require(transform.out().size() == 1, "to_circt", "one output");
  CirctConfig config{.output_negation = transform.out()[0].negated};
  for (const Wire wire : transform.in()) {
    config.input_negation |= unsigned{wire.negated} << config.input_permutation.size();
    config.input_permutation.push_back(wire.pin);
  }
  return config;
}

CanonicalForm circt_form(const TruthTable& table, Equivalence equivalence) {
  require(table.inputs() <= word_inputs, "circt_form", "at most 6 inputs");
  const TruthTable form = smallest_form(table, equivalence).form[0];
  Canonizer permuter(Equivalence::p, Canonizer::Use::once);
  for (unsigned mask = 0; mask < table.size(); ++mask) {
    for (const bool output : {false, true}) {
      const Transform negate = negation(table.inputs(), mask, output);
      if (!negate.allowed_by(equivalence)) continue;
      const TruthTable negated = negate.apply(form);
      if (negated.count_ones() != table.count_ones()) continue;
      if (const auto permute = permuter.wiring(negated, table, Deadline())) {
        return {form, negate.then(*permute)};
      }
    }
  }
  throw std::logic_error("circt_form: the smallest form is outside the table's class");
}

}  // namespace boolmatch
