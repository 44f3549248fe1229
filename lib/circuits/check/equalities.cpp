#include "circuits/check/equalities.hpp"

#include <map>

#include "circuits/prove/encoder.hpp"

namespace boolmatch::checking {
namespace {

/// For one equality. Most need very few, since all before it are taken for granted.
constexpr std::uint64_t quick_conflicts = 300;
/// What follows a counterexample tends to split more.
constexpr unsigned rounds_after_counterexample = 6;
/// After so many counterexamples that split nothing, the frames are out of date.
constexpr unsigned most_stale_counterexamples = 4;

}  // namespace

Equalities::Equalities(std::vector<Node> members, const Row& nodes)
    : followers_(std::move(members)) {
  for (Node node = 0; node < nodes.size(); ++node) leaders_.emplace_back(node);
  for (const Node node : followers_) leaders_[node] = Signal::constant((nodes[node] & 1) != 0);
  split(nodes);
}

std::vector<Equality> Equalities::list() const {
  std::vector<Equality> all;
  all.reserve(followers_.size());
  for (const Node node : followers_) all.push_back({Signal(node), leaders_[node]});
  return all;
}

bool Equalities::split(const Row& nodes) {
  std::map<std::pair<Node, Word>, Signal> parts;
  for (const Node node : followers_) {
    Signal& leader = leaders_[node];
    if (nodes[node] == value_of(nodes, leader)) continue;
    const Signal own = Signal(node).negated_if(leader.negated());
    leader = parts.try_emplace({leader.node(), value_of(nodes, own)}, own)
                 .first->second.negated_if(leader.negated());
  }
  tidy();
  return !parts.empty();
}

void Equalities::drop(Node follower) {
  leaders_[follower] = Signal(follower);
  tidy();
}

void Equalities::keep_marked(const Machine& machine, const std::vector<bool>& marks) {
  std::vector<bool> is_kept = marks;
  for (const Node node : followers_) {
    if (marks[node] && leaders_[node].node() != 0) is_kept[leaders_[node].node()] = true;
  }
  is_kept[0] = false;
  for (const Node node : followers_) {
    if (!is_kept[node] && !is_kept[leaders_[node].node()] && !machine.is_state(node))
      leaders_[node] = Signal(node);
  }
  tidy();
}

void Equalities::tidy() {
  std::erase_if(followers_, [&](Node node) { return leaders_[node].node() == node; });
}

/// One or two copies of the machine, in which each signal is replaced by its leader. That is right
/// as long as all before it equal theirs, so each claim is a local one.
class EqualityProver::Frames {
 public:
  struct Claim {
    /// The follower, if it is about one.
    Node node;
    Equality sides;
  };

  Frames(const Machine& machine, const Situation& situation, Budget& budget)
      : machine_(machine), circuit(with_inputs(2 * machine.sources())) {
    budget.spend(100 * Work{machine.graph.size()});
    for (std::size_t i = 0; i < machine.sources(); ++i) sources.push_back(input_signal(i));
    if (situation.kind == Situation::Kind::power_up) {
      // GOLDEN's depend on REVISED's, which may be known.
      for (unsigned pass = 0; pass < 2; ++pass)
        move_on(copied(nullptr, nullptr), machine.power_up, false);
      return;
    }
    const Rounds& rounds = situation.rounds;
    for (const Signal reset : machine.product.resets) {
      if (rounds.in_reset) sources[reset.node() - 1] = Signal::constant(!reset.negated());
    }
    std::vector<Claim> granted;
    for (const Equalities* given : situation.given) {
      copies = copied(given, &granted);
      for (Node node = 1; node <= machine.sources(); ++node) sources[node - 1] = copies[node];
    }
    for (const auto& [node, sides] : granted) {
      // A source that was replaced is read nowhere, unless an earlier copy has it.
      if (node > machine.sources() || situation.given.size() > 1)
        assumed.push_back(!circuit.differ(sides[0], sides[1]));
    }
    if (situation.kind == Situation::Kind::state) return;
    if (rounds.tick) {
      sources[machine.tick(*rounds.tick).node() - 1] = !Signal();
    } else if (!rounds.may_idle && !machine.clocks.empty()) {
      // Where nothing else moves, the first clock ticks.
      Signal moves = copy_of(machine.forced, copies);
      for (std::size_t c = 1; c < machine.clocks.size(); ++c)
        moves = circuit.either(moves, machine.tick(c));
      sources[machine.tick(0).node() - 1] = circuit.either(machine.tick(0), !moves);
    }
    move_on(copied(situation.given.back(), &granted), machine.next, true);
  }

