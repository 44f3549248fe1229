#include "circuits/check/advice.hpp"

#include <bit>

#include "circuits/check/invariant.hpp"
#include "circuits/check/patterns.hpp"

namespace boolmatch::checking {
namespace {

/// For each proof with other options.
constexpr Work advising_work = 2'000 * megasteps;
/// Enough for a reset to pass a synchroniser.
constexpr unsigned resetting_cycles = 4;
constexpr unsigned running_cycles = 16;
constexpr std::size_t most_tried_resets = 2;
constexpr Work ranking_work = 200 * megasteps;

/// The registers that an input brings to one state from any, or 0 if none of them moves afterwards:
/// in a dead state, any two designs agree.
std::size_t registers_reset_by(const Product& product, Signal active, Budget& budget) {
  Rng random(0);
  Row row(product.graph.inputs().size());
  for (Word& word : row) word = random.word();
  const auto run = [&](unsigned cycles, bool in_reset) {
    for (unsigned cycle = 0; cycle < cycles; ++cycle) {
      for (Word& word : std::span(row).first(product.input_names.size())) word = random.word();
      row[active.node() - 1] = all_if(in_reset != active.negated());
      const Row nodes = simulated(product.graph, row, budget);
      for (const Register& one : product.registers)
        row[one.state.node() - 1] = value_of(nodes, one.next);
    }
  };
  run(resetting_cycles, true);
  std::vector<std::pair<Node, Word>> fixed;
  for (const Register& one : product.registers) {
    const Word word = row[one.state.node() - 1];
    if (one.live && one.kind == Kind::storage && std::popcount(word) % 64 == 0)
      fixed.emplace_back(one.state.node(), word);
  }
  for (unsigned cycle = 0; cycle < running_cycles && !fixed.empty(); ++cycle) {
    run(1, false);
    if (std::ranges::any_of(fixed,
                            [&](const auto& one) { return row[one.first - 1] != one.second; }))
      return fixed.size();
  }
  return 0;
}

/// The likeliest first.
std::vector<NamedValue> likely_resets(const Product& product, Budget& budget) {
  std::vector<Signal> clocks;
  clocks.reserve(product.registers.size());
  for (const Register& one : product.registers) clocks.push_back(one.clock);
  const std::vector<bool> is_clock = product.graph.cone(clocks);
  const Quota quota(budget, ranking_work);
  std::vector<std::pair<std::size_t, NamedValue>> ranking;
  for (Node node = 1; node <= product.input_names.size() && !quota.exhausted(); ++node) {
    if (!product.is_port(node) || is_clock[node]) continue;
    for (const bool value : {false, true}) {
      ranking.emplace_back(registers_reset_by(product, Signal(node).negated_if(!value), budget),
                           NamedValue{product.input_names[node - 1], value});
    }
  }
  std::ranges::stable_sort(ranking, std::greater(), [](const auto& entry) { return entry.first; });
  std::vector<NamedValue> resets;
  for (const auto& [fixed, reset] : ranking) {
    if (resets.size() < most_tried_resets && fixed > 0 && 2 * fixed >= ranking.front().first)
      resets.push_back(reset);
  }
  return resets;
}

}  // namespace

std::optional<Advice> find_advice(const Trial& trial, Budget& budget) {
  const Product& product = trial.product;
  if (product.registers.empty()) return std::nullopt;
  const auto is_known = [](const Register& one) {
    return one.live && one.initial != Circuit::Initial::unknown;
  };
  std::vector<Advice> candidates;
  const bool may_ignore =
      !product.question.ignore_initial_values &&
      std::ranges::any_of(std::span(product.registers).first(product.end(golden)), is_known);
  if (may_ignore) candidates.push_back({.ignore_initial_values = true});
  if (product.resets.empty()) {
    for (const NamedValue& reset : likely_resets(product, budget)) {
      candidates.push_back({reset});
      if (may_ignore) candidates.push_back({reset, true});
    }
  }
  if (candidates.empty()) return std::nullopt;
  CheckEvidence question = product.question;
  for (const Advice& advice : candidates) {
    if (advice.reset) question.resets = {*advice.reset};
    question.ignore_initial_values =
        product.question.ignore_initial_values || advice.ignore_initial_values;
    if (find_invariant(Product(question), trial, budget, work_for_invariant(trial, advising_work)))
      return advice;
  }
  return std::nullopt;
}

}  // namespace boolmatch::checking
