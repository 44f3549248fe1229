// Many records: each is checked alone, a batch at a time, and then the classes together.
#include "check.hpp"
#include "classification.hpp"
#include "input.hpp"
#include "parallel.hpp"
#include "record.hpp"

namespace boolmatch::verifier {
namespace {

constexpr std::size_t batch_records = 4096;
constexpr std::size_t batch_bytes = std::size_t{16} << 20;

class Run {
 public:
  Run(std::string name, const Options& options, const Observer& observer)
      : name_(std::move(name)),
        options_(options),
        observer_(observer),
        circuits_(read_circuits(options)) {}

  std::string at_line(std::size_t line, const std::string& cause) const {
    return name_ + ":" + std::to_string(line) + ": " + cause;
  }

  // Checks record_at(i), which stands on lines[i], for each i. Returns false after a batch that
  // began cancelled: its records count as undecided, so the unread rest cannot pass for confirmed.
  bool check_batch(const std::vector<std::size_t>& lines,
                   const std::function<Parsed(std::size_t)>& record_at) {
    struct Checked {
      Result result;
      Problem problem;
      std::optional<std::uint64_t> class_number;
    };
    const bool cancelled = options_.stop.stop_requested();
    std::vector<Checked> batch(lines.size());
    const auto work = [&](std::size_t i) {
      try {
        const Parsed parsed = record_at(i);
        const Record& record = parsed.record;
        batch[i].problem = problem_of(parsed, circuits_);
        batch[i].result =
            check_at_line(record, batch[i].problem, lines[i], options_, smallest_forms_);
        if (record.claim == Claim::equivalent) batch[i].class_number = record.class_number;
        if (!batch[i].class_number) batch[i].problem = {};
      } catch (const Error& error) {
        throw Error(at_line(lines[i], error.what()));
      }
    };
    for_each_in_order(lines.size(), options_.threads, work, [&](std::size_t i) {
      auto& [result, problem, class_number] = batch[i];
      // A refuted member has no say on the form of its class.
      if (class_number && result.verdict != Verdict::refuted) {
        if (const auto conflict = classes_.add(*class_number, std::move(problem), lines[i])) {
          result.verdict = Verdict::refuted;
          result.reason = *conflict;
          result.transform.reset();
          result.unexpected = false;
        }
      }
      if (!class_number && result.verdict == Verdict::confirmed) count_claim(result.claim);
      report(result);
    });
    return !cancelled;
  }

  Summary finish() {
    if (summary_.confirmed + summary_.refuted + summary_.undecided == 0) {
      throw Error(name_ + ": there is no record to verify");
    }
    summary_.classes = classes_.size();
    for (const Result& failure : classes_.check_distinct(options_, observer_)) {
      if (summary_.classes_distinct != Verdict::refuted)
        summary_.classes_distinct = failure.verdict;
      report(failure);
    }
    return summary_;
  }

 private:
  void count_claim(Claim claim) {
    if (claim == Claim::equivalent) ++summary_.equivalent;
    if (claim == Claim::different) ++summary_.different;
    if (claim == Claim::partial) ++summary_.partial;
  }

  void report(const Result& result) {
    if (result.unexpected) ++summary_.unexpected;
    if (result.verdict == Verdict::confirmed) ++summary_.confirmed;
    if (result.verdict == Verdict::refuted) ++summary_.refuted;
    if (result.verdict == Verdict::undecided) ++summary_.undecided;
    if (observer_.on_result) observer_.on_result(result);
  }

  std::string name_;
  const Options& options_;
  const Observer& observer_;
  const GivenCircuits circuits_;
  SmallestForms smallest_forms_;
  Classification classes_;
  Summary summary_;
};

void drop_byte_order_mark(std::string& line) {
  if (line.starts_with("\xef\xbb\xbf")) line.erase(0, 3);
  if (line.starts_with("\xff\xfe") || line.starts_with("\xfe\xff")) {
    throw Error("the text turns into UTF-16 here; save it all in one encoding");
  }
}

}  // namespace

Summary check_all(std::span<const Record> records, const Options& options,
                  const Observer& observer) {
  Run run("records", options, observer);
  for (std::size_t next = 0; next < records.size();) {
    std::vector<std::size_t> places;
    while (next < records.size() && places.size() < batch_records) places.push_back(++next);
    if (!run.check_batch(places, [&](std::size_t i) { return Parsed{records[places[i] - 1]}; }))
      break;
  }
  return run.finish();
}

Summary check_stream(std::istream& lines, const std::string& name, const Options& options,
                     const Observer& observer) {
  Run run(name, options, observer);
  Input input(lines);
  std::size_t number = 0;
  bool first = true;
  for (bool more = true; more;) {
    std::vector<std::string> texts;
    std::vector<std::size_t> numbers;
    std::optional<std::string> failure;  // thrown after the records before it have been reported
    try {
      for (std::size_t bytes = 0; texts.size() < batch_records && bytes < batch_bytes;) {
        ++number;
        std::optional<std::string> line = input.read_line();
        more = line.has_value();
        if (!more) break;
        drop_byte_order_mark(*line);
        if (holds_no_claim(*line, first)) continue;
        first = false;
        bytes += line->size();
        texts.push_back(std::move(*line));
        numbers.push_back(number);
      }
    } catch (const Error& error) {
      failure = run.at_line(number, error.what());
    }
    more &= run.check_batch(numbers, [&](std::size_t i) {
      const std::string text = std::move(texts[i]);  // a line can be large, so it goes early
      return parse_record(text, options);
    });
    if (failure) throw Error(*failure);
  }
  return run.finish();
}

}  // namespace boolmatch::verifier
