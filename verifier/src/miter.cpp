// Tables are compared one output at a time: directly, or by a miter of two circuits.
#include "miter.hpp"

#include <algorithm>
#include <vector>

#include "formula.hpp"

namespace boolmatch::verifier {
namespace {

// An input on which the tables differ, if there is one.
std::optional<Point> solve_output(const Table& f, const Table& g, const Options& options,
                                  const Deadline& deadline, const std::string& name) {
  if (!options.pure && !saves_formulas(options)) {
    return f == g ? std::nullopt : std::optional(f.first_difference(g));
  }
  Formula formula(deadline);
  std::vector<Literal> x(g.inputs());
  for (Literal& input : x) input = formula.variable();
  const Literal g_value = formula.circuit(g, x);
  formula.start_second_circuit(!options.pure);
  const Literal f_value = formula.circuit(f, x);
  formula.add({f_value, g_value});
  formula.add({-f_value, -g_value});
  const bool differ = formula.satisfiable();
  formula.save(options, name);
  if (!differ) return std::nullopt;
  Point input = 0;
  for (int i = 0; i < g.inputs(); ++i) input |= formula.value(x[i]) ? bit(i) : 0;
  return input;
}

// Two tables that are equal just if output j of g is served.
std::pair<Table, Table> tables_to_compare(const Problem& problem, const Transform& transform,
                                          const std::vector<int>& free, std::size_t j) {
  const int k = transform.out[j];
  const Table f = problem.f[k].negated_if(transform.out_neg[j] != 0);
  const Table& g = problem.g[j];
  if (problem.f_care.empty() && problem.g_care.empty() && free.empty()) {
    return {f.wired(transform), g};
  }
  const auto may_be = [&](Table value) {
    if (!problem.f_care.empty()) value = value & problem.f_care[k];
    for (const int input : free) value = value | value.flipped(input);
    return value.wired(transform);
  };
  // What f gives, where it can contradict g, and g itself elsewhere.
  const Table seen = (may_be(f) & ~g) | (~may_be(~f) & g);
  if (problem.g_care.empty()) return {seen, g};
  return {seen & problem.g_care[j], g & problem.g_care[j]};
}

std::optional<Difference> compare_tables(const Problem& problem, const Transform& transform,
                                         const std::vector<int>& free, const Options& options,
                                         const Deadline& deadline, const std::string& name) {
  for (std::size_t j = 0; j < problem.g.size(); ++j) {
    deadline.poll();
    if (transform.out[j] < 0) continue;
    const auto [f, g] = tables_to_compare(problem, transform, free, j);
    const std::optional<Point> x =
        solve_output(f, g, options, deadline,
                     problem.g.size() == 1 ? name : name + "-output-" + std::to_string(j));
    if (!x) continue;
    Difference difference{j, {}};
    for (int i = 0; i < problem.inputs; ++i) difference.input.push_back((*x & bit(i)) != 0);
    return difference;
  }
  return std::nullopt;
}

}  // namespace

bool differs_at(const Problem& problem, const Transform& transform, const Difference& where) {
  const std::size_t j = where.output;
  const int k = transform.out[j];
  const bool negated = transform.out_neg[j] != 0;
  if (problem.has_circuits()) {
    std::vector<Word> x(where.input.size());
    std::ranges::transform(where.input, x.begin(), all_if);
    vary_selectors(std::span(x).first(problem.selectors));
    std::vector<Word> y;
    for (std::size_t i = 0; i < transform.in.size(); ++i) {
      y.push_back((transform.in[i] < 0 ? 0 : x[transform.in[i]]) ^
                  all_if(transform.in_neg[i] != 0));
    }
    const auto value = [](const Circuit& circuit, std::size_t sink, const std::vector<Word>& at) {
      return value_of(circuit.sinks[sink], circuit.gates.simulate(at));
    };
    return (value(*problem.f_circuit, k, y) ^ all_if(negated)) != value(*problem.g_circuit, j, x);
  }
  Point x = 0;
  for (int i = 0; i < problem.inputs; ++i) x |= where.input[i] ? bit(i) : 0;
  const Point y = wired_point(transform, x);
  return (problem.f_care.empty() || problem.f_care[k][y]) &&
         (problem.g_care.empty() || problem.g_care[j][x]) &&
         (problem.f[k][y] != negated) != problem.g[j][x];
}

std::optional<Difference> find_difference(const Problem& problem, const Transform& transform,
                                          const std::vector<int>& free, const Options& options,
                                          const Deadline& deadline, const std::string& name) {
  auto difference = problem.has_circuits()
                        ? sweep_circuits(problem, transform, free, options, deadline, name)
                        : compare_tables(problem, transform, free, options, deadline, name);
  if (difference && free.empty() && !differs_at(problem, transform, *difference)) {
    throw std::logic_error("the miter's counterexample does not replay");
  }
  return difference;
}

}  // namespace boolmatch::verifier
