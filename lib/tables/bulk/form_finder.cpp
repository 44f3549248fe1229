#include "tables/bulk/form_finder.hpp"

#include <algorithm>

#include "base/core/contract.hpp"

namespace boolmatch::bulk {

unsigned FormFinder::append_form(std::span<const TruthTable> tables, std::vector<Word>& words,
                                 Transform* transform) {
  const Deadline deadline(options_.limits);
  if (options_.form == FormKind::any) {
    return canonizer_.append_key(tables, words, deadline, transform);
  }
  const TruthTable& first = tables.front();
  if (tables.size() == 1 && options_.form != FormKind::smallest) {
    words.resize(words.size() + first.words().size());
    const Relabelling relabelling =
        canonizer_.relabel(first, std::span(words).last(first.words().size()), deadline);
    if (transform != nullptr) *transform = transform_of(relabelling, first.inputs());
    return first.inputs();
  }
  deadline.check();
  CanonicalForm found = tables.size() == 1
                            ? smallest_form(first, options_.equivalence)
                            : canonizer_.form(Function({tables.begin(), tables.end()}), deadline);
  append_words(words, found.form);
  if (transform != nullptr) *transform = std::move(found.transform);
  return first.inputs();
}

bool FormFinder::add(std::span<const TruthTable> tables, FormBatch& batch, Transform* transform) {
  unsigned inputs = tables.front().inputs();
  require(takes(inputs, tables.size()), "smallest_form", "one output of at most 6 inputs");
  const std::size_t begin = batch.words.size();
  try {
    inputs = append_form(tables, batch.words, transform);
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

std::span<const Relabelling> FormFinder::add_run(unsigned inputs, std::span<const Word> tables,
                                                 FormBatch& batch, bool with_ways) {
  const std::size_t words = word_count(inputs);
  const std::size_t count = tables.size() / words;
  std::size_t begin = batch.words.size();
  batch.words.insert(batch.words.end(), tables.begin(), tables.end());
  ways_.resize(with_ways ? count : 0);
  canonizer_.relabel_batch(inputs, std::span(batch.words).subspan(begin), ways_);
  batch.entries.resize(batch.entries.size() + count);
  for (FormBatch::Entry& entry : std::span(batch.entries).last(count)) {
    const FormKey form{inputs, std::span(batch.words).subspan(begin, words)};
    entry = {form.hash(), begin, static_cast<std::uint32_t>(words), inputs};
    begin += words;
  }
  return ways_;
}

void FormFinder::add_rows(const TableArray& tables, std::size_t begin, std::size_t end,
                          FormBatch& batch, std::span<std::uint8_t> wires) {
  const unsigned inputs = tables.inputs;
  if (takes_runs(inputs)) {
    const std::size_t words = word_count(inputs);
    std::span<const Word> run = tables.words.subspan(begin * words, (end - begin) * words);
    if (inputs < word_inputs) {
      // Only `operator[]` knows what may fill the rest of a word.
      rows_.clear();
      for (std::size_t row = begin; row < end; ++row) rows_.push_back(tables[row].words().front());
      run = rows_;
    }
    auto wire = wires.begin();
    for (const Relabelling& way : add_run(inputs, run, batch, !wires.empty())) {
      for (const unsigned pin : std::span(way.map.source).first(inputs)) {
        *wire++ = 2 * pin + (contains(way.map.origin, pin) ? 1 : 0);
      }
      *wire++ = way.negated ? 1 : 0;
    }
    return;
  }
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
