// Matches the two tables of each line of a list.
#include <algorithm>

#include "base/core/contract.hpp"
#include "boolmatch/dont_cares.hpp"
#include "records/record.hpp"
#include "tables/bulk/ordered_jobs.hpp"
#include "tables/bulk/part_reader.hpp"
#include "tables/match/matcher.hpp"

namespace boolmatch {
namespace bulk {
namespace {

void append_line(std::string& text, const std::string& label, const MatchResult& result) {
  append(text, records::name_of(result.verdict), '\t');
  if (result.transform) {
    append(text, *result.transform, result.fewest_unproved ? " (fewer inverters may do)" : "");
  } else if (result.difference) {
    append(text, result.stage, ": ", result.difference->signature, ": ", result.difference->of_f,
           " against ", result.difference->of_g);
  } else if (result.verdict == Verdict::different) {
    append(text, result.stage);
  } else {
    append(text, "a limit was reached in stage '", result.stage, '\'');
  }
  records::append_label_field(text, label);
  text += '\n';
}

class PairsTask {
 public:
  struct Job {
    formats::ListBlock block;
    std::string text;
    Tally tally;
    MatchStatistics statistics;
  };

  class Worker {
   public:
    explicit Worker(const PairsTask& task)
        : task_(task), matcher_(task.options_, Canonizer::Use::bulk) {}

    void work(Job& job) {
      const MatchOptions& options = task_.options_;
      for (formats::BlockParser parser(job.block); parser.next(entry_);) {
        const Function f = entry_.tables[0];
        const Function g = entry_.tables[1];
        for (const Lock& lock : options.locked_inputs) {
          const unsigned pin = std::max(lock.f_pin, lock.g_pin);
          if (pin < std::max(f.inputs(), g.inputs())) continue;
          throw InputError(job.block.file, entry_.line, concat("there is no x", pin, " to lock"));
        }
        const bool open = entry_.care[0] || entry_.care[1];
        const MatchResult result =
            open ? match_incomplete({f, entry_.care[0]}, {g, entry_.care[1]}, options)
                 : matcher_.match(f, g, task_.statistics_ != nullptr ? &job.statistics : nullptr);
        if (task_.listing_.style == Style::json) {
          records::Record record(job.text, "match",
                                 open ? records::Format::second : records::Format::first);
          record.match(f, g, options, result);
          if (open) record.cares(entry_.care[0], entry_.care[1], std::max(f.inputs(), g.inputs()));
          record.label(entry_.label).end();
        } else {
          append_line(job.text, entry_.label, result);
        }
        ++job.tally.total;
        job.tally.undecided += result.verdict == Verdict::undecided ? 1 : 0;
      }
    }

   private:
    const PairsTask& task_;
    Matcher matcher_;
    formats::ListEntry entry_;
  };

  PairsTask(PartReader& reader, const MatchOptions& options, const Listing& listing,
            MatchStatistics* statistics)
      : reader_(reader), options_(options), listing_(listing), statistics_(statistics) {}

  bool read(Job& job) {
    job.text.clear();
    job.tally = {};
    job.statistics.clear();
    return !options_.limits.cancel.stop_requested() && reader_.next(job.block);
  }

  Worker make_worker(unsigned /*thread*/) const { return Worker(*this); }

  void finish(const Job& job) {
    if (listing_.on_text) listing_.on_text(job.text);
    tally.total += job.tally.total;
    tally.undecided += job.tally.undecided;
    if (listing_.on_progress) listing_.on_progress(tally.total);
    for (const StageStatistics& part : job.statistics) {
      auto total = std::ranges::find(*statistics_, part.stage, &StageStatistics::stage);
      if (total == statistics_->end()) total = statistics_->insert(total, {part.stage});
      total->entered += part.entered;
      total->decided += part.decided;
      total->time += part.time;
    }
  }

  Tally tally;

 private:
  PartReader& reader_;
  const MatchOptions& options_;
  const Listing& listing_;
  MatchStatistics* statistics_;
};

}  // namespace
}  // namespace bulk

Tally match_pairs(const std::string& path, const MatchOptions& options, const InputOptions& input,
                  const Listing& listing, unsigned threads, MatchStatistics* statistics) {
  require(threads >= 1 && threads <= 1024, "match_pairs", "1 to 1,024 threads");
  const FilePart whole{path};
  bulk::PartReader reader(whole, input, 2);
  if (reader.is_design()) {
    throw InputError(reader.name(), 0, "this is a design file, not a list of pairs of tables");
  }
  bulk::PairsTask task(reader, options, listing, statistics);
  bulk::OrderedJobs(task, threads, listing.on_error).run();
  return task.tally;
}

}  // namespace boolmatch
