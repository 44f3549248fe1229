#include "circuits/prove/window.hpp"

#include <algorithm>

namespace boolmatch::prove {
namespace {

/// With more leaves the solver is quicker than a table. It gets few conflicts: a window is small.
constexpr std::size_t most_tabled_leaves = 16;
constexpr std::uint64_t most_conflicts = 300;
constexpr std::uint8_t below_both = 3;

}  // namespace

void Window::fit() {
  for (auto node = static_cast<Node>(marks_.size()); node < circuit_.size(); ++node) {
    Mark mark;
    if (circuit_.is_gate(node)) {
      const auto [left, right] = circuit_.gate(node);
      mark.level = 1 + std::max(marks_[left.node()].level, marks_[right.node()].level);
    }
    marks_.push_back(mark);
  }
}

void Window::reach(Node node, std::uint8_t below) {
  Mark& mark = marks_[node];
  if (mark.visit != visit_) {
    mark = {.level = mark.level, .visit = visit_};
    if (node != 0) nodes_.push_back(node);
    if (circuit_.is_gate(node)) {
      frontier_.push_back(std::uint64_t{mark.level} << 32 | node);
      std::ranges::push_heap(frontier_);
    }
  }
  mark.below |= below;
}

void Window::expand(Node node) {
  marks_[node].inner = true;
  inner_.push_back(node);
  reach(circuit_.gate(node).left.node(), marks_[node].below);
  reach(circuit_.gate(node).right.node(), marks_[node].below);
}

bool Window::proves_equal(Signal a, Signal b, std::size_t most_gates) {
  fit();
  ++visit_;
  nodes_.clear();
  inner_.clear();
  frontier_.clear();
  reach(a.node(), 1);
  reach(b.node(), 2);

  // First only the gates that the two do not share, from the top down.
  std::size_t tested = 0;
  const auto test = [&] {
    return std::exchange(tested, inner_.size()) != inner_.size() && holds(a, b);
  };
  while (!frontier_.empty() && inner_.size() < most_gates / 4) {
    std::ranges::pop_heap(frontier_);
    const auto node = static_cast<Node>(frontier_.back());
    frontier_.pop_back();
    if (marks_[node].below != below_both) expand(node);
    if (inner_.size() >= 2 * tested + 8 && test()) return true;
  }
  if (test()) return true;

  // Then the shared ones, nearest first, for what they rule out among the leaves.
  for (std::size_t at = 0; at < nodes_.size() && inner_.size() < most_gates; ++at) {
    if (marks_[nodes_[at]].inner || !circuit_.is_gate(nodes_[at])) continue;
    expand(nodes_[at]);
    if (inner_.size() >= 2 * tested + 4 && test()) return true;
  }
  return test();
}

bool Window::holds(Signal a, Signal b) {
  leaves_.clear();
  gates_.clear();
  std::uint32_t rows = 1;
  for (const Node node : nodes_) {
    if (marks_[node].inner) continue;
    leaves_.push_back(node);
    marks_[node].row = rows++;
  }
  const auto row = [&](Signal s) { return Signal(marks_[s.node()].row).negated_if(s.negated()); };
  std::ranges::sort(inner_);
  for (const Node node : inner_) {
    marks_[node].row = rows++;
    gates_.push_back({row(circuit_.gate(node).left).code(), row(circuit_.gate(node).right).code(),
                      marks_[node].row});
  }
  if (rows_.size() < rows) rows_.resize(rows);
  budget_.spend(40 * std::size_t{rows});
  const auto agree = [&] {
    budget_.spend(3 * std::size_t{rows});
    simulate_gates(gates_, rows_.front().data(), block_words);
    return rows_[row(a).node()] == rows_[row(b).node()].negated_if(a.negated() != b.negated());
  };

  const std::size_t width = leaves_.size();
  if (width > block_variables) {
    while (noise_.size() < width) {
      Rng random(noise_.size());
      noise_.push_back(Lanes::around(false, 1, random));
    }
    std::copy_n(noise_.begin(), width, rows_.begin() + 1);
    if (!agree()) return false;
    if (width > most_tabled_leaves) return holds_by_solver(a, b);
  }
  const std::uint64_t blocks = std::uint64_t{1}
                               << (std::max(width, block_variables) - block_variables);
  for (std::uint64_t block = 0; block < blocks; ++block) {
    for (std::size_t leaf = block == 0 ? 0 : block_variables; leaf < width; ++leaf) {
      rows_[leaf + 1] = Lanes::counting(leaf, block);
    }
    if (!agree()) return false;
  }
  return true;
}

bool Window::holds_by_solver(Signal a, Signal b) {
  // Free leaves say little against a constant, so the solver would mostly be asked in vain.
  if (a.node() == 0 || b.node() == 0) return false;
  sat::Solver solver(budget_);
  std::vector<sat::Literal> literals = {-sat::truth};
  for (std::size_t leaf = 0; leaf < leaves_.size(); ++leaf) literals.push_back(solver.variable());
  const auto literal = [&](std::uint32_t code) {
    return sat::negated_if(literals[code / 2], code % 2 != 0);
  };
  for (const RowGate& gate : gates_)
    literals.push_back(solver.both(literal(gate.left), literal(gate.right)));
  const sat::Literal x = sat::negated_if(literals[marks_[a.node()].row], a.negated());
  const sat::Literal y = sat::negated_if(literals[marks_[b.node()].row], b.negated());
  solver.add({x, y});
  solver.add({-x, -y});
  return solver.solve(sat::truth, most_conflicts) == sat::Answer::unsatisfiable;
}

}  // namespace boolmatch::prove
