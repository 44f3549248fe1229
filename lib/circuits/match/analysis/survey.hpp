// What has been measured on a pair of circuits. It outlives the searches, which add to it.
#pragma once

#include <optional>
#include <vector>

#include "circuits/match/analysis/dependence.hpp"
#include "circuits/match/analysis/structure.hpp"

namespace boolmatch::wide {

class Survey {
 public:
  /// `f` is the problem's, or that with some inputs strapped.
  Survey(const Problem& problem, const Net& f, Worker& worker);

  const Problem& problem() const { return problem_; }
  const Net& net(std::size_t side) const { return *nets_[side]; }
  Dependence& dependence(std::size_t side) { return dependence_[side]; }
  Structure& structure();
  Worker& worker() const { return worker_; }

  /// Ties each register's state to its next state.
  const Probe& registers() const { return registers_; }
  /// Resolves the dependence of both circuits as far as the work goes.
  void resolve(Dependence::Known goal, Work work);
  Dependence::Known known() const;

  /// The dependence as far as it is known.
  const Probe& graph();
  /// Sensitivity under fair bits, on as many lanes as `work` pays for.
  const Probe& fair_sample(Work work);
  /// The work of sampling one block with every input flipped.
  Work sampling_work();

 private:
  const Problem& problem_;
  Worker& worker_;
  Both<const Net*> nets_;
  Both<Dependence> dependence_;
  std::optional<Structure> structure_;
  Probe registers_;
  Probe graph_;
  std::optional<Dependence::Known> graph_level_;
  Probe fair_;
  std::size_t fair_blocks_ = 0;
  Work sampling_work_ = 0;
  bool faint_ = false;
};

}  // namespace boolmatch::wide
