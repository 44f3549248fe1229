#include "circuits/check/power_up.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <map>

#include "circuits/prove/encoder.hpp"

namespace boolmatch::checking {
namespace {

/// For one group of registers: the states that it may be given, and the conflicts to find each.
constexpr unsigned most_cases = 1'024;
constexpr std::uint64_t conflicts_a_case = 2'000;

/// Where flops have moved forward, GOLDEN's earlier ones must take values that explain REVISED's.
/// Each case is one state of `chosen`, for all the states of REVISED that it explains.
void explain(Machine& machine, const std::vector<Node>& chosen, const std::vector<Equality>& wanted,
             Budget& budget) {
  Circuit& graph = machine.graph;
  std::array holds = {!Signal()};
  for (const auto& [a, b] : wanted) holds[0] = graph.both(holds[0], !graph.differ(a, b));
  const Circuit condition = extract(graph, holds);
  std::vector<Signal> drivers = graph.sources();
  for (Node node = 1; node <= drivers.size(); ++node)
    drivers[node - 1] = machine.power_up[node].value_or(Signal(node));
  const auto instance = [&] {
    budget.spend(30 * Work{condition.size()});
    return graph.add_instance(condition, drivers, {holds[0]}).front();
  };
  Signal explained = instance();
  for (const Node node : chosen) drivers[node - 1] = Signal(node);
  sat::Solver solver(budget);
  sat::Encoder encoder(graph, solver);
  const sat::Literal fits = encoder.literal(instance());
  std::vector<sat::Literal> choices;
  choices.reserve(chosen.size());
  for (const Node node : chosen) choices.push_back(encoder.literal(Signal(node)));
  // A state of REVISED that nothing explains is left to the proof, which then fails.
  for (unsigned count = 0; count < most_cases; ++count) {
    if (solver.solve(std::array{fits, encoder.literal(!explained)}, conflicts_a_case) !=
        sat::Answer::satisfiable)
      break;
    for (std::size_t k = 0; k < chosen.size(); ++k)
      drivers[chosen[k] - 1] = Signal::constant(solver.value(choices[k]));
    const Signal is_case = instance();
    explained = graph.either(explained, is_case);
    for (const Node node : chosen)
      machine.power_up[node] =
          graph.choose(is_case, drivers[node - 1], machine.power_up[node].value());
  }
}

}  // namespace

bool choose_power_up(Machine& machine, const Equalities& later, Budget& budget) {
  const Product& product = machine.product;
  const auto reads_only = [&](Node node, std::size_t side) {
    return machine.reads[node] == 1 << side;
  };
  // For the leader of a class, its first signal in REVISED that reads only states.
  std::map<Node, Signal> witnesses;
  for (const Node node : machine.signals) {
    const Signal leader = later.leader(Signal(node));
    if (reads_only(node, revised))
      witnesses.try_emplace(leader.node(), Signal(node).negated_if(leader.negated()));
  }
  witnesses[0] = Signal();
  const auto witness_of = [&](Node node) {
    const Signal leader = later.leader(Signal(node));
    const auto found = witnesses.find(leader.node());
    return found == witnesses.end() ? std::nullopt
                                    : std::optional(found->second.negated_if(leader.negated()));
  };
  const std::vector<std::optional<Signal>> before = machine.power_up;
  std::vector<bool> is_free(machine.reads.size());
  for (const std::size_t at : machine.registers) {
    const Register& one = product.registers[at];
    if (!product.is_golden(at) || one.initial != Circuit::Initial::unknown) continue;
    const std::optional<Signal> partner = machine.partners[at];
    if (partner && later.leader(*partner) == later.leader(one.state)) continue;
    const std::optional<Signal> witness = witness_of(one.state.node());
    if (witness) machine.power_up[one.state.node()] = witness;
    is_free[one.state.node()] = !witness;
  }
  // Groups of free registers, joined by the signals that equal a register of REVISED.
  std::vector<Equality> wanted;
  std::vector<Signal> roots;
  for (const Node node : machine.signals) {
    const std::optional<Signal> witness =
        reads_only(node, golden) ? witness_of(node) : std::nullopt;
    if (!witness || !machine.is_state(witness->node()) || !machine.graph.is_gate(node)) continue;
    wanted.push_back({Signal(node), *witness});
    roots.emplace_back(node);
  }
  const std::vector<bool> is_read = machine.graph.cone(roots);
  boost::disjoint_sets_with_storage<> groups(is_free.size());
  for (Node node = 0; node < is_free.size(); ++node) {
    if (!is_read[node] || !machine.graph.is_gate(node)) continue;
    for (const Signal fanin : {machine.graph.gate(node).left, machine.graph.gate(node).right}) {
      if (!is_free[fanin.node()]) continue;
      is_free[node] = true;
      groups.union_set(node, fanin.node());
    }
  }
  std::map<std::size_t, std::pair<std::vector<Node>, std::vector<Equality>>> jobs;
  for (Node node = 1; node <= machine.sources(); ++node) {
    if (is_free[node] && is_read[node]) jobs[groups.find_set(node)].first.push_back(node);
  }
  for (const Equality& one : wanted) {
    if (is_free[one[0].node()]) jobs[groups.find_set(one[0].node())].second.push_back(one);
  }
  for (const auto& [group, job] : jobs) explain(machine, job.first, job.second, budget);
  return machine.power_up != before;
}

}  // namespace boolmatch::checking
