#include "circuits/prove/encoder.hpp"

#include <array>
#include <cstdlib>
#include <optional>

#include "circuits/aig/simulator.hpp"

namespace boolmatch::sat {

void Encoder::restart(Solver& solver) {
  solver_ = &solver;
  for (const Node node : bound_) literals_[node] = 0;
  bound_.clear();
  sources_.clear();
}

void Encoder::fit() {
  literals_.resize(circuit_.size());
  literals_[0] = -truth;
}

void Encoder::bind(Node node, Literal literal) {
  if (node >= literals_.size()) fit();
  literals_[node] = literal;
  bound_.push_back(node);
}

Literal Encoder::literal(Signal signal) {
  fit();
  stack_.assign(1, signal.node());
  while (!stack_.empty()) {
    const Node node = stack_.back();
    if (literals_[node] != 0) {
      stack_.pop_back();
    } else if (circuit_.is_gate(node)) {
      encode(node);
    } else {
      bind(node, solver_->variable());
      sources_.push_back(node);
    }
  }
  return known(signal);
}

/// Binds the gate, or stacks the fanins that it must wait for.
void Encoder::encode(Node node) {
  const auto ready = [&](std::span<const Signal> fanins) {
    const std::size_t height = stack_.size();
    for (const Signal fanin : fanins) {
      if (known(fanin) == 0) stack_.push_back(fanin.node());
    }
    return stack_.size() == height;
  };
  const auto [left, right] = circuit_.gate(node);
  const auto parts =
      known(left) == 0 && known(right) == 0 ? aig::as_choice(circuit_, node) : std::nullopt;
  if (parts) {
    if (ready(*parts))
      bind(node, choice(known((*parts)[0]), known((*parts)[1]), known((*parts)[2])));
  } else if (ready(std::array{left, right})) {
    bind(node, solver_->both(known(left), known(right)));
  }
}

Literal Encoder::choice(Literal condition, Literal then, Literal otherwise) {
  if (condition == truth || then == otherwise) return then;
  if (condition == -truth) return otherwise;
  if (std::abs(then) == truth || std::abs(otherwise) == truth) {
    if (std::abs(then) != truth) return choice(-condition, otherwise, then);
    return then == truth ? -solver_->both(-condition, -otherwise)
                         : solver_->both(-condition, otherwise);
  }
  const Literal result = solver_->variable();
  solver_->add({-condition, -then, result});
  solver_->add({-condition, then, -result});
  solver_->add({condition, -otherwise, result});
  solver_->add({condition, otherwise, -result});
  if (then != -otherwise) {
    solver_->add({-then, -otherwise, result});
    solver_->add({then, otherwise, -result});
  }
  return result;
}

}  // namespace boolmatch::sat
