// One miter an output: the circuit of g XOR that of the wired f.
#include "miter.hpp"

#include <algorithm>
#include <vector>

#include "formula.hpp"

namespace boolmatch::verifier {
namespace {

bool is_permutation(std::vector<int> pins, std::size_t count) {
  std::ranges::sort(pins);
  for (std::size_t i = 0; i < pins.size(); ++i) {
    if (std::cmp_not_equal(pins[i], i)) return false;
  }
  return pins.size() == count;
}

bool are_bits(const std::vector<int>& flags, std::size_t count) {
  return flags.size() == count &&
         std::ranges::all_of(flags, [](int f) { return f == 0 || f == 1; });
}

bool negates(const std::vector<int>& flags) { return std::ranges::count(flags, 1) != 0; }

// An input on which the tables differ, if there is one.
std::optional<Point> solve_output(const Table& f, const Table& g, const Options& options,
                                  const Deadline& deadline, const std::string& name) {
  Formula formula(deadline);
  std::vector<Literal> x(g.inputs());
  for (Literal& input : x) input = formula.variable();
  const Literal g_value = formula.circuit(g, x);
  if (!options.pure && !saves_formulas(options)) {
    // With gates shared, equal functions are one literal, and the miter folds to 0. That is
    // quick, but it would leave an outside checker nothing to check.
    if (formula.circuit(f, x) == g_value) return std::nullopt;
    return f.first_difference(g);
  }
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

}  // namespace

std::optional<std::string> objection_to(const Transform& transform, const Problem& problem) {
  const auto& [in, in_neg, out, out_neg] = transform;
  const std::size_t outputs = problem.g.size();
  if (problem.f.size() != outputs) return "f and g have different numbers of outputs";
  if (!is_permutation(in, problem.inputs)) return "\"in\" is no permutation of the inputs";
  if (!is_permutation(out, outputs)) return "\"out\" is no permutation of the outputs";
  if (!are_bits(in_neg, problem.inputs)) return "\"in_neg\" is not a 0 or 1 for each input";
  if (!are_bits(out_neg, outputs)) return "\"out_neg\" is not a 0 or 1 for each output";
  if (problem.equivalence != Equivalence::npn && negates(out_neg)) {
    return "the transform negates an output, which only npn allows";
  }
  if (problem.equivalence == Equivalence::p && negates(in_neg)) {
    return "the transform negates an input, which p does not allow";
  }
  for (const auto& [i, j] : problem.locked_inputs) {
    if (in[i] != j || in_neg[i] != 0) {
      return "the transform breaks the lock on input " + std::to_string(i) + " of f";
    }
  }
  for (const auto& [k, j] : problem.locked_outputs) {
    if (out[j] != k || out_neg[j] != 0) {
      return "the transform breaks the lock on output " + std::to_string(k) + " of f";
    }
  }
  return std::nullopt;
}

std::optional<Counterexample> solve_miter(const Problem& problem, const Transform& transform,
                                          const Options& options, const Deadline& deadline,
                                          const std::string& name) {
  for (std::size_t j = 0; j < problem.g.size(); ++j) {
    deadline.poll();
    const Table& f = problem.f[transform.out[j]];
    const Table& g = problem.g[j];
    const bool negated = transform.out_neg[j] != 0;
    const std::optional<Point> input =
        solve_output(f.wired(transform).negated_if(negated), g, options, deadline,
                     problem.g.size() == 1 ? name : name + "-output-" + std::to_string(j));
    if (!input) continue;
    if ((f[wired_point(transform, *input)] != negated) == g[*input]) {
      throw std::logic_error("the miter's counterexample does not replay on the tables");
    }
    return Counterexample{*input, static_cast<int>(j)};
  }
  return std::nullopt;
}

}  // namespace boolmatch::verifier
