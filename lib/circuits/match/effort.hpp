// Work is counted, not timed, so that every run takes the same path. A step is very roughly a
// nanosecond.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>

#include "base/core/deadline.hpp"
#include "base/core/hash.hpp"
#include "base/kernels/words.hpp"
#include "base/sat/solver.hpp"
#include "boolmatch/circuit_match.hpp"

namespace boolmatch::wide {

using Work = std::uint64_t;
inline constexpr Work megasteps = 1'000'000;

/// The work of one call so far. Spending is also where limits are checked and progress is told.
class Effort {
 public:
  explicit Effort(const CircuitMatchOptions& options)
      : limits_(options.limits),
        deadline_(options.limits),
        on_progress_(options.on_progress),
        most_work_(options.most_work) {}

  void spend(Work work) {
    spent_ += work;
    if (spent_ < next_check_) return;
    next_check_ = spent_ + megasteps;
    deadline_.check();
    if (spent_ > most_work_) throw LimitReached();
    if (on_progress_) on_progress_(progress);
  }
  /// Solves, and spends what it took.
  sat::Answer solve(sat::Solver& solver, std::span<const sat::Literal> assumptions,
                    std::uint64_t conflicts) {
    const sat::Answer answer = solver.solve(assumptions, conflicts);
    spend(solver.take_work());
    return answer;
  }
  sat::Answer solve(sat::Solver& solver, sat::Literal assumption, std::uint64_t conflicts) {
    return solve(solver, std::span(&assumption, 1), conflicts);
  }
  void enter(std::string_view stage) {
    progress.stage = stage;
    next_check_ = 0;
    spend(0);
  }

  Work spent() const { return spent_; }
  const Deadline& deadline() const { return deadline_; }

  /// The limits for a call that starts now.
  Limits remaining() const {
    Limits limits = limits_;
    if (limits.time) *limits.time -= std::chrono::steady_clock::now() - start_;
    return limits;
  }

  CircuitProgress progress;

 private:
  const Limits& limits_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  Deadline deadline_;
  const std::function<void(const CircuitProgress&)>& on_progress_;
  Work most_work_;
  Work spent_ = 0;
  Work next_check_ = 0;
};

/// An allowance of work, from now on.
class Budget {
 public:
  Budget(const Effort& effort, Work work) : effort_(&effort), end_(effort.spent() + work) {}

  Work left() const { return end_ - std::min(end_, effort_->spent()); }
  bool exhausted() const { return left() == 0; }
  /// About as many conflicts as the rest pays for.
  std::uint64_t conflicts(const sat::Solver& solver) const {
    return 20 + left() / solver.conflict_work();
  }

 private:
  const Effort* effort_;
  Work end_;
};

/// The standard library's distributions differ from one implementation to the next.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(mix(seed)) {}

  Word word() { return mix(state_ += 0x9e3779b97f4a7c15); }
  /// Each bit is 1 with probability 2^-rarity.
  Word sparse(unsigned rarity) {
    Word result = ~Word{0};
    for (unsigned k = 0; k < rarity; ++k) result &= word();
    return result;
  }
  bool coin() { return (word() & 1) != 0; }
  std::uint32_t below(std::size_t bound) { return static_cast<std::uint32_t>(word() % bound); }
  template <class Range>
  void shuffle(Range& range) {
    for (std::size_t k = range.size(); k > 1; --k) std::swap(range[k - 1], range[below(k)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace boolmatch::wide
