// boolmatch classify FILE...
#include <unistd.h>

#include <limits>
#include <utility>

#include "classify_worker.hpp"
#include "formats/detect.hpp"
#include "options.hpp"
#include "ordered_jobs.hpp"
#include "records.hpp"

namespace boolmatch::cli {
namespace {

using Report = ClassifySettings::Report;

ClassifySettings settings_of(const Arguments& arguments) {
  arguments.expect_at_most_one({"count", "summary"});
  pipeline_of(arguments);  // No filter can save a form's work, but a wrong value is still an error.
  return {.report = arguments.has("count")     ? Report::count
                    : arguments.has("summary") ? Report::summary
                                               : Report::members,
          .json = arguments.has("json"),
          .shrink = arguments.has("shrink"),
          .smallest = arguments.has("smallest"),
          .equivalence = equivalence_of(arguments),
          .limits = limits_of(arguments)};
}

class ClassifyTask {
 public:
  using Job = ClassifyJob;

  explicit ClassifyTask(const Arguments& arguments)
      : settings_(settings_of(arguments)),
        spelling_(spelling_of(arguments)),
        read_options_(read_options_of(arguments)),
        paths_(arguments.operands()),
        progress_("function", settings_.report == Report::members) {
    // A mistyped name should not cost a long run. Opening gives the error its usual words.
    for (const std::string& path : paths_) {
      if (path != "-" && ::access(path.c_str(), R_OK) != 0) Source::open(path);
    }
  }

  bool read(Job& job) {
    job.design.reset();
    while (!list_ || !list_->next(job.block)) {
      list_.reset();
      if (next_path_ == paths_.size()) return false;
      Source bytes = Source::open(paths_[next_path_++]);
      if (const std::optional<DesignFormat> format = detect_design_format(bytes)) {
        job.block.file = bytes.name();
        job.design = read_design(std::move(bytes), *format, read_options_);
        return true;
      }
      if (read_options_.output)
        throw InputError(bytes.name(), 0, "a list of tables has no --output to pick");
      list_.emplace(std::move(bytes), spelling_, 1);
    }
    return true;
  }

  ClassifyWorker make_worker() const { return ClassifyWorker(settings_); }

  void finish(const Job& job) {
    if (job.design) {
      for (const std::string& warning : job.design->warnings) warn("warning: " + warning);
    }
    constexpr std::size_t prefetch_distance = 8;
    std::size_t words_begin = 0;
    std::size_t text_begin = 0;
    lines_.clear();
    for (std::size_t m = 0; m < job.members.size(); ++m) {
      if (m + prefetch_distance < job.members.size()) {
        classes_.prefetch(job.members[m + prefetch_distance].hash);
      }
      const Job::Member& member = job.members[m];
      const std::span<const Word> words(&job.words[words_begin], member.words_end - words_begin);
      const std::size_t index = classes_.add({member.inputs, words}, member.hash);
      const std::string_view before_gap(job.text.data() + text_begin, member.gap - text_begin);
      if (settings_.report == Report::members) append(lines_, before_gap, index);
      if (settings_.report == Report::summary) {
        if (index == rows_.size()) rows_.push_back({0, std::string(before_gap)});
        ++rows_[index].members;
      }
      words_begin = member.words_end;
      text_begin = member.gap;
    }
    print(lines_.append(job.text, text_begin));
    undecided_ += job.undecided;
    progress_.show(functions_ += job.members.size() + job.undecided);
  }

  ExitCode conclude() {
    progress_.clear();
    if (settings_.report == Report::count) print(concat(classes_.size(), '\n'));
    if (settings_.report == Report::summary) print_summary();
    if (functions_ == 0) warn("warning: the input holds no tables");
    if (undecided_ == 0) return exit_success;
    warn(concat(undecided_, " of ", counted(functions_, "function"),
                " undecided and in no class: the time limit was reached"));
    return exit_undecided;
  }

 private:
  struct SummaryRow {
    std::size_t members;
    std::string first_label;
  };

  void print_summary() const {
    std::string text;
    for (std::size_t index = 0; index < rows_.size(); ++index) {
      const FormKey form = classes_.form(index);
      const SummaryRow& row = rows_[index];
      if (settings_.json) {
        Record record(text, "class");
        record.shape(form.inputs, settings_.equivalence).raw("class", index).function("f", form);
        record.raw("count", row.members).string("form", settings_.form_name());
        record.label(row.first_label).end();
      } else {
        append(text, index, '\t');
        append_tables(text, form);
        append(text, '\t', counted(form.inputs, "input"), '\t', counted(row.members, "member"),
               row.first_label.empty() ? "" : "\t", row.first_label, '\n');
      }
      if (text.size() > 1 << 16) print(std::exchange(text, {}));
    }
    print(text);
  }

  const ClassifySettings settings_;
  const Spelling spelling_;
  const ReadOptions read_options_;
  const std::vector<std::string>& paths_;
  std::size_t next_path_ = 0;
  std::optional<ListReader> list_;

  ClassTable classes_;
  std::vector<SummaryRow> rows_;
  std::string lines_;
  Progress progress_;
  std::size_t functions_ = 0;
  std::size_t undecided_ = 0;
};

ExitCode run(const Arguments& arguments) {
  arguments.expect_operands(1, std::numeric_limits<std::size_t>::max(),
                            "one or more files ('-' is standard input)");
  if (arguments.texts("output").size() > 1) throw UsageError("--output is given more than once");
  ClassifyTask task(arguments);
  OrderedJobs(task, threads_of(arguments)).run();
  return task.conclude();
}

}  // namespace

Command classify_command() {
  return {
      "classify",
      "The class, canonical form and transform of every table",
      "Usage: boolmatch classify [OPTIONS] FILE...\n"
      "Each FILE is a list of tables, or a design, which counts as one function. A line of output\n"
      "holds the class, its form f, the wiring of f that gives the table g, and the table's "
      "label.\n",
      "  boolmatch classify tables.hex\n"
      "  xzcat cuts.hex.xz | boolmatch classify --count -\n"
      "  boolmatch classify --shrink --summary luts.csv\n"
      "  boolmatch classify --json tables.hex | boolmatch-verify -\n",
      with_input_options({
          {"count", nullptr, "Print only the number of classes"},
          {"summary", nullptr, "Print one row a class"},
          {"shrink", nullptr, "Drop unused inputs first, so that widths can share a class"},
          {"smallest", nullptr,
           "Use the numerically smallest table as the form, as kitty and CIRCT do. Up to 6 inputs"},
          json_option,
          equivalence_option,
          {"pipeline", "NAME",
           "full, fast, paper or baseline. They all do the same here: every table needs its form"},
          threads_option,
          time_limit_option,
      }),
      run,
  };
}

}  // namespace boolmatch::cli
