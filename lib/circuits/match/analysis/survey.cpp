#include "circuits/match/analysis/survey.hpp"

#include <algorithm>
#include <bit>

#include "circuits/match/refine/probes.hpp"

namespace boolmatch::wide {

using Known = Dependence::Known;

Survey::Survey(const Problem& problem, const Net& f, Worker& worker)
    : problem_(problem),
      worker_(worker),
      nets_{&f, &problem.g()},
      dependence_{Dependence(f, worker), Dependence(problem.g(), worker)} {
  for (const std::size_t side : both_sides) {
    registers_.sides[side] = Profile(net(side));
    for (Pin i = 0; i < problem.inputs(); ++i) {
      if (const auto next = problem.next_state(side, i)) registers_.sides[side].add(i, *next, 1, 0);
    }
  }
}

Structure& Survey::structure() {
  if (!structure_) structure_.emplace(problem_, nets_, worker_);
  return *structure_;
}

void Survey::resolve(Known goal, Work work) {
  const Quota quota(worker_, work);
  for (const Known level : {Known::supports, Known::directions}) {
    if (level > goal) return;
    for (Dependence& dependence : dependence_) {
      if (!dependence.resolve(level, quota)) return;
    }
  }
}

Known Survey::known() const {
  return std::min(dependence_[side_f].known(), dependence_[side_g].known());
}

const Probe& Survey::graph() {
  if (graph_level_ != known()) {
    graph_ = {{dependence_[side_f].profile(known()), dependence_[side_g].profile(known())}};
    graph_level_ = known();
  }
  return graph_;
}

Work Survey::sampling_work() {
  if (fair_blocks_ == 0) {
    const Work before = worker_.spent();
    fair_ =
        sample(*this, Colouring(problem_), Setting(problem_.inputs()), 1, worker_.random("survey"));
    fair_blocks_ = 1;
    const auto& rows = fair_.sides[side_f].of_input;
    const auto strong = [](const Profile::Entry& entry) {
      return std::max(entry.rise, entry.fall) > 2 * visible_score;
    };
    faint_ = 2 * std::ranges::count_if(
                     rows, [&](const auto& row) { return std::ranges::any_of(row, strong); }) <
             std::ssize(rows);
    sampling_work_ = worker_.spent() - before + 1;
  }
  return sampling_work_;
}

const Probe& Survey::fair_sample(Work work) {
  const std::size_t affordable = work / sampling_work();
  // Where most inputs seldom matter, a small sample shows nothing at all.
  const std::size_t wanted = faint_ ? std::clamp<std::size_t>(4 * affordable, 1, 8) : 1;
  const std::size_t blocks = std::bit_floor(std::clamp<std::size_t>(affordable / 16, wanted, 256));
  if (blocks > fair_blocks_) {
    Setting fair(problem_.inputs());
    fair.flip_all = true;
    fair_ = sample(*this, Colouring(problem_), fair, blocks, worker_.random("survey"));
    fair_blocks_ = blocks;
  }
  return fair_;
}

}  // namespace boolmatch::wide
