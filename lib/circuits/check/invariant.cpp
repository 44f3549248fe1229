// The invariant must last through any round, imply the goals, and be reached from every power-up of
// REVISED. Without a reset it holds at power-up. With one, the clocks may come in any order, so
// each clock input gets a chain of its own: equalities that its first, second, ... tick brings
// about, and that last for the rest of the reset. The ends of all chains together imply the
// invariant.
#include "circuits/check/invariant.hpp"

#include <map>

#include "circuits/check/pairing.hpp"
#include "circuits/check/power_up.hpp"
#include "circuits/check/shake.hpp"

namespace boolmatch::checking {
namespace {

/// Random rounds: to forget the power-up state, to find candidates, and for each phase of the
/// reset.
constexpr unsigned warming_rounds = 64;
constexpr unsigned sampling_rounds = 192;
constexpr unsigned rounds_in_reset = 8;
constexpr unsigned share_beside_full_pairing = 8;
/// A longer reset is seldom of use to a proof.
constexpr unsigned most_phases = 64;

using Place = Situation::Kind;

class InvariantSearch {
 public:
  InvariantSearch(const Product& product, const Trial& trial, bool retiming, Budget& budget,
                  Work work)
      : product_(product),
        budget_(budget),
        machine_(product, trial, retiming, budget),
        prover_(machine_, budget, work),
        cycles_(product.resets.empty() ? 0 : std::min(product.question.reset_cycles, most_phases)) {
  }

  std::optional<Invariant> run() {
    if (auto found = attempts()) return found;
    Row row = after_reset();
    for (unsigned round = 0; round < warming_rounds; ++round) row = machine_.advance(row, {});
    Equalities later = sampled(machine_.signals, row, false);
    later.keep_marked(machine_, machine_.is_left_over);
    prover_.tighten(later, {Place::round, {&later}});
    return choose_power_up(machine_, later, budget_) ? attempts() : std::nullopt;
  }

 private:
  struct Phase {
    std::optional<std::size_t> tick;
    Equalities equal;
  };
  struct Chain {
    /// The edges of one clock input.
    std::vector<std::optional<std::size_t>> ticks{};
    std::vector<Phase> phases{};
    /// Some states in which the last phase has been reached.
    Row sample{};
  };

  Row after_reset() {
    Row row = machine_.random_start();
    for (unsigned cycle = 0; cycle < cycles_; ++cycle) row = machine_.after_cycle(row, true);
    return row;
  }

  Equalities sampled(const std::vector<Node>& members, const Row& row, bool in_reset) {
    Equalities found(members, machine_.observe(row));
    prover_.explore(found, row, in_reset, in_reset ? rounds_in_reset : sampling_rounds);
    return found;
  }

  bool goals_fail_in_simulation() {
    Row row = after_reset();
    for (unsigned round = 0; round < warming_rounds; ++round) {
      const Row nodes = machine_.observe(row);
      const auto fails = [&](const Equality& goal) {
        return value_of(nodes, goal[0]) != value_of(nodes, goal[1]);
      };
      if (std::ranges::any_of(machine_.goals, fails)) return true;
      row = machine_.advance(row, {});
    }
    return false;
  }

  bool lasts_and_suffices(Equalities& invariant) {
    prover_.tighten(invariant, {Place::round, {&invariant}});
    return prover_.implies(invariant, machine_.premises) &&
           prover_.implies(invariant, machine_.goals);
  }

  // Most invariants hold whatever the paired registers hold. Without the many equalities that only
  // a long run would refute, they are found far sooner.
  std::optional<Invariant> attempts() {
    if (goals_fail_in_simulation()) return std::nullopt;
    Equalities invariant = sampled(machine_.signals, after_reset(), false);
    invariant.keep_marked(machine_, machine_.is_left_over);
    Equalities lean = invariant;
    if (shake(machine_, prover_, after_reset(), lean)) {
      if (auto found = attempt(std::move(lean))) return found;
    }
    return attempt(std::move(invariant));
  }

  std::optional<Invariant> attempt(Equalities invariant) {
    if (cycles_ == 0) prover_.tighten(invariant, {Place::power_up});
    if (!lasts_and_suffices(invariant)) return std::nullopt;
    if (cycles_ == 0) return written(invariant, {}, {});

    const std::vector<Node> members = states_in(invariant);
    const Row start = machine_.random_start();
    Equalities in_reset = sampled(members, start, true);
    prover_.tighten(in_reset, {Place::power_up, {}, {true}});
    prover_.tighten(in_reset, {Place::round, {&in_reset}, {true}});
    if (!prover_.implies(in_reset, machine_.premises)) return std::nullopt;
    std::vector<Chain> chains = empty_chains(start);
    for (bool has_grown = true;;) {
      Situation end{Place::state, {&in_reset}};
      for (const Chain& chain : chains) {
        if (!chain.phases.empty()) end.given.push_back(&chain.phases.back().equal);
      }
      Equalities reached = invariant;
      if (!prover_.tighten(reached, end) || (!has_grown && lasts_and_suffices(reached))) {
        return written(reached, in_reset.list(), chains);
      }
      if (!std::exchange(has_grown, false)) return std::nullopt;
      for (Chain& chain : chains) {
        for (const std::optional<std::size_t> tick : chain.ticks)
          has_grown |= extend(chain, tick, in_reset, members);
      }
    }
  }

