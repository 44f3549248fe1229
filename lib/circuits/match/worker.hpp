// All that a search changes as it goes: its count of work, its simulators and its random numbers.
// Work is booked to the method that is running, and each method has random numbers of its own.
#pragma once

#include <chrono>
#include <deque>

#include "circuits/match/problem.hpp"

namespace boolmatch::wide {

class Worker : public Budget {
 public:
  Worker(const Problem& problem, const CircuitMatchOptions& options, const Deadline& deadline = {});

  Block simulate(std::size_t side, const Block& inputs);
  /// The outputs of f where g's inputs have these values.
  Block simulate(const Drivers& drivers, const Block& of_g) {
    return simulate(side_f, drive(drivers, of_g));
  }

  /// Books what `job` spends to a method. A limit leaves that method as the stage.
  template <class Job>
  void book(std::string_view method, const Job& job) {
    const std::string_view outer = progress.stage;
    ++statistics(method).entered;
    switch_to(method);
    check();
    job();
    switch_to(outer);
  }
  /// The same, unless the method is switched off.
  template <class Job>
  void call(std::string_view method, const Job& job) {
    if (uses(method)) book(method, job);
  }
  bool uses(std::string_view method) const;
  const CircuitMatchOptions& options() const { return options_; }

  /// The running method's, or a named stream. Either depends on the seed and the name alone.
  Rng& random() { return random(progress.stage); }
  Rng& random(std::string_view name) { return account(name).random; }
  StageStatistics& statistics(std::string_view method) { return account(method).statistics; }
  /// Counts what another worker has done since the last call as its own. Throws at no limit.
  void take_over_accounts(Worker& other);
  /// Of each method that ran.
  MatchStatistics statistics();

  /// What precedes the methods is booked to the stage `pins`.
  CircuitProgress progress{"pins"};

 private:
  struct Account {
    StageStatistics statistics;
    Rng random;
  };

  void check() override;
  Account& account(std::string_view name);
  void switch_to(std::string_view method);

  const CircuitMatchOptions& options_;
  Both<Simulator> simulators_;
  std::deque<Account> accounts_;
  Work booked_ = 0;
  std::chrono::steady_clock::time_point booked_at_ = std::chrono::steady_clock::now();
  Work next_report_ = 0;
};

}  // namespace boolmatch::wide
