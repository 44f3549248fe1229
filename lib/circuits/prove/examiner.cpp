#include "circuits/prove/examiner.hpp"

namespace boolmatch::prove {
namespace {

/// Each answer costs time for every variable, needed or not, so a large solver is not kept long.
constexpr unsigned calls_per_solver = 200;
constexpr int large_solver = 1000;

}  // namespace

Reply Examiner::answer(const Question& question, Work work) {
  for (const Signal partner : question.partners) {
    if (window_.proves_equal(question.gate, partner, question.window_gates))
      return {Reply::Kind::equal, partner};
  }
  const Signal partner = question.partners.front();
  if (question.conflicts == 0) return {Reply::Kind::no_window, partner};

  if (!solver_ || (++calls_ >= calls_per_solver && solver_->variables() > large_solver)) {
    solver_ = std::make_unique<sat::Solver>(budget);
    calls_ = 0;
    if (encoder_) encoder_->restart(*solver_);
  }
  sat::Encoder& encoder = encoder_ ? *encoder_ : encoder_.emplace(circuit_, *solver_);
  const sat::Literal x = encoder.literal(question.gate);
  const sat::Literal y = encoder.literal(partner);
  const std::uint64_t conflicts = std::min(solver_->conflicts_for(work), question.conflicts);
  for (const bool high : {true, false}) {
    const std::array assumptions = {sat::negated_if(x, !high), sat::negated_if(y, high)};
    const sat::Answer answer = solver_->solve(assumptions, conflicts);
    if (answer == sat::Answer::unknown) return {Reply::Kind::too_hard, partner};
    if (answer == sat::Answer::satisfiable) {
      Reply reply{Reply::Kind::differs, partner};
      for (const Node node : encoder.sources()) {
        const Signal source(node);
        reply.point.push_back(source.negated_if(!solver_->value(encoder.literal(source))));
      }
      return reply;
    }
    solver_->add({-assumptions[0], -assumptions[1]});
  }
  return {Reply::Kind::equal, partner};
}

}  // namespace boolmatch::prove
