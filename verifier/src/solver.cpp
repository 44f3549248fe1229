// The only file that knows CaDiCaL. It keeps to the calls that versions 1.5 to 3.0 share.
#include "solver.hpp"

#include <cadical.hpp>

namespace boolmatch::verifier {

struct Solver::State : CaDiCaL::Terminator {
  explicit State(const Deadline& limit) : deadline(limit) {}
  bool terminate() override { return deadline.passed(); }

  const Deadline& deadline;
  CaDiCaL::Solver cadical;
  std::size_t literals = 0;
};

Solver::Solver(const Deadline& deadline, Use use, std::FILE* proof)
    : state_(std::make_unique<State>(deadline)) {
  CaDiCaL::Solver& cadical = state_->cadical;
  // A version that lacks an option ignores it.
  cadical.set("quiet", 1);
  cadical.set("profile", 0);
  cadical.set("factor", 0);  // it would number variables of its own among ours
  if (use == Use::many_calls) {
    cadical.set("inprocessing", 0);
    cadical.set("lucky", 0);
    cadical.set("preprocesslight", 0);
  }
  cadical.connect_terminator(state_.get());
  if (proof != nullptr) {
    cadical.set("binary", 0);
    cadical.trace_proof(proof, "proof");
  }
}

Solver::~Solver() = default;

void Solver::add_literal(Literal literal) {
  if (++state_->literals % 65536 == 0) state_->deadline.poll();
  state_->cadical.add(literal);
}

void Solver::add(std::initializer_list<Literal> clause) {
  for (const Literal literal : clause) add_literal(literal);
  add_literal(0);
}

Answer Solver::solve(std::initializer_list<Literal> assumptions, int conflicts) {
  for (const Literal literal : assumptions) state_->cadical.assume(literal);
  state_->cadical.limit("conflicts", conflicts);
  state_->deadline.poll();
  const int status = state_->cadical.solve();
  if (status != 0) return status == 10 ? Answer::satisfiable : Answer::unsatisfiable;
  state_->deadline.poll();
  return Answer::unknown;
}

bool Solver::value(int variable) {
  return variable <= state_->cadical.vars() && state_->cadical.val(variable) > 0;
}

}  // namespace boolmatch::verifier
