// Bounds on one call. A call that reaches one answers "undecided", never a verdict.
#pragma once

#include <chrono>
#include <optional>
#include <stop_token>

namespace boolmatch {

struct Limits {
  /// Counted from the start of each call.
  std::optional<std::chrono::duration<double>> time{};
  /// Lets another thread cancel the call.
  std::stop_token cancel{};
  /// The most that a match or a check of circuits uses, and the reading of its two operands. The
  /// answer does not depend on it.
  unsigned threads = 1;
};

}  // namespace boolmatch
