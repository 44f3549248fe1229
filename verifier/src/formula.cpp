// Gates as clauses, and the files for an outside checker.
#include "formula.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "output_file.hpp"

namespace boolmatch::verifier {
namespace {

// Keeps the solver within a few gigabytes.
constexpr std::size_t max_literals = std::size_t{1} << 26;

void write_clauses(const std::vector<Literal>& literals, const OutputFile& file) {
  for (const Literal literal : literals) {
    std::fprintf(file.stream(), "%d%c", literal, literal == 0 ? '\n' : ' ');
  }
}

// Hands over the literals from `given` on.
void give(const std::vector<Literal>& literals, std::size_t& given, Solver& solver) {
  for (; given < literals.size(); ++given) solver.add_literal(literals[given]);
}

}  // namespace

std::size_t Formula::GateHash::operator()(const Gate& gate) const noexcept {
  std::size_t hash = 0;
  for (const Literal literal : gate) hash = hash * 0x9e3779b1 + static_cast<unsigned>(literal);
  return hash;
}

Formula::Formula(const Deadline& deadline) : deadline_(deadline) {}
Formula::~Formula() = default;

void Formula::add(std::span<const Literal> clause) {
  if (std::ranges::find(clause, constant(true)) != clause.end()) return;
  if (clauses_.size() > max_literals) throw LimitReached("the formula grew past its size limit");
  clauses_.insert(clauses_.end(), clause.begin(), clause.end());
  clauses_.push_back(0);
}

void Formula::at_most_one(std::span<const Literal> literals) {
  if (literals.size() <= 24) {
    for (std::size_t a = 0; a < literals.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) add({-literals[a], -literals[b]});
    }
    return;
  }
  Literal earlier = constant(false);
  for (const Literal literal : literals) {
    add({-earlier, -literal});
    earlier = -conjoin(-earlier, -literal);
  }
}

Literal Formula::conjoin(Literal a, Literal b) {
  if (a > b) std::swap(a, b);
  if (a == -b || a == constant(false) || b == constant(false)) return constant(false);
  if (a == b || a == constant(true)) return b;
  if (b == constant(true)) return a;
  const auto [gate, is_new] = gates_.try_emplace({a, b, 0}, 0);
  if (!is_new) return gate->second;
  const Literal out = gate->second = variable();
  add({-out, a});
  add({-out, b});
  add({out, -a, -b});
  return out;
}

Literal Formula::mux(Literal select, Literal high, Literal low) {
  if (high == low || select == constant(true)) return high;
  if (select == constant(false)) return low;
  if (high < 0) return -mux(select, -high, -low);
  if (high == constant(true) && low == constant(false)) return select;
  const auto [gate, is_new] = gates_.try_emplace({select, high, low}, 0);
  if (!is_new) return gate->second;
  const Literal out = gate->second = variable();
  add({-select, -high, out});
  add({-select, high, -out});
  add({select, -low, out});
  add({select, low, -out});
  // Implied, but with these the solver need not guess `select` first.
  add({-high, -low, out});
  add({high, low, -out});
  if (!first_circuit_.empty()) link_to_twin(gate->first, out);
  return out;
}

void Formula::start_second_circuit(bool link_twins) {
  if (link_twins) first_circuit_ = std::move(gates_);
  gates_.clear();
}

void Formula::link_to_twin(Gate gate, Literal out) {
  for (Literal& input : gate) {
    if (const auto twin = twins_.find(input); twin != twins_.end()) input = twin->second;
  }
  const auto found = first_circuit_.find(gate);
  if (found == first_circuit_.end()) return;
  const Literal select = gate[0];
  for (const int sign : {1, -1}) {
    const Literal twin = twins_[sign * out] = sign * found->second;
    lemmas_.insert(lemmas_.end(), {select, -twin, sign * out, 0, -twin, sign * out, 0});
  }
}

Literal Formula::circuit(const Table& table, std::span<const Literal> inputs) {
  return cofactor_circuit(table, 0, inputs);
}

