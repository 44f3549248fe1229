#include "tables/canon/canonizer.hpp"

#include <algorithm>

#include "base/core/access.hpp"
#include "tables/canon/few_leaves.hpp"
#include "tables/canon/small_forms.hpp"
#include "tables/canon/term_search.hpp"

namespace boolmatch {
namespace {

/// Holds a whole search of 6 inputs, so that a single call need not allocate.
constexpr std::size_t stack_scratch_size = std::size_t{16} << 10;

// A cache serves both keys and forms, which only agree up to this width.
static_assert(FormCache::widest <= widest_in_lanes);

/// The way from a presorted table to a key that suits tied origins, if its spectrum is sparse.
std::optional<Relabelling> relabel_by_terms(const Problem& problem, Equivalence equivalence,
                                            const SearchContext& context) {
  const Cone whole{first_inputs(problem.inputs),
                   TruthTable(problem.inputs, std::span(problem.tables, problem.words()))};
  const std::optional<CubeMap> map =
      search_terms({problem.inputs, {whole}, {}}, equivalence, DenseOutputs::give_up, context);
  if (!map) return std::nullopt;
  return Relabelling{*map, problem.outputs[0].free_polarity && problem.value(0, map->origin)};
}

}  // namespace

Transform transform_of(const Relabelling& relabelling, unsigned inputs) {
  const Wire output{0, relabelling.negated};
  return TransformAccess::undoing(relabelling.map, inputs, std::span(&output, 1));
}

SearchContext Canonizer::context(const Deadline& deadline, Arena* memory) {
  return {kernels_, deadline, memory, nodes_ ? &*nodes_ : nullptr};
}

FormCache* Canonizer::cache_for(unsigned inputs, std::size_t tables) {
  if (use_ == Use::once) return nullptr;
  if (!memory_) memory_ = std::make_unique_for_overwrite<Memory>();
  // A hit costs no nodes, so under a budget it could change the outcome.
  const bool usable = inputs <= FormCache::widest && !nodes_;
  return usable && memory_->caches[inputs].pays(tables) ? &memory_->caches[inputs] : nullptr;
}

Relabelling Canonizer::search_table(const Problem& problem, std::span<Word> table, Result result,
                                    CachePlace place, const Deadline& deadline) {
  std::array<std::byte, stack_scratch_size> on_stack;
  const std::span<std::byte> scratch =
      memory_ ? std::span<std::byte>(memory_->scratch) : std::span<std::byte>(on_stack);
  Arena memory(scratch);
  const SearchContext context = this->context(deadline, &memory);
  Origins origins = choose_origins(problem, context);
  if (result == Result::key && problem.inputs > widest_in_lanes && origins.are_many()) {
    if (const std::optional<Relabelling> found = relabel_by_terms(problem, equivalence_, context)) {
      const std::span<Word> key = context.allocate<Word>(table.size());
      kernels_.pull_back(table.data(), problem.inputs, found->map, found->negated, key.data());
      std::ranges::copy(key, table.begin());
      return *found;
    }
    thin_out(origins, problem, context);
  }
  const Labelling labelling = search(problem, origins, context);
  const Relabelling found{labelling.map, labelling.outputs.front().negated};
  if (place.cache != nullptr) place.cache->store(table, place.hash, labelling.tables, found);
  std::ranges::copy(labelling.tables, table.begin());
  return found;
}

Relabelling Canonizer::finish(const PresortedTable& presorted, unsigned inputs,
                              std::span<Word> table, Result result, const Deadline& deadline) {
  const Problem problem{inputs, presorted.ties, std::span(&presorted.traits, 1), table.data()};
  Relabelling way{presorted.map, presorted.negated};
  const bool phases_known = presorted.ties.unphased == 0 && !presorted.traits.free_polarity;
  if (!phases_known || unlike_neighbours(problem, table.data(), kernels_) != 0) {
    Relabelling rest;
    FormCache* cache = cache_for(inputs, 1);
    const CachePlace place{cache, cache != nullptr ? FormCache::hash(table) : 0};
    if (cache == nullptr || !cache->find(table, place.hash, &rest)) {
      rest = search_table(problem, table, result, place, deadline);
    }
    way = way.then(rest, inputs);
  }
  table.front() &= used_bits(inputs);
  return way;
}

Relabelling Canonizer::relabel(const TruthTable& table, std::span<Word> form,
                               const Deadline& deadline) {
  deadline.check();
  return finish(presort(kernels_, table, equivalence_, form.data()), table.inputs(), form,
                Result::form, deadline);
}

CanonicalForm Canonizer::form(const Function& function, const Deadline& deadline) {
  if (function.outputs() > 1) return general_form(function, {}, deadline);
  const unsigned inputs = function.inputs();
  if (inputs <= widest_looked_up && use_ == Use::bulk) {
    deadline.check();
    return small_form(function[0].words().front(), inputs, equivalence_).unpacked(inputs);
  }
  TruthTable form(inputs);
  const Relabelling relabelling = relabel(function[0], writable_words(form), deadline);
  return {std::move(form), transform_of(relabelling, inputs)};
}

ExactKey Canonizer::key(const Cones& cones, const Deadline& deadline,
                        InputAutomorphisms* automorphisms) {
  return exact_key(cones, equivalence_, context(deadline, nullptr), automorphisms);
}

unsigned Canonizer::append_key(std::span<const TruthTable> tables, std::vector<Word>& words,
                               const Deadline& deadline, Transform* transform) {
  deadline.check();
  const unsigned inputs = tables.front().inputs();
  if (tables.size() == 1) {
    words.resize(words.size() + word_count(inputs));
    const std::span<Word> table = std::span(words).last(word_count(inputs));
    const Relabelling way = finish(presort(kernels_, tables.front(), equivalence_, table.data()),
                                   inputs, table, Result::key, deadline);
    if (transform != nullptr) *transform = transform_of(way, inputs);
    return inputs;
  }
  if (is_small(inputs, tables.size())) {
    CanonicalForm found = general_form(Function({tables.begin(), tables.end()}), {}, deadline);
    append_words(words, found.form);
    if (transform != nullptr) *transform = std::move(found.transform);
    return inputs;
  }
  ExactKey found = key(cones_of(tables, {}, deadline), deadline);
  words.insert(words.end(), found.words.begin(), found.words.end());
  if (transform != nullptr) *transform = std::move(found.transform);
  return FormKey::as_cones + inputs;
}

std::optional<Transform> Canonizer::wiring(const TruthTable& f, const TruthTable& g,
                                           const Deadline& deadline,
                                           std::array<TruthTable, 2>* keys) {
  deadline.check();
  const unsigned inputs = f.inputs();
  TruthTable f_form(inputs);
  TruthTable g_form(inputs);
  const PresortedTable f_sorted = presort(kernels_, f, equivalence_, writable_words(f_form).data());
  const PresortedTable g_sorted = presort(kernels_, g, equivalence_, writable_words(g_form).data());
  // It may stop early both ways. The cells are an invariant, so other cells prove a difference. And
  // each presorted table is a relabelling of its function, so equal ones prove a match, though
  // neither is a form yet.
  if (f_sorted.ties.starts != g_sorted.ties.starts && keys == nullptr) return std::nullopt;
  Relabelling of_f{f_sorted.map, f_sorted.negated};
  Relabelling of_g{g_sorted.map, g_sorted.negated};
  if (f_form != g_form) {
    of_f = finish(f_sorted, inputs, writable_words(f_form), Result::key, deadline);
    of_g = finish(g_sorted, inputs, writable_words(g_form), Result::key, deadline);
    if (f_form != g_form) {
      if (keys != nullptr) *keys = {std::move(f_form), std::move(g_form)};
      return std::nullopt;
    }
  }
  return transform_of(
      {of_g.map.then(of_f.map.inverse(inputs), inputs), of_f.negated != of_g.negated}, inputs);
}

CanonicalForm Canonizer::general_form(const Function& function, const LockedPins& locked,
                                      const Deadline& deadline, InputAutomorphisms* automorphisms) {
  deadline.check();
  const unsigned inputs = function.inputs();
  const PresortedFunction presorted = presort(kernels_, function, equivalence_, locked);
  const Problem problem{inputs, presorted.ties, presorted.traits, presorted.tables.data()};
  Arena memory;
  const SearchContext context = this->context(deadline, &memory);
  const Labelling labelling =
      search(problem, choose_origins(problem, context), context, automorphisms);

  std::vector<TruthTable> tables;
  std::vector<Wire> out(function.outputs());
  for (std::size_t q = 0; q < out.size(); ++q) {
    const std::span<Word> words = writable_words(tables.emplace_back(inputs));
    std::ranges::copy(labelling.tables.subspan(q * words.size(), words.size()), words.begin());
    words.front() &= used_bits(inputs);
    const Wire from = labelling.outputs[q];
    out[from.pin] = {static_cast<std::uint16_t>(q), from.negated != presorted.negated[from.pin]};
  }
  if (automorphisms != nullptr) automorphisms->carry_back(presorted.map, inputs);
  return {Function(std::move(tables)),
          TransformAccess::undoing(presorted.map.then(labelling.map, inputs), inputs, out)};
}

CanonicalForm canonical_form(const Function& function, Equivalence equivalence) {
  const TruthTable& first = function[0];
  if (function.outputs() == 1 && first.inputs() <= widest_looked_up) {
    return small_form(first.words().front(), first.inputs(), equivalence).unpacked(first.inputs());
  }
  return Canonizer(equivalence, Canonizer::Use::once).form(function, Deadline());
}

std::optional<CanonicalForm> canonical_form(const Function& function, Equivalence equivalence,
                                            const Limits& limits) {
  try {
    return Canonizer(equivalence, Canonizer::Use::once).form(function, Deadline(limits));
  } catch (const LimitReached&) {
    return std::nullopt;
  }
}

}  // namespace boolmatch
