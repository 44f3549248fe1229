#include "bulk/form_finder.hpp"

#include <algorithm>

#include "core/contract.hpp"

namespace boolmatch::bulk {

void FormFinder::append_form(std::span<const TruthTable> tables, std::vector<Word>& words,
                             Transform* transform) {
  const Deadline deadline(options_.limits);
  const TruthTable& first = tables.front();
  if (tables.size() == 1 && options_.form != FormKind::smallest) {
    words.resize(words.size() + first.words().size());
    const Relabelling relabelling =
        canonizer_.relabel(first, std::span(words).last(first.words().size()), deadline);
    if (transform != nullptr) *transform = transform_of(relabelling, first.inputs());
    return;
  }
  deadline.check();
  CanonicalForm found = tables.size() == 1
                            ? smallest_form(first, options_.equivalence)
                            : canonizer_.form(Function({tables.begin(), tables.end()}), deadline);
  append_words(words, found.form);
  if (transform != nullptr) *transform = std::move(found.transform);
}

bool FormFinder::add(std::span<const TruthTable> tables, FormBatch& batch, Transform* transform) {
  const unsigned inputs = tables.front().inputs();
  require(takes(inputs, tables.size()), "smallest_form", "one output of at most 6 inputs");
  const std::size_t begin = batch.words.size();
  try {
    append_form(tables, batch.words, transform);
  } catch (const LimitReached&) {
    batch.words.resize(begin);
    batch.add_undecided();
    return false;
  }
  const FormKey form{inputs, std::span(batch.words).subspan(begin)};
  batch.entries.push_back(
      {form.hash(), begin, static_cast<std::uint32_t>(form.words.size()), inputs});
  return true;
}

void FormFinder::add_rows(const TableArray& tables, std::size_t begin, std::size_t end,
                          FormBatch& batch, std::span<std::uint8_t> wires) {
  Transform transform;
  for (std::size_t row = begin; row < end; ++row) {
    const TruthTable table = tables[row];
    if (!add({&table, 1}, batch, wires.empty() ? nullptr : &transform) || wires.empty()) continue;
    const auto place = wires.subspan((row - begin) * (tables.inputs + 1));
    std::ranges::transform(transform.in(), place.begin(),
                           [](Wire wire) { return 2 * wire.pin + (wire.negated ? 1 : 0); });
    place[tables.inputs] = transform.out()[0].negated ? 1 : 0;
  }
}

}  // namespace boolmatch::bulk
