// The C calls that match and canonise single tables.
#include <algorithm>

#include "boolmatch/conventions.hpp"
#include "boolmatch/match.hpp"
#include "context.hpp"

using namespace boolmatch;
using c::require;

namespace {

template <class Canonize>
boolmatch_status find_form(const char* call, boolmatch_context* context, unsigned inputs,
                           const std::uint64_t* table, std::uint64_t* form,
                           boolmatch_transform* transform, const Canonize& canonize) {
  return c::fenced(context, [&] {
    require(form != nullptr, call, "room for the form");
    const CanonicalForm found = canonize(c::table_of(call, inputs, table));
    std::ranges::copy(found.form[0].words(), form);
    c::store(found.transform, transform);
    return BOOLMATCH_OK;
  });
}

Transform transform_from(const boolmatch_transform* given) {
  require(given != nullptr && given->inputs <= max_inputs, "a transform", "at most 24 inputs");
  std::array<Wire, max_inputs> in;
  for (unsigned i = 0; i < given->inputs; ++i)
    in[i] = {given->in[i], (given->in_neg >> i & 1) != 0};
  const Wire out{0, given->out_neg != 0};
  return {std::span(in).first(given->inputs), std::span(&out, 1)};
}

}  // namespace

boolmatch_status boolmatch_match(boolmatch_context* context, unsigned inputs, const uint64_t* f,
                                 const uint64_t* g, boolmatch_transform* transform) {
  return c::fenced(context, [&] {
    const MatchResult result =
        match(c::table_of("boolmatch_match", inputs, f), c::table_of("boolmatch_match", inputs, g),
              {.equivalence = context->equivalence(),
               .pipeline = Pipeline::fast,
               .limits = context->limits()});
    if (result.verdict == Verdict::undecided) c::throw_undecided();
    if (result.verdict == Verdict::different) return BOOLMATCH_DIFFERENT;
    c::store(*result.transform, transform);
    return BOOLMATCH_OK;
  });
}

boolmatch_status boolmatch_canonical_form(boolmatch_context* context, unsigned inputs,
                                          const uint64_t* table, uint64_t* form,
                                          boolmatch_transform* transform) {
  return find_form(__func__, context, inputs, table, form, transform,
                   [&](TruthTable given) { return context->classifier.form_of(std::move(given)); });
}

boolmatch_status boolmatch_smallest_form(boolmatch_context* context, unsigned inputs,
                                         const uint64_t* table, uint64_t* form,
                                         boolmatch_transform* transform) {
  return find_form(__func__, context, inputs, table, form, transform, [&](const TruthTable& given) {
    return smallest_form(given, context->equivalence());
  });
}

boolmatch_status boolmatch_circt_form(boolmatch_context* context, unsigned inputs,
                                      const uint64_t* table, uint64_t* form,
                                      boolmatch_transform* transform) {
  return find_form(__func__, context, inputs, table, form, transform, [&](const TruthTable& given) {
    return circt_form(given, context->equivalence());
  });
}

boolmatch_status boolmatch_to_kitty(const boolmatch_transform* transform, uint32_t* phase,
                                    uint8_t* perm) {
  return c::fenced([&] {
    const KittyConfig config = to_kitty(transform_from(transform));
    if (phase == nullptr || (perm == nullptr && !config.perm.empty())) {
      return BOOLMATCH_BAD_ARGUMENT;
    }
    *phase = config.phase;
    std::ranges::copy(config.perm, perm);
    return BOOLMATCH_OK;
  });
}

boolmatch_status boolmatch_to_circt(const boolmatch_transform* transform,
                                    unsigned* input_permutation, unsigned* input_negation,
                                    unsigned* output_negation) {
  return c::fenced([&] {
    const CirctConfig config = to_circt(transform_from(transform));
    if (input_negation == nullptr || output_negation == nullptr ||
        (input_permutation == nullptr && !config.input_permutation.empty())) {
      return BOOLMATCH_BAD_ARGUMENT;
    }
    std::ranges::copy(config.input_permutation, input_permutation);
    *input_negation = config.input_negation;
    *output_negation = config.output_negation;
    return BOOLMATCH_OK;
  });
}
