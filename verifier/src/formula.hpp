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

#include "aig.hpp"
#include "solver.hpp"
#include "table.hpp"

namespace boolmatch::verifier {

class OutputFile;

// Variable 1 is true in every formula.
constexpr Literal constant(bool value) { return value ? 1 : -1; }

inline Literal literal_of(Edge edge, const std::vector<Literal>& of_nodes) {
  return negate_if(edge % 2 == 1, of_nodes[node_of(edge)]);
}

inline bool saves_formulas(const Options& options) {
  return !options.dimacs_directory.empty() || !options.proof_directory.empty();
}

class Formula {
 public:
  explicit Formula(const Deadline& deadline);
  ~Formula();

  Literal variable() { return ++variables_; }
  Literal variable_if(bool possible) { return possible ? variable() : constant(false); }
  void add(std::span<const Literal> clause);
  void add(std::initializer_list<Literal> clause) { add({clause.begin(), clause.size()}); }
  void at_most_one(std::span<const Literal> literals);
  void exactly_one(std::span<const Literal> literals) {
    add(literals);
    at_most_one(literals);
  }
  // In literals.
  std::size_t size() const { return clauses_.size(); }

  // Gates fold constants, and equal gates are built once.
  Literal conjoin(Literal a, Literal b);
  Literal mux(Literal select, Literal high, Literal low);
  Literal exclusive_or(Literal a, Literal b) { return mux(a, -b, b); }
  // The value of `table` on `inputs`, as a tree of multiplexers with the last input at the root.
  Literal circuit(const Table& table, std::span<const Literal> inputs);
  // The value of each node of a graph on `inputs`. Gates that are not `wanted` get 0.
  std::vector<Literal> circuit(const Aig& gates, std::span<const Literal> inputs,
                               const std::vector<bool>& wanted);
  // Later gates are not merged with those built so far. With `link_twins`, one that would have
  // been is proved equal to its twin, by lemmas that follow from the clauses by unit propagation.
  // They are given to the solver and open the proof, but are no part of the saved formula.
  void start_second_circuit(bool link_twins);

  // Is unknown after `conflicts`, and throws LimitReached if there is no answer by the deadline.
  Answer solve(int conflicts);
  bool satisfiable() { return solve(Solver::no_limit) == Answer::satisfiable; }
  // In the last model. Variables that are newer than the model are false.
  bool value(Literal literal) const;

  // For a formula that was found unsatisfiable by other means: says so, and names the equalities
  // that its proof is to derive first, in order. The proof trusts neither.
  void expect_unsatisfiable() { unsatisfiable_ = true; }
  void expect_equal(Literal a, Literal b);

  // Writes NAME.cnf and, if the formula was found unsatisfiable, NAME.drat, where `options` ask.
  void save(const Options& options, const std::string& name) const;

 private:
  using Gate = std::array<Literal, 3>;
  struct GateHash {
    std::size_t operator()(const Gate& gate) const noexcept;
  };

  Literal cofactor_circuit(const Table& table, Point first, std::span<const Literal> inputs);
  void link_to_twin(Gate gate, Literal out);
  void write_proof(const OutputFile& file) const;

  const Deadline& deadline_;
  int variables_ = 1;
  std::vector<Literal> clauses_ = {constant(true), 0};  // each ends in 0
  std::vector<Literal> lemmas_;
  std::size_t given_clauses_ = 0, given_lemmas_ = 0;  // to the solver
  std::vector<std::pair<Literal, Literal>> steps_;    // clauses that open the proof
  std::unordered_map<Gate, Literal, GateHash> gates_, first_circuit_;
  std::unordered_map<Literal, Literal> twins_;
  std::unique_ptr<Solver> solver_;
  std::vector<bool> model_;
  bool unsatisfiable_ = false;
};

}  // namespace boolmatch::verifier
