#include "canon/canonizer.hpp"

#include <algorithm>
#include <memory_resource>

#include "core/access.hpp"

namespace boolmatch {
namespace {

/// Holds a whole search of 6 inputs, so that a single call need not allocate.
constexpr std::size_t stack_scratch_size = std::size_t{16} << 10;

bool only_twins_tie(const Problem& problem, const Kernels& kernels) {
  for (InputSet tied = ~problem.ties.starts & first_inputs(problem.inputs); tied != 0;
       tied &= tied - 1) {
    const unsigned i = lowest_input(tied);
    if (!kernels.keeps_swap(problem.tables, problem.dimension(), i - 1, i, false)) return false;
  }
  return true;
}

}  // namespace

Transform transform_of(const Relabelling& relabelling, unsigned inputs) {
  const Wire output{0, relabelling.negated};
  return TransformAccess::undoing(relabelling.map, inputs, std::span(&output, 1));
}

Relabelling Canonizer::search_table(const Problem& problem, std::span<Word> table,
                                    const Deadline& deadline) {
  std::array<std::byte, stack_scratch_size> on_stack;
  const std::span<std::byte> scratch =
      memory_ ? std::span<std::byte>(memory_->scratch) : std::span<std::byte>(on_stack);
  std::pmr::monotonic_buffer_resource memory(scratch.data(), scratch.size());
  const Labelling labelling = search(problem, {kernels_, deadline, &memory});
  const Relabelling found{labelling.map, labelling.outputs.front().negated};
  if (memory_ && problem.inputs <= FormCache::widest) {
    memory_->caches[problem.inputs].store(table, labelling.tables, found);
  }
  std::ranges::copy(labelling.tables, table.begin());
  return found;
}

Relabelling Canonizer::finish(const PresortedTable& presorted, unsigned inputs,
                              std::span<Word> table, const Deadline& deadline) {
  const Problem problem{inputs, presorted.ties, std::span(&presorted.traits, 1), table.data()};
  Relabelling result{presorted.map, presorted.negated};
  const bool phases_known = presorted.ties.unphased == 0 && !presorted.traits.free_polarity;
  if (!phases_known || !only_twins_tie(problem, kernels_)) {
    if (use_ == Use::bulk && !memory_) memory_ = std::make_unique_for_overwrite<Memory>();
    Relabelling rest;
    if (!memory_ || inputs > FormCache::widest || !memory_->caches[inputs].find(table, rest)) {
      rest = search_table(problem, table, deadline);
    }
    result = {result.map.then(rest.map, inputs), result.negated != rest.negated};
  }
  table.front() &= used_bits(inputs);
  return result;
}

Relabelling Canonizer::relabel(const TruthTable& table, std::span<Word> form,
                               const Deadline& deadline) {
  deadline.check();
  return finish(presort(kernels_, table, equivalence_, form.data()), table.inputs(), form,
                deadline);
}

CanonicalForm Canonizer::form(const Function& function, const Deadline& deadline) {
  if (function.outputs() > 1) return general_form(function, {}, deadline);
  TruthTable form(function.inputs());
  const Relabelling relabelling = relabel(function[0], writable_words(form), deadline);
  return {std::move(form), transform_of(relabelling, function.inputs())};
}

std::optional<Transform> Canonizer::wiring(const TruthTable& f, const TruthTable& g,
                                           const Deadline& deadline) {
  deadline.check();
  const unsigned inputs = f.inputs();
  TruthTable f_form(inputs);
  TruthTable g_form(inputs);
  const PresortedTable f_sorted = presort(kernels_, f, equivalence_, writable_words(f_form).data());
  const PresortedTable g_sorted = presort(kernels_, g, equivalence_, writable_words(g_form).data());
  if (f_sorted.ties.starts != g_sorted.ties.starts) return std::nullopt;
  Relabelling of_f{f_sorted.map, f_sorted.negated};
  Relabelling of_g{g_sorted.map, g_sorted.negated};
  if (f_form != g_form) {
    of_f = finish(f_sorted, inputs, writable_words(f_form), deadline);
    of_g = finish(g_sorted, inputs, writable_words(g_form), deadline);
    if (f_form != g_form) return std::nullopt;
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
  std::pmr::monotonic_buffer_resource memory;
  const Labelling labelling = search(problem, {kernels_, deadline, &memory}, automorphisms);

  std::vector<TruthTable> tables;
  std::vector<Wire> out(function.outputs());
  for (std::size_t q = 0; q < out.size(); ++q) {
    const std::span<Word> words = writable_words(tables.emplace_back(inputs));
    std::ranges::copy(labelling.tables.subspan(q * words.size(), words.size()), words.begin());
    words.front() &= used_bits(inputs);
    const Wire from = labelling.outputs[q];
    out[from.pin] = {static_cast<std::uint16_t>(q), from.negated != presorted.negated[from.pin]};
  }
  if (automorphisms != nullptr) {
    const CubeMap back = presorted.map.inverse(inputs);
    for (CubeMap& generator : automorphisms->generators) {
      generator = presorted.map.then(generator, inputs).then(back, inputs);
    }
  }
  return {Function(std::move(tables)),
          TransformAccess::undoing(presorted.map.then(labelling.map, inputs), inputs, out)};
}

CanonicalForm canonical_form(const Function& function, Equivalence equivalence) {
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
