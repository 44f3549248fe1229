// Which search a problem gets.
#include "search.hpp"

#include "miter.hpp"

namespace boolmatch::verifier {
namespace {

// The search by points tries every set of f's inputs as the load of an input of g.
constexpr int widest_tied_by_points = 8;
constexpr int widest_by_points = 12;

std::shared_ptr<const Circuit> circuit_of(const std::vector<Table>& tables, int inputs,
                                          const Deadline& deadline) {
  auto circuit = std::make_shared<Circuit>(Circuit{Aig(inputs)});
  for (const Table& table : tables) {
    deadline.poll();
    circuit->sinks.push_back(circuit->gates.add_table(table));
  }
  return circuit;
}

SearchResult choose_search(const Problem& problem, const Options& options, const Deadline& deadline,
                           const std::string& name) {
  if (problem.has_circuits()) return search_circuits(problem, options, deadline, name);
  const bool complete = !problem.has_care_sets();
  if (complete && !problem.spares_pins()) return search_by_cases(problem, options, deadline, name);
  if (complete && !suits_tables(problem)) {
    return search_circuits(with_circuits(problem, deadline), options, deadline, name);
  }
  return {search_by_points(problem, problem.g.size(), options.pure, deadline), "exhaustion"};
}

}  // namespace

bool suits_tables(const Problem& problem) {
  if (problem.needs_circuits()) return false;
  if (problem.spares_pins()) {
    return problem.inputs <= (problem.tie ? widest_tied_by_points : widest_by_points);
  }
  return problem.inputs <= max_inputs && problem.g_outputs() <= max_table_bits >> problem.inputs;
}

Problem with_tables(const Problem& circuits, const Deadline& deadline) {
  Problem tables = circuits;
  tables.f = tabulate(*circuits.f_circuit, circuits.inputs, deadline);
  tables.g = tabulate(*circuits.g_circuit, circuits.inputs, deadline);
  tables.f_circuit = tables.g_circuit = nullptr;
  return tables;
}

Problem with_circuits(const Problem& tables, const Deadline& deadline) {
  Problem circuits = tables;
  circuits.f_circuit = circuit_of(tables.f, tables.inputs, deadline);
  circuits.g_circuit = circuit_of(tables.g, tables.inputs, deadline);
  circuits.f = circuits.g = {};
  return circuits;
}

SearchResult search(const Problem& problem, const Options& options, const Deadline& deadline,
                    const std::string& name) {
  SearchResult result = choose_search(problem, options, deadline, name);
  if (const auto& found = result.transform) {
    if (objection_to(*found, problem, Claim::equivalent) ||
        find_difference(problem, *found, unpaired_latches(*found, problem), {}, deadline, "")) {
      throw std::logic_error("the transform that the search found does not replay");
    }
  }
  return result;
}

}  // namespace boolmatch::verifier
