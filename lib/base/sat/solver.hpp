// An incremental SAT solver that is silent, and spends its work from a budget.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <span>

#include "base/core/budget.hpp"

namespace boolmatch::sat {

/// A variable's number, or minus that for its complement.
using Literal = int;
/// Every solver's first variable is true.
inline constexpr Literal truth = 1;

constexpr Literal negated_if(Literal literal, bool condition) {
  return condition ? -literal : literal;
}
constexpr Literal constant(bool value) { return negated_if(truth, !value); }

enum class Answer { satisfiable, unsatisfiable, unknown };

class Solver {
 public:
  /// Simplifying the formula pays only where the calls are few and hard.
  enum class Use { many_calls, few_calls };

  explicit Solver(Budget& budget, Use use = Use::many_calls);
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  Literal variable();
  int variables() const { return variables_; }

  void add(std::span<const Literal> clause);
  void add(std::initializer_list<Literal> clause) { add(std::span(clause.begin(), clause.size())); }
  void at_most_one(std::span<const Literal> literals);
  /// A literal for the AND. Constants make no new variable.
  Literal both(Literal a, Literal b);
  /// The solver tries this value first.
  void prefer(Literal literal);

  /// Gives up after so many conflicts. Throws `LimitReached` at the deadline.
  Answer solve(std::span<const Literal> assumptions, std::uint64_t conflicts);
  Answer solve(Literal assumption, std::uint64_t conflicts) {
    return solve(std::span(&assumption, 1), conflicts);
  }
  /// After `satisfiable`, and before the next clause.
  bool value(Literal literal) const;

  /// About as many conflicts as the work pays for, and a few at least.
  std::uint64_t conflicts_for(Work work) const { return 20 + work / conflict_work(); }

 private:
  struct Engine;

  Work conflict_work() const;

  Budget& budget_;
  std::unique_ptr<Engine> engine_;
  int variables_ = 0;
};

}  // namespace boolmatch::sat
