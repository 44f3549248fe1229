// The parallel half of the classifier: finds forms and gathers them for numbering.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "boolmatch/classifier.hpp"
#include "tables/canon/canonizer.hpp"
#include "tables/canon/class_table.hpp"

namespace boolmatch::bulk {

inline constexpr std::int32_t no_class = -1;

/// The forms of some functions, in their order.
struct FormBatch {
  struct Entry {
    std::uint64_t hash;
    /// Where its form lies in `words`. It has none if a limit was reached.
    std::size_t begin;
    std::uint32_t size;
    unsigned inputs;
  };

  std::vector<Entry> entries;
  std::vector<Word> words;

  FormKey form(const Entry& entry) const {
    return {entry.inputs, std::span(words).subspan(entry.begin, entry.size)};
  }
  void add_undecided() { entries.push_back({}); }
  void clear() {
    entries.clear();
    words.clear();
  }
};

/// For one thread. It shrinks nothing.
class FormFinder {
 public:
  /// `options` must outlive the finder.
  explicit FormFinder(const ClassifierOptions& options)
      : options_(options), canonizer_(options.equivalence, Canonizer::Use::bulk) {}

  bool takes(unsigned inputs, unsigned outputs) const {
    return options_.form != FormKind::smallest || (inputs <= word_inputs && outputs == 1);
  }

  /// Appends an entry, and returns whether it has a form. Sets `transform` unless that is null.
  bool add(std::span<const TruthTable> tables, FormBatch& batch, Transform* transform = nullptr);
  /// The same for rows `begin` to `end`. `wires` is empty or starts at row `begin`.
  void add_rows(const TableArray& tables, std::size_t begin, std::size_t end, FormBatch& batch,
                std::span<std::uint8_t> wires);

  /// Whether `add_run` takes tables of this width. A time limit is for each table on its own.
  bool takes_runs(unsigned inputs) const {
    return inputs <= widest_in_lanes && options_.form != FormKind::smallest &&
           !options_.limits.time && !options_.limits.cancel.stop_requested();
  }
  /// Appends an entry for each of these tables of one width, and is quicker than `add`. If asked,
  /// returns the way to each form, until the next call.
  std::span<const Relabelling> add_run(unsigned inputs, std::span<const Word> tables,
                                       FormBatch& batch, bool with_ways);

 private:
  /// Returns the `inputs` of its `FormKey`.
  unsigned append_form(std::span<const TruthTable> tables, std::vector<Word>& words,
                       Transform* transform);

  const ClassifierOptions& options_;
  Canonizer canonizer_;
  std::vector<Relabelling> ways_;
  std::vector<Word> rows_;
};

}  // namespace boolmatch::bulk
