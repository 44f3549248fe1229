// The serial half of `classify_files`: reads the files, and numbers the classes in their order.
#include <unistd.h>

#include <algorithm>

#include "base/core/text.hpp"
#include "tables/bulk/classifier_state.hpp"
#include "tables/bulk/classify_worker.hpp"
#include "tables/bulk/ordered_jobs.hpp"
#include "tables/bulk/part_reader.hpp"

namespace boolmatch {
namespace bulk {
namespace {

/// The output over the inputs that it depends on. Null if its cone is too wide for a table.
std::shared_ptr<const Function> function_of_output(const Circuit& circuit, Signal output) {
  const std::vector<bool> cone = circuit.cone({&output, 1});
  std::vector<Node> leaves;
  for (const Signal source : circuit.sources()) {
    if (cone[source.node()]) leaves.push_back(source.node());
  }
  if (leaves.size() > max_inputs) return nullptr;
  return std::make_shared<Function>(Function(circuit.tables({&output, 1}, leaves)).shrunk());
}

class ClassifyTask {
 public:
  using Job = ClassifyJob;

  ClassifyTask(Classifier::State& state, const std::vector<FilePart>& files,
               const InputOptions& input, const Listing& listing)
      : state_(state), files_(files), input_(input), listing_(listing) {
    // A mistyped name should not cost a long run. Opening gives the error its usual words.
    for (const FilePart& file : files) {
      if (file.path != "-" && ::access(file.path.c_str(), R_OK) != 0) io::Source::open(file.path);
    }
  }

  bool read(Job& job) {
    job.functions.clear();
    job.block.warnings.clear();
    if (state_.options.limits.cancel.stop_requested()) return false;
    if (wide_) return read_next_output(job);
    while (!reader_ || reader_->is_design() || !reader_->next(job.block)) {
      if (next_file_ == files_.size()) return false;
      reader_.emplace(files_[next_file_++], input_);
      if (reader_->is_design()) return read_design(job);
      if (input_.design.output) {
        throw InputError(reader_->name(), 0,
                         message_of("a list of tables has no ", OptionName{"output"}, " to pick"));
      }
    }
    return true;
  }

  ClassifyWorker make_worker(unsigned thread) const {
    return {state_.options, state_.finder(thread), listing_};
  }

  void finish(const Job& job) {
    if (listing_.on_warning) std::ranges::for_each(job.block.warnings, listing_.on_warning);
    classes_.resize(job.batch.entries.size());
    auto unlabelled = static_cast<std::int32_t>(state_.table.size());
    state_.number(job.batch, classes_);
    std::size_t next = 0;
    std::size_t begin = 0;
    // Only its first member labels a class.
    for (const auto& [entry, end] : job.labels) {
      for (; next < entry; ++next) unlabelled = std::max(unlabelled, classes_[next] + 1);
      if (classes_[entry] >= unlabelled) {
        state_.set_label(classes_[entry],
                         std::string_view(job.label_text).substr(begin, end - begin));
      }
      begin = end;
    }
    if (listing_.on_text) write_lines(job);
    if (listing_.on_classes) listing_.on_classes(classes_);
    tally.total += classes_.size();
    tally.undecided += std::ranges::count(classes_, no_class);
    if (listing_.on_progress) listing_.on_progress(tally.total);
  }

  Tally tally;

 private:
  bool read_design(Job& job) {
    const std::string& file = job.block.file = reader_->name();
    try {
      const auto owner = std::make_shared<const Operand>(reader_->design());
      const Operand& operand = *owner;
      job.block.warnings = operand.warnings();
      if (listing_.each_output && !operand.fits_tables()) {
        wide_ = {operand, operand.circuit().sinks(), operand.circuit().sink_names()};
        if (!wide_->outputs.empty()) return read_next_output(job);
      }
      const Design& design = operand.design();
      if (design.care) refuse_dont_cares(file, 0);
      if (!listing_.each_output) job.functions.push_back({{owner, &design.function}, file});
      for (unsigned j = 0; listing_.each_output && j < design.function.outputs(); ++j) {
        job.functions.push_back({std::make_shared<Function>(design.function[j]),
                                 concat(file, ':', design.output_names[j])});
      }
    } catch (const LimitError&) {
      job.functions = {{nullptr, file}};
    }
    return true;
  }

  /// One a job, since each may be a large table.
  bool read_next_output(Job& job) {
    const std::string& name = wide_->names[wide_->next];
    job.block.file = reader_->name();
    job.functions.push_back(
        {function_of_output(wide_->operand.circuit(), wide_->outputs[wide_->next]),
         concat(job.block.file, ':', name)});
    if (!job.functions.back().function) {
      job.block.warnings.push_back(concat(job.block.file, ": the cone of output ", quoted(name),
                                          " has more than the limit of 24 inputs"));
    }
    if (++wide_->next == wide_->outputs.size()) wide_.reset();
    return true;
  }

  void write_lines(const Job& job) {
    const bool json = listing_.style == Style::json;
    lines_.clear();
    std::size_t begin = 0;
    for (std::size_t at = 0; at < classes_.size(); ++at) {
      if (classes_[at] == no_class) continue;
      const auto index = static_cast<std::size_t>(classes_[at]);
      append(lines_, std::string_view(job.text).substr(begin, job.gaps[at] - begin), index);
      begin = job.gaps[at];
      if (!listing_.mark_new) continue;
      lines_ += index >= first_new_ ? (json ? ",\"new\":true" : "\tnew")
                                    : (json ? ",\"new\":false" : "\tknown");
    }
    listing_.on_text(lines_.append(job.text, begin));
  }

  Classifier::State& state_;
  const std::vector<FilePart>& files_;
  const InputOptions& input_;
  const Listing& listing_;
  const std::size_t first_new_ = state_.table.size();

  std::size_t next_file_ = 0;
  std::optional<PartReader> reader_;
  /// A design that is too wide for tables, whose outputs are being taken one by one.
  struct WideDesign {
    Operand operand;
    std::vector<Signal> outputs;
    std::vector<std::string> names;
    std::size_t next = 0;
  };
  std::optional<WideDesign> wide_;

  std::vector<std::int32_t> classes_;
  std::string lines_;
};

}  // namespace
}  // namespace bulk

Tally classify_files(Classifier& classifier, const std::vector<FilePart>& files,
                     const InputOptions& input, const Listing& listing) {
  bulk::ClassifyTask task(classifier.state(), files, input, listing);
  bulk::OrderedJobs(task, classifier.options().threads, listing.on_error).run();
  return task.tally;
}

}  // namespace boolmatch