  void claim(const Equalities& equalities) { copied(&equalities, &claims); }
  void claim(std::span<const Equality> goals) {
    for (const auto& [a, b] : goals)
      claims.push_back({0, {copy_of(a, copies), copy_of(b, copies)}});
  }

  /// Asks the full prover about these claims, each where all that is assumed holds.
  std::vector<prove::Claim> prove(std::span<const Claim> hard, Work work, Budget& budget) const {
    prove::Miter miter{.circuit = circuit};
    const Signal all = miter.circuit.all_of(assumed);
    for (const auto& [node, sides] : hard)
      miter.claims.push_back(
          {miter.circuit.both(sides[0], all), miter.circuit.both(sides[1], all)});
    miter.all_or_nothing = true;
    prove::Prover prover(std::move(miter), budget);
    prover.run(work);
    return prover.claims();
  }

 private:
  const Machine& machine_;

  static Signal copy_of(Signal signal, const std::vector<Signal>& of_nodes) {
    return of_nodes[signal.node()].negated_if(signal.negated());
  }

  std::vector<Signal> copied(const Equalities* equalities, std::vector<Claim>* replaced) {
    const Circuit& graph = machine_.graph;
    std::vector<Signal> made(graph.size());
    for (Node node = 1; node < graph.size(); ++node) {
      made[node] = !graph.is_gate(node) ? sources[node - 1]
                                        : circuit.both(copy_of(graph.gate(node).left, made),
                                                       copy_of(graph.gate(node).right, made));
      const Signal leader =
          equalities == nullptr ? made[node] : copy_of(equalities->leader(Signal(node)), made);
      if (leader != made[node])
        replaced->push_back({node, {std::exchange(made[node], leader), leader}});
    }
    return made;
  }

  void move_on(const std::vector<Signal>& before, std::span<const std::optional<Signal>> states,
               bool has_new_inputs) {
    for (Node node = 1; node <= machine_.sources(); ++node) {
      if (const std::optional<Signal> state = states[node]) {
        sources[node - 1] = copy_of(*state, before);
      } else if (has_new_inputs) {
        sources[node - 1] = input_signal(machine_.sources() + node - 1);
      }
    }
  }

 public:
  Circuit circuit;
  /// Those of the machine, where the claims are.
  std::vector<Signal> sources;
  /// Its nodes in the state that is given.
  std::vector<Signal> copies;
  std::vector<Signal> assumed;
  std::vector<Claim> claims;
};

namespace {

/// Quick questions about the claims of some frames.
class QuickSolver {
 public:
  QuickSolver(const Circuit& circuit, std::span<const Signal> assumed, Budget& budget)
      : solver_(budget), encoder_(circuit, solver_) {
    for (const Signal holds : assumed) solver_.add({encoder_.literal(holds)});
  }

  sat::Answer can_differ(const Equality& sides) {
    if (sides[0] == sides[1]) return sat::Answer::unsatisfiable;
    const sat::Literal a = encoder_.literal(sides[0]);
    const sat::Literal b = encoder_.literal(sides[1]);
    for (const int sign : {1, -1}) {
      const sat::Answer answer = solver_.solve(std::array{sign * a, -sign * b}, quick_conflicts);
      if (answer != sat::Answer::unsatisfiable) return answer;
      solver_.add({-sign * a, sign * b});
    }
    return sat::Answer::unsatisfiable;
  }

  /// Sets the inputs that the last answer has fixed.
  void read_model(Row& inputs) {
    for (const Node source : encoder_.sources())
      inputs[source - 1] = all_if(solver_.value(encoder_.literal(Signal(source))));
  }

