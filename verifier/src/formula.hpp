// A formula in conjunctive normal form that is built from gates, solved by CaDiCaL, and saved for
// an outside checker. Clauses may be added between calls of the solver.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "deadline.hpp"
#include "table.hpp"

namespace boolmatch::verifier {

// A variable's number, or minus that for its negation, as in DIMACS.
using Literal = int;

// Variable 1 is true in every formula.
constexpr Literal constant(bool value) { return value ? 1 : -1; }
constexpr Literal negate_if(bool condition, Literal literal) {
  return condition ? -literal : literal;
}

inline bool saves_formulas(const Options& options) {
  return !options.dimacs_directory.empty() || !options.proof_directory.empty();
}

class Formula {
 public:
  explicit Formula(const Deadline& deadline);
  ~Formula();

  Literal variable() { return ++variables_; }
  void add(std::span<const Literal> clause);
  void add(std::initializer_list<Literal> clause) { add({clause.begin(), clause.size()}); }

  // Gates fold constants, and equal gates are built once.
  Literal mux(Literal select, Literal high, Literal low);
  Literal exclusive_or(Literal a, Literal b) { return mux(a, -b, b); }
  // The value of `table` on `inputs`, as a tree of multiplexers with the last input at the root.
  Literal circuit(const Table& table, std::span<const Literal> inputs);
  // Later gates are not merged with those built so far. With `link_twins`, one that would have
  // been is proved equal to its twin, by lemmas that follow from the clauses by unit propagation.
  // They are given to the solver and open the proof, but are no part of the saved formula.
  void start_second_circuit(bool link_twins);

  // Throws LimitReached if there is no answer by the deadline.
  bool satisfiable();
  // In the last model. Variables that are newer than the model are false.
  bool value(Literal literal) const;

  // Writes NAME.cnf and, if the formula was found unsatisfiable, NAME.drat, where `options` ask.
  void save(const Options& options, const std::string& name) const;

 private:
  class Solver;
  using Gate = std::array<Literal, 3>;
  struct GateHash {
    std::size_t operator()(const Gate& gate) const noexcept;
  };

  Literal cofactor_circuit(const Table& table, Point first, std::span<const Literal> inputs);
  void link_to_twin(Gate gate, Literal out);

  const Deadline& deadline_;
  int variables_ = 1;
  std::vector<Literal> clauses_ = {constant(true), 0};  // each ends in 0
  std::vector<Literal> lemmas_;
  std::unordered_map<Gate, Literal, GateHash> gates_, first_circuit_;
  std::unordered_map<Literal, Literal> twins_;
  std::unique_ptr<Solver> solver_;
  std::vector<bool> model_;
  bool unsatisfiable_ = false;
};

}  // namespace boolmatch::verifier
