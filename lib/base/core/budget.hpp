// Work is counted, not timed, so that a search takes the same path on every machine.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/core/deadline.hpp"

namespace boolmatch {

/// In steps of very roughly a nanosecond, unless a search says otherwise.
using Work = std::uint64_t;
inline constexpr Work megasteps = 1'000'000;

/// Means "cannot tell".
struct OverBudget : std::exception {};

/// Counts the work of one search. Spending also watches the deadline, so it throws `LimitReached`.
class Budget {
 public:
  explicit Budget(Work limit = UINT64_MAX, const Deadline& deadline = {})
      : threads(deadline.threads()), deadline_(deadline), limit_(limit) {}
  virtual ~Budget() = default;

  /// False once it is used up.
  bool spend(Work work) {
    spent_ += work;
    if (spent_ >= next_check_) {
      next_check_ = spent_ + between_checks;
      check();
    }
    return !exhausted();
  }
  void spend_or_throw(Work work) {
    if (!spend(work) && spent_ > limit_) throw OverBudget();
  }

  Work spent() const { return spent_; }
  bool exhausted() const { return spent_ >= limit_; }
  const Deadline& deadline() const { return deadline_; }

  /// The most that may work on it at a time.
  unsigned threads;

 protected:
  virtual void check() { deadline_.check(); }
  void spend_unchecked(Work work) { spent_ += work; }

 private:
  /// Reading the clock costs some thirty steps.
  static constexpr Work between_checks = 1 << 16;

  Deadline deadline_;
  Work limit_;
  Work spent_ = 0;
  Work next_check_ = between_checks;
};

/// A mark on a budget: the next so many of its steps.
class Quota {
 public:
  Quota(const Budget& budget, Work work) : budget_(&budget), end_(budget.spent() + work) {}

  Work left() const { return end_ - std::min(end_, budget_->spent()); }
  bool exhausted() const { return left() == 0; }

 private:
  const Budget* budget_;
  Work end_;
};

}  // namespace boolmatch
