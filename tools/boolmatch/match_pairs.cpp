// boolmatch match --pairs FILE
#include <algorithm>

#include "formats/detect.hpp"
#include "formats/table_list.hpp"
#include "match/matcher.hpp"
#include "match_shared.hpp"
#include "options.hpp"
#include "ordered_jobs.hpp"
#include "records.hpp"

namespace boolmatch::cli {
namespace {

/// Tables have the inputs x0, x1, ... and the output f.
void add_locks(const Arguments& arguments, MatchOptions& options) {
  for (const std::string& name : arguments.texts("lock")) {
    unsigned pin = 0;
    while (pin < max_inputs && name != concat('x', pin)) ++pin;
    if (name != "f" && pin == max_inputs) {
      throw UsageError(concat("--lock ", name, ": the pins of a table are x0, x1, ... and f"));
    }
    std::vector<Lock>& locks = name == "f" ? options.locked_outputs : options.locked_inputs;
    if (name == "f") pin = 0;
    if (std::ranges::count(locks, pin, &Lock::f_pin) == 0) locks.push_back({pin, pin});
  }
}

ListReader open_pairs(const Arguments& arguments) {
  Source bytes = Source::open(*arguments.text("pairs"));
  if (detect_design_format(bytes)) {
    throw InputError(bytes.name(), 0, "this is a design file, not a list of pairs of tables");
  }
  return {std::move(bytes), spelling_of(arguments), 2};
}

void append_line(std::string& text, const ListEntry& entry, const MatchResult& result) {
  append(text, name_of(result.verdict), '\t');
  if (result.transform) {
    append(text, *result.transform);
  } else if (result.difference) {
    append(text, result.stage, ": ", result.difference->signature, ": ", result.difference->of_f,
           " against ", result.difference->of_g);
  } else {
    append(text, "a limit was reached in stage '", result.stage, '\'');
  }
  if (!entry.label.empty()) append(text, '\t', entry.label);
  text += '\n';
}

class PairsTask {
 public:
  struct Job {
    ListBlock block;
    std::string text;
    std::size_t pairs = 0;
    std::size_t undecided = 0;
    MatchStatistics statistics;
  };

  class Worker {
   public:
    explicit Worker(const PairsTask& task)
        : task_(task), matcher_(task.options_, Canonizer::Use::bulk) {}

    void work(Job& job) {
      for (BlockParser parser(job.block); parser.next(entry_);) {
        const Function f = entry_.tables[0];
        const Function g = entry_.tables[1];
        for (const Lock& lock : task_.options_.locked_inputs) {
          if (lock.f_pin < std::max(f.inputs(), g.inputs())) continue;
          throw InputError(job.block.file, entry_.line,
                           concat("there is no x", lock.f_pin, " to lock"));
        }
        const MatchResult result = matcher_.match(f, g, task_.timed_ ? &job.statistics : nullptr);
        if (task_.json_) {
          Record(job.text, "match").match(f, g, task_.options_, result).label(entry_.label).end();
        } else {
          append_line(job.text, entry_, result);
        }
        ++job.pairs;
        job.undecided += result.verdict == Verdict::undecided;
      }
    }

   private:
    const PairsTask& task_;
    Matcher matcher_;
    ListEntry entry_;
  };

  explicit PairsTask(const Arguments& arguments)
      : options_(match_options_of(arguments, Pipeline::fast)),
        json_(arguments.has("json")),
        timed_(arguments.has("stats")),
        reader_(open_pairs(arguments)) {
    add_locks(arguments, options_);
  }

  bool read(Job& job) {
    job.text.clear();
    job.pairs = job.undecided = 0;
    job.statistics.clear();
    return reader_.next(job.block);
  }

  Worker make_worker() const { return Worker(*this); }

  void finish(const Job& job) {
    print(job.text);
    undecided_ += job.undecided;
    progress_.show(pairs_ += job.pairs);
    for (const StageStatistics& part : job.statistics) {
      auto total = std::ranges::find(statistics_, part.stage, &StageStatistics::stage);
      if (total == statistics_.end()) total = statistics_.insert(total, {part.stage});
      total->entered += part.entered;
      total->decided += part.decided;
      total->time += part.time;
    }
  }

  ExitCode conclude() {
    progress_.clear();
    show_statistics(statistics_);
    if (pairs_ == 0) warn("warning: the input holds no pairs");
    if (undecided_ == 0) return exit_success;
    warn(concat(undecided_, " of ", counted(pairs_, "pair"), " undecided: a limit was reached"));
    return exit_undecided;
  }

 private:
  MatchOptions options_;
  bool json_;
  bool timed_;
  ListReader reader_;
  Progress progress_{"pair", true};
  std::size_t pairs_ = 0;
  std::size_t undecided_ = 0;
  MatchStatistics statistics_;
};

}  // namespace

ExitCode match_pairs(const Arguments& arguments) {
  arguments.expect_operands(0, 0, "no function beside --pairs");
  arguments.expect_at_most_one({"pairs", "verilog"});
  arguments.expect_at_most_one({"pairs", "output"});
  read_options_of(arguments);  // Tables have no don't-cares, but a wrong value is still an error.
  PairsTask task(arguments);
  OrderedJobs(task, threads_of(arguments)).run();
  return task.conclude();
}

}  // namespace boolmatch::cli
