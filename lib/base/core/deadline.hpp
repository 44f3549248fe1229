// Turns a call's limits into an exception that unwinds its search.
#pragma once

#include <chrono>
#include <exception>

#include "boolmatch/limits.hpp"

namespace boolmatch {

/// Never leaves the library: each public call turns it into "undecided".
struct LimitReached : std::exception {};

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
    if (limits_->cancel.stop_requested()) throw LimitReached();
    if (limits_->time && Clock::now() - start_ >= *limits_->time) throw LimitReached();
  }

 private:
  using Clock = std::chrono::steady_clock;

  const Limits* limits_ = nullptr;
  Clock::time_point start_;
};

}  // namespace boolmatch