 private:
  sat::Solver solver_;
  sat::Encoder encoder_;
};

}  // namespace

EqualityProver::EqualityProver(Machine& machine, Budget& budget, Work work)
    : machine_(machine), budget_(budget), quota_(budget, work), is_hard_(machine.is_paired) {}

void EqualityProver::mind_work() const {
  if (quota_.exhausted()) throw OverBudget();
}

bool EqualityProver::explore(Equalities& equalities, Row row, bool in_reset, unsigned rounds) {
  bool has_split = false;
  for (unsigned round = 0; round <= rounds; ++round) {
    if (round > 0) row = machine_.advance(row, {in_reset});
    budget_.spend(4 * equalities.followers().size());
    has_split |= equalities.split(machine_.observe(row));
  }
  mind_work();
  return has_split;
}

bool EqualityProver::tighten(Equalities& equalities, const Situation& situation) {
  bool has_split = false;
  while (pass(equalities, situation)) has_split = true;
  return has_split;
}

// A counterexample is a state that the weakest provable classes allow too, and so is each state
// after it. Splitting by them loses nothing.
bool EqualityProver::pass(Equalities& equalities, const Situation& situation) {
  mind_work();
  Frames frames(machine_, situation, budget_);
  frames.claim(equalities);
  const Equalities before = equalities;
  const bool in_reset = situation.rounds.in_reset;
  const auto learn = [&](const Row& inputs) {
    const Row nodes = simulated(frames.circuit, inputs, budget_);
    Row row;
    for (const Signal source : frames.sources) row.push_back(value_of(nodes, source));
    const bool has_split = equalities.split(simulated(machine_.graph, row, budget_));
    return explore(equalities, std::move(row), in_reset, rounds_after_counterexample) || has_split;
  };
  QuickSolver solver(frames.circuit, frames.assumed, budget_);
  Rng random(budget_.spent());
  Row inputs(frames.circuit.inputs().size());
  std::vector<Frames::Claim> hard;
  bool has_split = false;
  unsigned stale = 0;
  // Signals that only seem constant are the likeliest to split, and then the others can wait.
  const auto seems_constant = [&](const Frames::Claim& claim) {
    return before.leader(Signal(claim.node)).node() == 0;
  };
  std::ranges::stable_partition(frames.claims, seems_constant);
  for (const Frames::Claim& claim : frames.claims) {
    if (has_split && !seems_constant(claim) && seems_constant(*(&claim - 1))) break;
    const Signal follower(claim.node);
    if (equalities.leader(follower) != equalities.leader(before.leader(follower))) continue;
    const sat::Answer answer =
        is_hard_[claim.node] ? sat::Answer::unknown : solver.can_differ(claim.sides);
    mind_work();
    if (answer == sat::Answer::unknown) {
      is_hard_[claim.node] = true;
      hard.push_back(claim);
    } else if (answer == sat::Answer::satisfiable) {
      for (Word& word : inputs) word = random.word();
      solver.read_model(inputs);
      if (!learn(inputs) && ++stale == most_stale_counterexamples) break;
      has_split = true;
    }
  }
  if (has_split || hard.empty()) return has_split;
  const std::vector<prove::Claim> verdicts = frames.prove(hard, quota_.left() / 2, budget_);
  for (std::size_t at = 0; at < hard.size(); ++at) {
    if (verdicts[at].status != Status::refuted) continue;
    is_hard_[hard[at].node] = false;
    std::ranges::transform(verdicts[at].counterexample, inputs.begin(), all_if);
    if (learn(inputs) || has_split) has_split = true;
  }
  if (has_split) return true;
  for (std::size_t at = 0; at < hard.size(); ++at) {
    if (verdicts[at].status == Status::proved) continue;
    equalities.drop(hard[at].node);
    has_split = true;
  }
  return has_split;
}

bool EqualityProver::implies(const Equalities& given, std::span<const Equality> goals) {
  Frames frames(machine_, {Situation::Kind::state, {&given}}, budget_);
  frames.claim(goals);
  QuickSolver solver(frames.circuit, frames.assumed, budget_);
  std::vector<Frames::Claim> hard;
  for (const Frames::Claim& claim : frames.claims) {
    const sat::Answer answer = solver.can_differ(claim.sides);
    if (answer == sat::Answer::satisfiable) return false;
    if (answer == sat::Answer::unknown) hard.push_back(claim);
    mind_work();
  }
  if (hard.empty()) return true;
  const std::vector<prove::Claim> verdicts = frames.prove(hard, quota_.left(), budget_);
  return std::ranges::count(verdicts, Status::proved, &prove::Claim::status) == std::ssize(hard);
}

}  // namespace boolmatch::checking
