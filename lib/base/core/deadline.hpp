// Turns a call's limits into an exception that unwinds its search.
#pragma once

#include <chrono>

#include "boolmatch/error.hpp"
#include "boolmatch/limits.hpp"

namespace boolmatch {

/// A call that can answer "undecided" catches it. From any other it leaves as a LimitError.
struct LimitReached : LimitError {
  explicit LimitReached(const char* cause = "the time limit was reached") : LimitError(cause) {}
};

class Deadline {
 public:
  /// No limit.
  Deadline() = default;
  /// The clock starts now. `limits` must outlive the deadline.
  explicit Deadline(const Limits& limits) : limits_(&limits) {
    if (limits.time) start_ = Clock::now();
  }

  void check() const {
    if (limits_ == nullptr) return;
    if (limits_->cancel.stop_requested()) throw LimitReached("the call was cancelled");
    if (limits_->time && Clock::now() - start_ >= *limits_->time) throw LimitReached();
  }
  /// For loops whose steps are too short to read the clock in each.
  void tick() {
    if (++ticks_ % 1024 == 0) check();
  }
  unsigned threads() const { return limits_ != nullptr ? limits_->threads : 1; }
  /// The limits for a call that starts now.
  Limits left() const {
    Limits rest = limits_ != nullptr ? *limits_ : Limits();
    if (rest.time) *rest.time -= Clock::now() - start_;
    return rest;
  }

 private:
  using Clock = std::chrono::steady_clock;

  const Limits* limits_ = nullptr;
  Clock::time_point start_;
  unsigned ticks_ = 0;
};

}  // namespace boolmatch
