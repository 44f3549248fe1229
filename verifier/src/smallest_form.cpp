// All orders of the inputs, and for each all their negations, one flip at a time (a Gray code).
#include "smallest_form.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace boolmatch::verifier {
namespace {

std::uint64_t negate_input(std::uint64_t table, int input) {
  const std::uint64_t low = ~variable_word(input, 0);
  return ((table & low) << bit(input)) | ((table >> bit(input)) & low);
}

}  // namespace

std::vector<std::uint64_t> smallest_form(const Problem& problem, const Deadline& deadline) {
  const int inputs = problem.inputs;
  const Point negations = problem.equivalence == Equivalence::p ? 1 : bit(inputs);
  const std::uint64_t output_negation =
      problem.equivalence == Equivalence::npn ? Table::all_ones(inputs) : 0;
  Transform order{std::vector<int>(inputs), std::vector<int>(inputs), {}, {}};
  std::iota(order.in.begin(), order.in.end(), 0);
  std::vector<std::uint64_t> smallest;
  std::vector<std::uint64_t> tables(problem.f.size());
  do {
    deadline.poll();
    for (std::size_t k = 0; k < tables.size(); ++k) {
      tables[k] = problem.f[k].wired(order).slice(0, inputs);
    }
    for (Point step = 0; step < negations; ++step) {
      for (std::uint64_t& table : tables) {
        if (step != 0) table = negate_input(table, std::countr_zero(step));
        table = std::min(table, table ^ output_negation);
      }
      std::ranges::sort(tables);
      if (smallest.empty() || tables < smallest) smallest = tables;
    }
  } while (std::next_permutation(order.in.begin(), order.in.end()));
  return smallest;
}

bool SmallestForms::has(const Problem& problem, const Deadline& deadline) {
  if (problem.f.size() != 1 || problem.inputs > max_enumerated_inputs) {
    throw LimitReached("that takes one table of up to " + std::to_string(max_enumerated_inputs) +
                       " inputs");
  }
  const std::uint64_t form = problem.f[0].slice(0, problem.inputs);
  const std::tuple key(problem.equivalence, problem.inputs, form);
  if (const std::scoped_lock lock(mutex_); confirmed_.contains(key)) return true;
  if (smallest_form(problem, deadline)[0] != form) return false;
  const std::scoped_lock lock(mutex_);
  confirmed_.insert(key);
  return true;
}

}  // namespace boolmatch::verifier
