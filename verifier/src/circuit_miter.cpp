// Circuits are compared in one graph, which holds g and the wired f on shared inputs.
#include <unordered_map>

#include "formula.hpp"
#include "miter.hpp"
#include "sweep.hpp"

namespace boolmatch::verifier {

void save_miter(const Miter& miter, const SweepResult& result, const Options& options,
                const Deadline& deadline, const std::string& name) {
  Formula formula(deadline);
  std::vector<Literal> inputs(miter.gates.inputs());
  for (Literal& input : inputs) input = formula.variable();
  const std::vector<Literal> literals =
      formula.circuit(miter.gates, inputs, std::vector(miter.gates.size(), true));
  std::vector<Literal> differences;
  differences.reserve(miter.pairs.size());
  for (const auto& [a, b] : miter.pairs) {
    differences.push_back(
        a == b ? constant(false)
               : formula.exclusive_or(literal_of(a, literals), literal_of(b, literals)));
  }
  if (differences.empty()) differences = {constant(false)};
  formula.add(differences);
  if (!result.pair) {
    formula.expect_unsatisfiable();
    std::unordered_map<std::size_t, Literal> first;
    for (std::size_t node = 0; node < result.images.size(); ++node) {
      const Edge image = result.images[node];
      const Literal literal = negate_if(image % 2 == 1, literals[node]);
      formula.expect_equal(first.try_emplace(node_of(image), literal).first->second, literal);
    }
  }
  formula.save(options, name);
}

std::optional<Difference> sweep_circuits(const Problem& problem, const Transform& transform,
                                         const std::vector<int>& free, const Options& options,
                                         const Deadline& deadline, const std::string& name,
                                         std::size_t passes) {
  const Circuit& f = *problem.f_circuit;
  const Circuit& g = *problem.g_circuit;
  const std::size_t inputs = problem.inputs;
  Miter miter{Aig(inputs + free.size())};
  std::vector<Edge> x(inputs);
  std::vector<Edge> y(inputs);
  for (std::size_t j = 0; j < inputs; ++j) x[j] = input_edge(j);
  for (std::size_t i = 0; i < transform.in.size(); ++i) {
    y[i] = (transform.in[i] < 0 ? 0 : x[transform.in[i]]) ^ transform.in_neg[i];
  }
  for (std::size_t n = 0; n < free.size(); ++n) y[free[n]] = input_edge(inputs + n);
  const std::vector<Edge> of_f = miter.gates.add_copy(f.gates, y);
  const std::vector<Edge> of_g = miter.gates.add_copy(g.gates, x);
  std::vector<std::size_t> outputs;
  for (std::size_t j = 0; j < g.sinks.size(); ++j) {
    if (transform.out[j] < 0) continue;
    outputs.push_back(j);
    miter.pairs.push_back({image_of(f.sinks[transform.out[j]], of_f) ^ transform.out_neg[j],
                           image_of(g.sinks[j], of_g)});
  }
  SweepResult result = sweep(miter, deadline, passes, means_for(options));
  if (saves_formulas(options)) save_miter(miter, result, options, deadline, name);
  if (!result.pair) return std::nullopt;
  result.input.resize(inputs);
  return Difference{outputs[*result.pair], result.input};
}

}  // namespace boolmatch::verifier
