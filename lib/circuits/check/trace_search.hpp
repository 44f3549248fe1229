// Seeks a trace: in random runs, and by unrolling. Steps that change the other inputs take turns
// with steps that change the clocks.
#pragma once

#include <memory>

#include "circuits/check/trace.hpp"
#include "circuits/check/trial.hpp"

namespace boolmatch::checking {

class TraceSearch {
 public:
  /// The trial's relation and counterexamples steer it.
  TraceSearch(const Trial& trial, const Patterns& patterns, Budget& budget);
  ~TraceSearch();
  TraceSearch(const TraceSearch&) = delete;
  TraceSearch& operator=(const TraceSearch&) = delete;

  /// Each goes on where its last call stopped.
  std::optional<CheckEvidence::Trace> simulate(Work work);
  std::optional<CheckEvidence::Trace> unroll(Work work);

 private:
  class Unrolling;

  /// GOLDEN starts like REVISED where it may, since a trace must work for that state too.
  template <class Logic, class Start>
  typename Logic::Bit matched(Node source, const Start& start) const;
  /// The value of a driver that the reset fixes at that step.
  std::optional<bool> fixed(const Scenario::Driver& driver, std::size_t step) const;
  std::vector<Row> draw_steps(std::size_t count, const Row* seed);
  std::optional<CheckEvidence::Trace> try_runs(std::size_t steps, const Row* seed, Work work);

  const Trial& trial_;
  Budget& budget_;
  const Scenario scenario_;
  TraceJudge judge_;
  /// Rows of counterexamples that are yet to be tried.
  std::vector<Row> seeds_;
  std::size_t reset_steps_;
  std::size_t most_steps_;
  /// The most that a random run has needed.
  unsigned rounds_ = 0;
  Rng random_{0};
  std::unique_ptr<Unrolling> unrolling_;
};

}  // namespace boolmatch::checking
