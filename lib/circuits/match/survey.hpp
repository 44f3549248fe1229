// What has been measured on a pair of circuits. It outlives the searches, which add to it.
#pragma once

#include <optional>
#include <vector>

#include "circuits/match/dependence.hpp"
#include "circuits/match/structure.hpp"

namespace boolmatch::wide {

class Survey {
 public:
  /// `f` is the problem's, or that with some inputs strapped.
  Survey(const Problem& problem, const Net& f, Effort& effort);

  const Problem& problem() const { return problem_; }
  const Net& net(std::size_t side) const { return *nets_[side]; }
  Dependence& dependence(std::size_t side) { return dependence_[side]; }
  Structure& structure();
  Effort& effort() const { return effort_; }

  /// Ties each latch's state to its next state.
  const Probe& latches() const { return latches_; }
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
  Effort& effort_;
  Both<const Net*> nets_;
  Both<Dependence> dependence_;
  std::optional<Structure> structure_;
  Probe latches_;
  Probe graph_;
  std::optional<Dependence::Known> graph_level_;
  Probe fair_;
  std::size_t fair_blocks_ = 0;
  Work sampling_work_ = 0;
  bool faint_ = false;
};

}  // namespace boolmatch::wide
