// The serial half of the classifier: numbers forms in order, and counts their members.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "tables/bulk/form_finder.hpp"

namespace boolmatch {

struct [[gnu::visibility("hidden")]] Classifier::State {
  explicit State(ClassifierOptions given);

  /// A thread's own finder, which keeps its cache from one call to the next.
  bulk::FormFinder& finder(unsigned thread = 0);

  std::size_t add(const FormKey& form, std::uint64_t hash, std::uint64_t count) {
    const std::size_t index = table.add(form, hash);
    if (index == members.size()) members.push_back(0);
    members[index] += count;
    return index;
  }
  /// Adds each entry, and sets `classes`, which has their number.
  void number(const bulk::FormBatch& batch, std::span<std::int32_t> classes);
  void set_label(std::size_t index, std::string_view label);

  /// Takes up the next class number with a key that no function has.
  void skip_number();
  bool is_skipped(std::size_t index) const { return table.form(index).inputs == max_inputs + 1; }

  ClassifierOptions options;
  ClassTable table;
  std::vector<std::uint64_t> members;
  /// It ends after the last class that has a label.
  std::vector<std::string> labels;
  std::vector<std::unique_ptr<bulk::FormFinder>> finders;
  /// For the calls on one function.
  bulk::FormBatch scratch;
};

}  // namespace boolmatch
