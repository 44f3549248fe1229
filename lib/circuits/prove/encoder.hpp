// One copy of a circuit in a solver. A cone's clauses are added when it is first asked for.
#pragma once

#include <span>
#include <vector>

#include "base/sat/solver.hpp"
#include "boolmatch/circuit.hpp"

namespace boolmatch::sat {

class Encoder {
 public:
  /// The circuit may grow afterwards.
  Encoder(const Circuit& circuit, Solver& solver) : circuit_(circuit), solver_(&solver) {}

  /// Forgets every node, and goes on with a new copy in this solver.
  void restart(Solver& solver);
  /// Gives a node its literal, which hides its cone.
  void bind(Node node, Literal literal);
  Literal literal(Signal signal);
  /// The sources that got a variable of their own.
  std::span<const Node> sources() const { return sources_; }
  /// Copies their values from the solver, where input i is node i + 1. The others stay.
  void read_model(std::vector<bool>& inputs) const {
    for (const Node source : sources_) inputs[source - 1] = solver_->value(literals_[source]);
  }

 private:
  Literal known(Signal signal) const {
    return negated_if(literals_[signal.node()], signal.negated());
  }
  void fit();
  void encode(Node node);
  Literal choice(Literal condition, Literal then, Literal otherwise);

  const Circuit& circuit_;
  Solver* solver_;
  /// 0 where a node has none yet.
  std::vector<Literal> literals_;
  std::vector<Node> bound_;
  std::vector<Node> sources_;
  std::vector<Node> stack_;
};

}  // namespace boolmatch::sat
