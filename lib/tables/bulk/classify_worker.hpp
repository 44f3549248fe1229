// The parallel half of `classify_files`: parses a block, finds its forms and writes its lines.
// Class numbers depend on all earlier blocks, so the lines are left with a gap for them.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "boolmatch/listing.hpp"
#include "formats/tables/table_list.hpp"
#include "tables/bulk/form_finder.hpp"

namespace boolmatch::bulk {

struct LabelledFunction {
  /// Null if a limit kept it from being read. A design's tables can be too large to copy.
  std::shared_ptr<const Function> function;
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
  throw InputError(file, line,
                   message_of("a function with don't-cares has no class: set ",
                              OptionName{"dont_cares"}, " zero or one"));
}

class ClassifyWorker {
 public:
  ClassifyWorker(const ClassifierOptions& options, FormFinder& finder, const Listing& listing)
      : options_(options), finder_(finder), listing_(listing) {}

  void work(ClassifyJob& job);

 private:
  void add(std::span<const TruthTable> given, const std::string& label, std::size_t line,
           ClassifyJob& job);
  /// Puts the table at the end of the run, unless it must go alone.
  void add_entry(ClassifyJob& job);
  void finish_run(ClassifyJob& job);
  /// Notes the label of the batch's entry `at`, and writes its line if lines are wanted.
  void report(std::size_t at, std::span<const TruthTable> given, const Function* shrunk,
              const std::string& label, ClassifyJob& job) const;
  void write_line(std::size_t at, const std::string& label, ClassifyJob& job) const;

  const ClassifierOptions& options_;
  FormFinder& finder_;
  const Listing& listing_;
  formats::ListEntry entry_;
  /// Tables of one width whose forms are to be found together.
  struct Run {
    unsigned inputs = 0;
    std::vector<Word> words;
    /// It ends after the last table that has a label.
    std::vector<std::string> labels;
  };
  Run run_;
  /// Of the entry that is being reported.
  Transform transform_;
};

}  // namespace boolmatch::bulk
