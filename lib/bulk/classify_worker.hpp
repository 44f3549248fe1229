// The parallel half of `classify_files`: parses a block, finds its forms and writes its lines.
// Class numbers depend on all earlier blocks, so the lines are left with a gap for them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "boolmatch/listing.hpp"
#include "bulk/form_finder.hpp"
#include "formats/table_list.hpp"

namespace boolmatch::bulk {

struct LabelledFunction {
  /// Empty if a limit kept it from being read.
  std::optional<Function> function;
  std::string label;
};

struct ClassifyJob {
  /// A block of a list, unless there are `functions` from a design. `block.file` and
  /// `block.warnings` serve both.
  formats::ListBlock block;
  std::vector<LabelledFunction> functions;

  FormBatch batch;
  /// If lines are wanted: for each entry of the batch, where its class number goes in `text`.
  std::string text;
  std::vector<std::size_t> gaps;
  /// The entries that have a label, and where each ends in `label_text`.
  std::vector<std::pair<std::size_t, std::size_t>> labels;
  std::string label_text;
};

[[noreturn]] inline void refuse_dont_cares(const std::string& file, std::size_t line) {
  throw InputError(
      file, line,
      "a function with don't-cares has no class: set option \"dont_cares\" zero or one");
}

class ClassifyWorker {
 public:
  ClassifyWorker(const ClassifierOptions& options, FormFinder& finder, const Listing& listing)
      : options_(options), finder_(finder), listing_(listing) {}

  void work(ClassifyJob& job);

 private:
  void add(std::span<const TruthTable> given, const std::string& label, std::size_t line,
           ClassifyJob& job);
  void write_line(const std::string& label, ClassifyJob& job) const;

  const ClassifierOptions& options_;
  FormFinder& finder_;
  const Listing& listing_;
  formats::ListEntry entry_;
  /// Of the last entry.
  Transform transform_;
};

}  // namespace boolmatch::bulk
