// The classifier's calls on arrays: runs of rows go through the job runner.
#include <algorithm>

#include "base/core/contract.hpp"
#include "base/core/text.hpp"
#include "tables/bulk/classifier_state.hpp"
#include "tables/bulk/ordered_jobs.hpp"

namespace boolmatch {
namespace bulk {
namespace {

class RowsTask {
 public:
  struct Job {
    std::size_t begin = 0;
    std::size_t end = 0;
    FormBatch batch;
  };
  using Work = std::function<void(FormFinder&, Job&)>;
  struct Worker {
    const Work& find_forms;
    FormFinder& finder;
    void work(Job& job) { find_forms(finder, job); }
  };

  /// `classes` may be empty. Unless `adding`, it only tells which rows have a form.
  static void run(Classifier::State& state, std::size_t rows, unsigned inputs, const Work& work,
                  bool adding, std::span<std::int32_t> classes) {
    constexpr std::size_t words_a_job = 4096;
    const std::size_t step = std::max<std::size_t>(1, words_a_job / word_count(inputs));
    RowsTask task(state, rows, step, work, adding, classes);
    OrderedJobs(task, std::clamp<std::size_t>(rows / step, 1, state.options.threads)).run();
    if (!classes.empty()) std::ranges::fill(classes.subspan(task.next_), no_class);
  }

  bool read(Job& job) {
    if (next_ == rows_ || state_.options.limits.cancel.stop_requested()) return false;
    job.batch.clear();
    job.begin = next_;
    job.end = next_ = std::min(rows_, next_ + step_);
    return true;
  }

  Worker make_worker(unsigned thread) { return {work_, state_.finder(thread)}; }

  void finish(const Job& job) {
    const auto& entries = job.batch.entries;
    if (classes_.empty()) unwanted_.resize(entries.size());
    const std::span classes =
        classes_.empty() ? std::span(unwanted_) : classes_.subspan(job.begin, entries.size());
    if (adding_) return state_.number(job.batch, classes);
    std::ranges::transform(entries, classes.begin(),
                           [](const auto& entry) { return entry.size == 0 ? no_class : 0; });
  }

 private:
  RowsTask(Classifier::State& state, std::size_t rows, std::size_t step, const Work& work,
           bool adding, std::span<std::int32_t> classes)
      : state_(state), rows_(rows), step_(step), work_(work), adding_(adding), classes_(classes) {}

  Classifier::State& state_;
  std::size_t rows_;
  std::size_t step_;
  const Work& work_;
  bool adding_;
  std::span<std::int32_t> classes_;
  std::vector<std::int32_t> unwanted_;
  std::size_t next_ = 0;
};

void run_array(Classifier::State& state, const TableArray& tables, const BatchResults& results,
               bool adding) {
  constexpr const char* call = "a batch call";
  require(tables.inputs <= max_inputs && tables.words.size() % word_count(tables.inputs) == 0, call,
          "whole tables of at most 24 inputs");
  const std::size_t words = word_count(tables.inputs);
  const std::size_t wires = tables.inputs + 1;
  const auto fits = [&](auto rows, std::size_t width) {
    return rows.empty() || rows.size() == tables.size() * width;
  };
  require(fits(results.classes, 1) && fits(results.forms, words) && fits(results.wires, wires),
          call, "a row of each result for each table");
  require(!state.options.shrink || (results.forms.empty() && results.wires.empty()), call,
          "tables of one width for forms and wires, and so no shrinking");

  const auto work = [&](FormFinder& finder, RowsTask::Job& job) {
    if (state.options.shrink) {
      for (std::size_t row = job.begin; row < job.end; ++row) {
        finder.add(Function(tables[row]).shrunk().tables(), job.batch);
      }
      return;
    }
    finder.add_rows(
        tables, job.begin, job.end, job.batch,
        results.wires.empty() ? results.wires : results.wires.subspan(job.begin * wires));
    for (std::size_t row = job.begin; row < job.end && !results.forms.empty(); ++row) {
      std::ranges::copy(job.batch.form(job.batch.entries[row - job.begin]).words,
                        &results.forms[row * words]);
    }
  };
  RowsTask::run(state, tables.size(), tables.inputs, work, adding, results.classes);
}

}  // namespace
}  // namespace bulk

TruthTable TableArray::operator[](std::size_t row) const {
  require(inputs <= max_inputs && row < size(), "TableArray", "a row, and at most 24 inputs");
  const std::size_t count = word_count(inputs);
  if (inputs >= word_inputs) return {inputs, words.subspan(row * count, count)};
  const Word word = words[row] & used_bits(inputs);
  if (words[row] != word && words[row] != replicated(word, inputs)) {
    throw std::invalid_argument(concat("row ", row, " holds more than a table of ",
                                       counted(inputs, "input"),
                                       ": the rest of its word must be zeros or copies"));
  }
  return {inputs, word};
}

std::vector<std::int32_t> Classifier::add_all(std::span<const Function> functions) {
  unsigned widest = word_inputs + 2;
  for (const Function& function : functions) widest = std::max(widest, function.inputs());
  const auto work = [&](bulk::FormFinder& finder, bulk::RowsTask::Job& job) {
    for (const Function& function : functions.subspan(job.begin, job.end - job.begin)) {
      if (options().shrink) {
        finder.add(function.shrunk().tables(), job.batch);
      } else {
        finder.add(function.tables(), job.batch);
      }
    }
  };
  std::vector<std::int32_t> numbers(functions.size());
  bulk::RowsTask::run(*state_, functions.size(), widest, work, true, numbers);
  return numbers;
}

void Classifier::add_all(const TableArray& tables, const BatchResults& results) {
  bulk::run_array(*state_, tables, results, true);
}

void Classifier::forms_of(const TableArray& tables, const BatchResults& results) {
  bulk::run_array(*state_, tables, results, false);
}

}  // namespace boolmatch
