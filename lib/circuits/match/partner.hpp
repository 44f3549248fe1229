// In a long search for a near match, a second matcher runs most of the overlay while the first runs
// the other methods. The two meet only between rounds, and the first has the say, so the result is
// that of running them one after the other.
#pragma once

#include <functional>
#include <stop_token>

#include "circuits/match/matcher.hpp"

namespace boolmatch::wide {

class Partner {
 public:
  explicit Partner(Matcher& first);

  /// One round: `others` runs the first matcher's methods, and each then has had about `work`.
  void run(Work work, const std::function<void()>& others);

 private:
  void report();

  Matcher& first_;
  std::stop_source stop_;
  /// They hold the stop, and no callback.
  CircuitMatchOptions options_;
  Worker worker_;
  Matcher second_;
  /// How many of its counterexamples the first matcher has, and the other way round.
  std::size_t reported_ = 0;
  std::size_t heard_ = 0;
};

}  // namespace boolmatch::wide
