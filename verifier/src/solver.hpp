// CaDiCaL under a deadline.
#pragma once

#include <cstdio>
#include <initializer_list>
#include <memory>

#include "deadline.hpp"

namespace boolmatch::verifier {

// A variable's number, or minus that for its negation, as in DIMACS.
using Literal = int;

constexpr Literal negate_if(bool condition, Literal literal) {
  return condition ? -literal : literal;
}

enum class Answer { satisfiable, unsatisfiable, unknown };

class Solver {
 public:
  static constexpr int no_limit = -1;

  // For many calls, the solver leaves the formula as it is given.
  enum class Use { few_calls, many_calls };

  // `proof` receives DRAT as text.
  explicit Solver(const Deadline& deadline, Use use = Use::few_calls, std::FILE* proof = nullptr);
  ~Solver();

  // 0 ends a clause.
  void add_literal(Literal literal);
  void add(std::initializer_list<Literal> clause);
  // Is unknown after `conflicts`, and throws LimitReached at the deadline.
  Answer solve(std::initializer_list<Literal> assumptions, int conflicts = no_limit);
  // In the last model. A variable that no clause holds is false.
  bool value(int variable);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace boolmatch::verifier