std::vector<Literal> Formula::circuit(const Aig& gates, std::span<const Literal> inputs,
                                      const std::vector<bool>& wanted) {
  std::vector<Literal> literals(gates.size());
  literals[0] = constant(false);
  std::ranges::copy(inputs.first(gates.inputs()), literals.begin() + 1);
  for (std::size_t gate = gates.first_gate(); gate < gates.size(); ++gate) {
    if (!wanted[gate]) continue;
    const auto [a, b] = gates.fanins(gate);
    literals[gate] = conjoin(literal_of(a, literals), literal_of(b, literals));
  }
  return literals;
}

Literal Formula::cofactor_circuit(const Table& table, Point first,
                                  std::span<const Literal> inputs) {
  const int count = static_cast<int>(inputs.size());
  if (count <= 6) {
    const std::uint64_t values = table.slice(first, count);
    if (values == 0 || values == Table::all_ones(count)) return constant(values != 0);
  }
  if (count == 12) deadline_.poll();
  const std::span<const Literal> rest = inputs.first(count - 1);
  const Literal low = cofactor_circuit(table, first, rest);
  const Literal high = cofactor_circuit(table, first + bit(count - 1), rest);
  return mux(inputs.back(), high, low);
}

Answer Formula::solve(int conflicts) {
  if (!solver_) solver_ = std::make_unique<Solver>(deadline_);
  give(clauses_, given_clauses_, *solver_);
  give(lemmas_, given_lemmas_, *solver_);
  const Answer answer = solver_->solve({}, conflicts);
  unsatisfiable_ = answer == Answer::unsatisfiable;
  if (answer != Answer::satisfiable) return answer;
  model_.resize(variables_ + 1);
  for (int v = 1; v <= variables_; ++v) model_[v] = solver_->value(v);
  return answer;
}

bool Formula::value(Literal literal) const {
  const std::size_t v = std::abs(literal);
  return (v < model_.size() && model_[v]) == (literal > 0);
}

void Formula::write_proof(const OutputFile& file) const {
  Solver solver(deadline_, steps_.empty() ? Solver::Use::few_calls : Solver::Use::many_calls,
                file.stream());
  const auto expect_unsatisfiable = [&](std::initializer_list<Literal> assumptions) {
    if (solver.solve(assumptions) != Answer::unsatisfiable) {
      throw std::logic_error("the SAT solver gave two answers for one formula");
    }
  };
  for (const Literal literal : clauses_) solver.add_literal(literal);
  for (const Literal literal : lemmas_) solver.add_literal(literal);
  // The clauses that the solver has learned by then give each step by unit propagation.
  for (const auto& [a, b] : steps_) {
    expect_unsatisfiable({-a, -b});
    write_clauses({a, b, 0}, file);
    solver.add({a, b});
  }
  expect_unsatisfiable({});
  if (!steps_.empty()) write_clauses({0}, file);
}

void Formula::expect_equal(Literal a, Literal b) {
  if (a != b) steps_.insert(steps_.end(), {{a, -b}, {-a, b}});
}

void Formula::save(const Options& options, const std::string& name) const {
  if (!saves_formulas(options)) return;
  if (options.stop.stop_requested()) deadline_.poll();
  const std::string& proofs = options.proof_directory;
  // The proof of an earlier run must not stay beside the new formula.
  if (!proofs.empty()) OutputFile::remove(proofs, name + ".drat");

  OutputFile dimacs(options.dimacs_directory.empty() ? proofs : options.dimacs_directory,
                    name + ".cnf");
  std::fprintf(dimacs.stream(), "p cnf %d %td\n", variables_, std::ranges::count(clauses_, 0));
  write_clauses(clauses_, dimacs);
  dimacs.commit();

  if (proofs.empty() || !unsatisfiable_) return;
  // DRAT has no step that adds a premise, so a new solver starts from the finished formula.
  OutputFile proof(proofs, name + ".drat");
  write_clauses(lemmas_, proof);
  write_proof(proof);
  proof.commit();
}

}  // namespace boolmatch::verifier
