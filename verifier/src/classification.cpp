// Classes are sorted into buckets by keys that no transform changes. Only those that share a
// bucket to the end are compared by a search.
#include "classification.hpp"

#include <algorithm>
#include <map>

#include "check.hpp"
#include "counting.hpp"
#include "formula.hpp"
#include "parallel.hpp"
#include "search.hpp"
#include "smallest_form.hpp"

namespace boolmatch::verifier {
namespace {

using Class = Classification::Class;
using Bucket = std::vector<const Class*>;
using Key = std::vector<std::uint64_t>;

std::string name_of(const Class& entry) { return "class " + std::to_string(entry.number); }

std::string name_and_line_of(const Class& entry) {
  return name_of(entry) + " (line " + std::to_string(entry.line) + ")";
}

class Sieve {
 public:
  Sieve(const std::vector<Class>& classes, const Options& options, const Observer& observer)
      : options_(options), observer_(observer) {
    for (const Class& entry : classes) buckets_[{}].push_back(&entry);
  }

  // Splits every bucket by `key_of`.
  void split(const std::function<Key(const Problem&, const Deadline&)>& key_of) {
    const std::vector<Job> jobs = crowded();
    std::vector<Key> keys(jobs.size());
    const std::vector<bool> keyed = run(jobs, [&](std::size_t i) {
      keys[i] = key_of(jobs[i].entry->form, Deadline(options_));
      return std::nullopt;
    });
    std::map<Key, Bucket> finer;
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      keys[i].push_back(jobs[i].bucket_number);
      if (keyed[i]) finer[keys[i]].push_back(jobs[i].entry);
    }
    buckets_ = std::move(finer);
  }

  std::vector<Result> compare_the_rest() {
    const std::vector<Job> jobs = crowded();
    run(jobs, [&](std::size_t i) { return compare_with_earlier(jobs[i]); });
    std::ranges::sort(failures_, {}, &Result::line);
    return failures_;
  }

 private:
  struct Job {
    const Class* entry;
    const Bucket* bucket;
    std::size_t bucket_number;
  };

  // The classes that are not alone in their buckets.
  std::vector<Job> crowded() const {
    std::vector<Job> jobs;
    for (const auto& [key, bucket] : buckets_) {
      if (bucket.size() == 1) continue;
      const std::size_t number = jobs.size();
      for (const Class* entry : bucket) jobs.push_back({entry, &bucket, number});
    }
    return jobs;
  }

  // Keeps the failures that `work` returns or runs into, and tells which jobs had none.
  std::vector<bool> run(const std::vector<Job>& jobs,
                        const std::function<std::optional<Result>(std::size_t)>& work) {
    std::vector<std::optional<Result>> failures(jobs.size());
    std::vector<bool> passed(jobs.size());
    for_each_in_order(
        jobs.size(), options_.threads,
        [&](std::size_t i) {
          try {
            failures[i] = work(i);
          } catch (const LimitReached& limit) {
            const Class& entry = *jobs[i].entry;
            failures[i] = result_of(
                Verdict::undecided,
                name_of(entry) + " may be equivalent to another: " + limit.what(), entry.line);
          }
        },
        [&](std::size_t i) {
          passed[i] = !failures[i];
          if (failures[i]) failures_.push_back(*failures[i]);
          if (observer_.on_classes) observer_.on_classes(i + 1, jobs.size());
        });
    return passed;
  }

  std::optional<Result> compare_with_earlier(const Job& job) const {
    const Class& later = *job.entry;
    for (const Class* earlier : *job.bucket) {
      if (earlier == &later) break;
      Problem pair = earlier->form;
      pair.g = later.form.f;
      const std::string name =
          "classes-" + std::to_string(earlier->number) + "-" + std::to_string(later.number);
      if (const auto transform = search(pair, options_, Deadline(options_), name).transform) {
        Result result = result_of(Verdict::refuted,
                                  "a transform turns the form of " + name_and_line_of(*earlier) +
                                      " into that of " + name_of(later),
                                  later.line);
        result.transform = transform;
        return result;
      }
    }
    return std::nullopt;
  }

  const Options& options_;
  const Observer& observer_;
  std::map<Key, Bucket> buckets_;
  std::vector<Result> failures_;
};

}  // namespace

std::optional<std::string> Classification::add(std::uint64_t number, Problem member,
                                               std::size_t line) {
  if (!classes_.empty() && classes_.front().form.equivalence != member.equivalence) {
    return "the equivalence is not that of " + name_and_line_of(classes_.front());
  }
  const auto [place, is_new] = place_of_number_.try_emplace(number, classes_.size());
  if (is_new) {
    member.g.clear();
    classes_.push_back({number, line, std::move(member)});
  } else if (const Class& entry = classes_[place->second]; entry.form.f != member.f) {
    return name_of(entry) + " has another form on line " + std::to_string(entry.line);
  }
  return std::nullopt;
}

std::vector<Result> Classification::check_distinct(const Options& options,
                                                   const Observer& observer) const {
  Sieve sieve(classes_, options, observer);
  sieve.split([](const Problem& form, const Deadline&) {
    return Key{static_cast<std::uint64_t>(form.inputs), form.f.size()};
  });
  if (!options.pure) {
    for (const Effort effort : {Effort::quick, Effort::thorough}) {
      sieve.split([effort](const Problem& form, const Deadline& deadline) {
        return Key{colours_of(side_of_f(form), effort, deadline).whole};
      });
    }
  } else if (!saves_formulas(options)) {  // enumeration would leave nothing to save
    sieve.split([](const Problem& form, const Deadline& deadline) {
      return form.inputs <= max_enumerated_inputs ? smallest_form(form, deadline) : Key{};
    });
  }
  return sieve.compare_the_rest();
}

}  // namespace boolmatch::verifier
