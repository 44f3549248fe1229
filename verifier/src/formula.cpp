// The only file that knows CaDiCaL.
#include "formula.hpp"

#include <algorithm>
#include <cadical.hpp>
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

}  // namespace

class Formula::Solver : public CaDiCaL::Terminator {
 public:
  explicit Solver(const Deadline& deadline, std::FILE* proof = nullptr) : deadline_(deadline) {
    cadical_.set("quiet", 1);
    cadical_.connect_terminator(this);
    if (proof != nullptr) {
      cadical_.set("binary", 0);
      cadical_.trace_proof(proof, "proof");
    }
  }

  // The formula may have grown since the last call.
  bool satisfiable(const Formula& formula) {
    cadical_.reserve(formula.variables_);
    give(formula.clauses_, given_clauses_);
    give(formula.lemmas_, given_lemmas_);
    for (;;) {
      deadline_.poll();
      if (const int status = cadical_.solve(); status != 0) return status == 10;
    }
  }

  bool value(int variable) { return cadical_.val(variable) > 0; }
  bool terminate() override { return deadline_.passed(); }

 private:
  void give(const std::vector<Literal>& literals, std::size_t& given) {
    for (; given < literals.size(); ++given) {
      if (given % 65536 == 0) deadline_.poll();
      cadical_.add(literals[given]);
    }
  }

  const Deadline& deadline_;
  CaDiCaL::Solver cadical_;
  std::size_t given_clauses_ = 0, given_lemmas_ = 0;
};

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

bool Formula::satisfiable() {
  if (!solver_) solver_ = std::make_unique<Solver>(deadline_);
  unsatisfiable_ = !solver_->satisfiable(*this);
  if (unsatisfiable_) return false;
  model_.resize(variables_ + 1);
  for (int v = 1; v <= variables_; ++v) model_[v] = solver_->value(v);
  return true;
}

bool Formula::value(Literal literal) const {
  const std::size_t v = std::abs(literal);
  return (v < model_.size() && model_[v]) == (literal > 0);
}

void Formula::save(const Options& options, const std::string& name) const {
  if (!saves_formulas(options)) return;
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
  if (Solver(deadline_, proof.stream()).satisfiable(*this)) {
    throw std::logic_error("the SAT solver gave two answers for one formula");
  }
  proof.commit();
}

}  // namespace boolmatch::verifier
