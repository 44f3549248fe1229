// Numbers the locks and groups the outputs.
#include "side.hpp"

#include <map>
#include <utility>

namespace boolmatch::verifier {
namespace {

using Pair = std::pair<int, int>;

std::vector<int> lock_numbers(std::size_t pins, const std::vector<Pair>& locks, int Pair::*pin) {
  std::vector<int> numbers(pins);
  int number = 0;
  for (const Pair& lock : locks) numbers[lock.*pin] = ++number;
  return numbers;
}

Side side_of(const Problem& problem, const std::vector<Table>& tables, int Pair::*pin) {
  Side side;
  side.input_locks = lock_numbers(problem.inputs, problem.locked_inputs, pin);
  for (int i = 0; i < problem.inputs; ++i) {
    if (problem.equivalence == Equivalence::p || side.input_locks[i] != 0) {
      side.never_negated |= bit(i);
    }
  }
  const std::vector<int> locks = lock_numbers(tables.size(), problem.locked_outputs, pin);
  std::map<std::pair<int, Table>, std::size_t> group_of;
  for (std::size_t k = 0; k < tables.size(); ++k) {
    const bool negatable = problem.equivalence == Equivalence::npn && locks[k] == 0;
    const bool negated = negatable && tables[k][0];
    Table table = tables[k].negated_if(negated);
    const auto [entry, is_new] = group_of.try_emplace({locks[k], table}, side.groups.size());
    if (is_new) side.groups.push_back({std::move(table), negatable, locks[k]});
    side.groups[entry->second].outputs.push_back(static_cast<int>(k));
    side.groups[entry->second].negated.push_back(negated);
  }
  side.outputs = tables.size();
  for (OutputGroup& group : side.groups) {
    for (int i = 0; i < problem.inputs; ++i) {
      if (group.table.depends_on(i)) group.support.push_back(i);
    }
    const bool whole = std::cmp_equal(group.support.size(), problem.inputs);
    group.on_support = whole ? group.table : group.table.on(group.support);
  }
  return side;
}

}  // namespace

Side side_of_f(const Problem& problem) { return side_of(problem, problem.f, &Pair::first); }
Side side_of_g(const Problem& problem) { return side_of(problem, problem.g, &Pair::second); }

}  // namespace boolmatch::verifier
