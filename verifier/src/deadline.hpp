// The time limit and the stop request of one check. Long loops poll it and leave by exception.
#pragma once

#include <chrono>
#include <stdexcept>

#include "boolmatch/verifier.hpp"

namespace boolmatch::verifier {

// Ends a check as undecided; its message is the reason.
class LimitReached : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Deadline {
 public:
  explicit Deadline(const Options& options) : options_(options) {}

  bool passed() const {
    return options_.stop.stop_requested() ||
           (options_.time_limit && Clock::now() - start_ >= *options_.time_limit);
  }

  void poll() const {
    if (!passed()) return;
    throw LimitReached(options_.stop.stop_requested() ? "the check was cancelled"
                                                      : "the time limit was reached");
  }

 private:
  using Clock = std::chrono::steady_clock;

  const Options& options_;
  Clock::time_point start_ = Clock::now();
};

}  // namespace boolmatch::verifier
