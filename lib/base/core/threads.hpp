// Runs the few jobs of one step of a search side by side. A caller cuts the step into jobs without
// regard to the threads, and reads their results in order, so its answer cannot depend on them.
#pragma once

#include <cstddef>
#include <functional>

#include "base/core/budget.hpp"

namespace boolmatch {

/// Runs `job(0)` to `job(jobs - 1)`, the first on the calling thread. After an error no further job
/// starts, and that of the first job that failed is thrown.
void side_by_side(unsigned threads, std::size_t jobs, const std::function<void(std::size_t)>& job);

/// The threads that pay for a step of about this work.
inline unsigned threads_for(const Budget& budget, Work work) {
  constexpr Work thread_start = megasteps / 4;
  return work < thread_start ? 1 : budget.threads;
}

/// A budget for one job. It watches the deadline, and the parent pays once the threads have ended.
class Share : public Budget {
 public:
  explicit Share(Budget& parent) : Budget(UINT64_MAX, parent.deadline()), parent_(parent) {}

  Work unsettled() const { return spent() - settled_; }
  void settle() {
    const Work work = unsettled();
    settled_ = spent();
    parent_.spend(work);
  }

 private:
  Budget& parent_;
  Work settled_ = 0;
};

}  // namespace boolmatch