  /// The registers, and the signals of the invariant that read nothing else.
  std::vector<Node> states_in(const Equalities& invariant) const {
    std::vector<bool> is_named(machine_.graph.size());
    for (const auto& [follower, leader] : invariant.list())
      is_named[follower.node()] = is_named[leader.node()] = true;
    std::vector<Node> members;
    std::ranges::copy_if(machine_.signals, std::back_inserter(members), [&](Node node) {
      return machine_.is_state(node) ||
             (is_named[node] && machine_.reads[node] < Machine::reads_input);
    });
    return members;
  }

  std::vector<Chain> empty_chains(const Row& start) const {
    std::map<Node, Chain> of_input;
    for (std::size_t c = 0; c < machine_.clocks.size(); ++c) {
      const Node node = machine_.clocks[c].node();
      const bool is_input = product_.is_port(node) || node == product_.implicit_clock.node();
      if (is_input && std::ranges::count(product_.resets, node, &Signal::node) == 0)
        of_input[node].ticks.emplace_back(c);
    }
    // Sets, resets and latches need no tick.
    if (machine_.forced != Signal() && of_input.size() != 1) of_input[0].ticks.emplace_back();
    std::vector<Chain> chains;
    for (auto& [node, chain] : of_input) chains.emplace_back(std::move(chain)).sample = start;
    return chains;
  }

  /// Says whether one more tick brings anything about.
  bool extend(Chain& chain, std::optional<std::size_t> tick, const Equalities& in_reset,
              const std::vector<Node>& members) {
    if (chain.phases.size() == cycles_) return false;
    const Equalities& last = chain.phases.empty() ? in_reset : chain.phases.back().equal;
    Row sample = machine_.advance(chain.sample, {true, tick});
    Equalities equal = sampled(members, sample, true);
    prover_.tighten(equal, {Place::round, {&last}, {true, tick, true}});
    prover_.tighten(equal, {Place::round, {&equal}, {true}});
    if (equal.list() == last.list()) return false;
    chain.sample = std::move(sample);
    chain.phases.push_back({tick, std::move(equal)});
    return true;
  }

  Invariant written(const Equalities& invariant, const std::vector<Equality>& in_reset,
                    const std::vector<Chain>& chains) const {
    Invariant found{.proof = {}, .partners = machine_.partners, .relation = machine_.partners};
    CheckEvidence::Induction& proof = found.proof;
    std::vector<Signal> roots;
    std::map<Signal, std::size_t> numbers;
    const auto number_of = [&](Signal signal) {
      const auto [entry, is_new] = numbers.try_emplace(signal, roots.size());
      if (is_new) roots.push_back(signal);
      return entry->second;
    };
    const auto numbered = [&](const std::vector<Equality>& list) {
      CheckEvidence::Induction::Equalities pairs;
      for (const auto& [a, b] : list) pairs.push_back({number_of(a), number_of(b)});
      return pairs;
    };
    proof.invariant = numbered(invariant.list());
    proof.in_reset = numbered(in_reset);
    for (const Chain& chain : chains) {
      auto& phases = proof.chains.emplace_back();
      for (const Phase& phase : chain.phases)
        phases.push_back({phase.tick, numbered(phase.equal.list())});
    }
    for (std::size_t at = 0; at < product_.registers.size(); ++at) {
      const Register& one = product_.registers[at];
      const bool is_state = machine_.is_state(one.state.node());
      proof.ticks.push_back(is_state ? std::optional(machine_.ticks[at]) : std::nullopt);
      if (!product_.is_golden(at)) continue;
      proof.power_up.push_back(number_of(machine_.power_up[one.state.node()].value_or(Signal())));
      const Signal partner = machine_.partners[at].value_or(one.state);
      if (one.kind == Kind::storage && invariant.leader(partner) != invariant.leader(one.state))
        found.relation[at].reset();
    }
    std::vector<Signal> drivers(machine_.sources());
    for (const std::size_t side : {golden, revised}) {
      for (const Signal source : product_.sources[side]) {
        const Signal input = proof.logic.add_input();
        if (source.node() != 0) drivers[source.node() - 1] = input;
      }
    }
    for (const Signal root : proof.logic.add_instance(machine_.graph, drivers, roots))
      proof.logic.add_output(root);
    return found;
  }

  const Product& product_;
  Budget& budget_;
  Machine machine_;
  EqualityProver prover_;
  /// Those of the reset that a proof may use.
  unsigned cycles_;
};

}  // namespace

Work work_for_invariant(const Trial& trial, Work most) {
  const std::vector<bool> claimed = claimed_in(trial.product, trial.relation);
  for (std::size_t at = 0; at < claimed.size(); ++at) {
    if (trial.product.registers[at].live && !trial.relation[at] && !claimed[at]) return most;
  }
  return most / share_beside_full_pairing;
}

std::optional<Invariant> find_invariant(const Product& product, const Trial& trial, Budget& budget,
                                        Work work) {
  try {
    const Quota quota(budget, work);
    if (auto found = InvariantSearch(product, trial, false, budget, work).run()) return found;
    return InvariantSearch(product, trial, true, budget, quota.left()).run();
  } catch (const OverBudget&) {
    return std::nullopt;
  }
}

}  // namespace boolmatch::checking
