// The only file of the library that knows CaDiCaL.
#include "base/sat/solver.hpp"

#include <algorithm>
#include <cadical.hpp>
#include <cstdlib>
#include <limits>
#include <utility>

namespace boolmatch::sat {

struct Solver::Engine : CaDiCaL::Terminator, CaDiCaL::Learner {
  explicit Engine(const Deadline& limit) : deadline(limit) {}

  bool terminate() override {
    try {
      deadline.check();
      return false;
    } catch (const LimitReached&) {
      return true;
    }
  }
  // CaDiCaL 1.5 tells its conflicts only by offering each learned clause.
  bool learning(int /*size*/) override {
    ++conflicts;
    return false;
  }
  void learn(int /*literal*/) override {}

  const Deadline& deadline;
  std::uint64_t conflicts = 0;
  CaDiCaL::Solver solver;
};

Solver::Solver(Budget& budget, Use use)
    : budget_(budget), engine_(std::make_unique<Engine>(budget.deadline())) {
  budget_.spend(60'000);
  CaDiCaL::Solver& solver = engine_->solver;
  // A version that lacks an option ignores it.
  solver.set("quiet", 1);
  solver.set("factor", 0);
  solver.set("profile", 0);
  if (use == Use::many_calls) {
    for (const char* option : {"inprocessing", "lucky", "walk", "compact"}) solver.set(option, 0);
  }
  solver.connect_terminator(engine_.get());
  solver.connect_learner(engine_.get());
  add({variable()});
}

Solver::~Solver() = default;

Literal Solver::variable() {
  ++variables_;
#if defined(CADICAL_MAJOR) && CADICAL_MAJOR >= 3
  return engine_->solver.declare_one_more_variable();
#else
  return variables_;
#endif
}

void Solver::add(std::span<const Literal> clause) {
  for (const Literal literal : clause) engine_->solver.add(literal);
  engine_->solver.add(0);
  budget_.spend(100 + 50 * clause.size());
}

void Solver::at_most_one(std::span<const Literal> literals) {
  if (literals.size() <= 6) {
    for (std::size_t a = 0; a < literals.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) add({-literals[a], -literals[b]});
    }
    return;
  }
  Literal earlier = literals.front();
  for (const Literal literal : literals.subspan(1)) {
    const Literal so_far = variable();
    add({-earlier, -literal});
    add({-earlier, so_far});
    add({-literal, so_far});
    earlier = so_far;
  }
}

Literal Solver::both(Literal a, Literal b) {
  if (a == -truth || b == -truth || a == -b) return -truth;
  if (a == truth || a == b) return b;
  if (b == truth) return a;
  const Literal result = variable();
  add({-result, a});
  add({-result, b});
  add({result, -a, -b});
  return result;
}

void Solver::prefer(Literal literal) { engine_->solver.phase(literal); }

Answer Solver::solve(std::span<const Literal> assumptions, std::uint64_t conflicts) {
  engine_->deadline.check();
  CaDiCaL::Solver& solver = engine_->solver;
  for (const Literal literal : assumptions) solver.assume(literal);
  solver.limit("conflicts", static_cast<int>(std::min<std::uint64_t>(
                                conflicts, std::numeric_limits<int>::max())));
  const int status = solver.solve();
  const auto size = static_cast<std::uint64_t>(variables_);
  budget_.spend(3000 + (status == 10 ? 120 : 15) * size +
                std::exchange(engine_->conflicts, 0) * conflict_work());
  if (status == 10) return Answer::satisfiable;
  if (status == 20) return Answer::unsatisfiable;
  engine_->deadline.check();
  return Answer::unknown;
}

// Versions disagree on what `val` says of a negative literal.
bool Solver::value(Literal literal) const {
  return (engine_->solver.val(std::abs(literal)) > 0) == (literal > 0);
}

Work Solver::conflict_work() const {
  return 12'000 + 4 * static_cast<std::uint64_t>(std::min(variables_, 50'000));
}

}  // namespace boolmatch::sat
