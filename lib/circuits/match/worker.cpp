#include "circuits/match/worker.hpp"

#include <algorithm>

namespace boolmatch::wide {

Worker::Worker(const Problem& problem, const CircuitMatchOptions& options, const Deadline& deadline)
    : Budget(options.most_work, deadline),
      options_(options),
      simulators_{Simulator(problem.f().circuit(), problem.f().outputs()),
                  Simulator(problem.g().circuit(), problem.g().outputs())} {}

Block Worker::simulate(std::size_t side, const Block& inputs) {
  spend(simulators_[side].cost() + 8 * inputs.size());
  return simulators_[side].run(inputs);
}

void Worker::check() {
  Budget::check();
  if (exhausted()) throw LimitReached();
  if (!options_.on_progress || spent() < next_report_) return;
  next_report_ = spent() + megasteps;
  options_.on_progress(progress);
}

bool Worker::uses(std::string_view method) const {
  return std::ranges::find(options_.without, method) == options_.without.end();
}

Worker::Account& Worker::account(std::string_view name) {
  for (Account& known : accounts_) {
    if (known.statistics.stage == name) return known;
  }
  return accounts_.emplace_back(Account{{name}, Rng(options_.seed, name)});
}

void Worker::switch_to(std::string_view method) {
  const auto now = std::chrono::steady_clock::now();
  StageStatistics& entry = statistics(std::exchange(progress.stage, method));
  entry.work += spent() - std::exchange(booked_, spent());
  entry.time += now - std::exchange(booked_at_, now);
  next_report_ = 0;
}

void Worker::take_over_accounts(Worker& other) {
  for (Account& theirs : other.accounts_) {
    const StageStatistics done = std::exchange(theirs.statistics, {theirs.statistics.stage});
    StageStatistics& own = statistics(done.stage);
    own.entered += done.entered;
    // Its first stage holds the time that it has waited.
    if (done.stage != other.progress.stage) own.time += done.time;
    own.work += done.work;
    booked_ += done.work;
    spend_unchecked(done.work);
  }
}

MatchStatistics Worker::statistics() {
  switch_to(progress.stage);
  MatchStatistics all;
  for (const Account& known : accounts_) {
    if (known.statistics.work > 0 || known.statistics.decided > 0) all.push_back(known.statistics);
  }
  return all;
}

}  // namespace boolmatch::wide
