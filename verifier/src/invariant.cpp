// In a round, a latch takes its data if it is forced or its tick is 1, and the ticks are free.
// Every step is a series of such rounds. An equality speaks of a state: it holds there for all
// inputs.
#include "invariant.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "formula.hpp"
#include "sweep.hpp"

namespace boolmatch::verifier {
namespace {

// Most claims need very few. The others go to a sweep.
constexpr int quick_conflicts = 200;

// The joint graph with the record's logic and the ticks, where paired boxes and cuts share their
// states.
class Rounds {
 public:
  explicit Rounds(const CheckRecord& record, const SignalProof& proof)
      : joint(record), record_(record) {
    for (const std::optional<std::size_t> tick : proof.ticks)
      tick_count = std::max(tick_count, tick.value_or(0) + 1);
    const std::size_t count = joint.gates.inputs();
    gates = Aig(count + tick_count);
    std::vector<Edge> sources(count);
    for (std::size_t source = 0; source < count; ++source) sources[source] = input_edge(source);
    for (std::size_t latch = 0; latch < record.golden.latches(); ++latch) {
      const std::optional<Image> image = record.power_up[latch];
      if (image && !joint.golden.stores(latch)) {
        sources[joint.golden.state(latch)] =
            input_edge(joint.revised.state(latch_of(*image))) ^ (*image % 2);
      }
    }
    const std::vector<Edge> images = gates.add_copy(joint.gates, sources);
    joint.golden.signals.move_to(images);
    joint.revised.signals.move_to(images);
    sources.clear();
    for (const Edge source : joint.sources) sources.push_back(image_of(source, images));
    of_logic_ = gates.add_copy(proof.logic, sources);
    add_goals();
    next.resize(gates.inputs());
    for (std::size_t at = 0; at < proof.ticks.size(); ++at) {
      const bool is_golden = at < record.golden.latches();
      const Half& half = is_golden ? joint.golden : joint.revised;
      const std::size_t latch = is_golden ? at : at - record.golden.latches();
      const std::optional<std::size_t> tick = proof.ticks[at];
      if (tick && half.stores(latch)) add_latch(half, latch, *tick);
    }
    add_power_up(proof);
  }

  std::size_t tick_source(std::size_t tick) const { return joint.gates.inputs() + tick; }

  Equalities in_gates(Equalities list) const {
    for (auto& sides : list) {
      for (Edge& edge : sides) edge = image_of(edge, of_logic_);
    }
    return list;
  }

  // The nodes that the goals and premises depend on, through any number of rounds.
  std::vector<bool> nodes_read() const {
    std::vector<Edge> roots;
    for (const Equalities* list : {&goals, &premises}) {
      for (const auto& sides : *list) roots.insert(roots.end(), sides.begin(), sides.end());
    }
    for (const std::optional<Edge> edge : next) roots.push_back(edge.value_or(0));
    return gates.cone(roots);
  }

  Joint joint;
  Aig gates{0};
  std::size_t tick_count = 1;
  // For each source that is a latch with a tick. Any other source is free in each round.
  std::vector<std::optional<Edge>> next;
  // For each source, with a variable for each latch of REVISED whose start is unknown.
  std::vector<Edge> power_up;
  // For each tick, the clock of its first flop.
  std::map<std::size_t, Edge> clocks;
  Edge some_forced = 0;
  // The first must hold even in the reset.
  Equalities premises, goals;

 private:
  std::array<Edge, 2> where(Edge care, Edge a, Edge b) {
    return {gates.conjoin(care, a), gates.conjoin(care, b)};
  }

  void add_goals() {
    const Signals& own = joint.golden.signals;
    const Signals& other = joint.revised.signals;
    for (std::size_t j = 0; j < record_.partners.size(); ++j) {
      const std::size_t k = record_.partners[j];
      const bool driven = k != CheckRecord::undriven;
      const Edge known = own.unknown_out[j] ^ 1;
      goals.push_back(where(known, own.floating[j], driven ? other.floating[k] : 1));
      if (driven)
        goals.push_back(where(gates.conjoin(known, own.floating[j] ^ 1), own.out[j], other.out[k]));
    }
    for (const std::size_t j : record_.always_x) goals.push_back({own.unknown_out[j], 1});
    for (std::size_t latch = 0; latch < record_.golden.latches(); ++latch) {
      const std::optional<Image> image = record_.power_up[latch];
      if (!image || joint.golden.stores(latch)) continue;
      (record_.golden.is_loop[latch] ? premises : goals)
          .push_back(where(own.unknown_next[latch] ^ 1, own.next[latch],
                           other.next[latch_of(*image)] ^ (*image % 2)));
    }
  }

  void add_latch(const Half& half, std::size_t latch, std::size_t tick) {
    const Signals& own = half.signals;
    Edge data = own.next[latch];
    // Any value may stand for an x.
    if (const auto image = &half == &joint.golden ? record_.power_up[latch] : std::nullopt) {
      const Edge fill =
          (*image < 2 ? 0 : joint.revised.signals.next[latch_of(*image)]) ^ (*image % 2);
      data = gates.choose(own.unknown_next[latch], fill, data);
    }
    Edge takes = own.force[latch];
    some_forced = gates.disjoin(some_forced, takes);
    if (!is_constant(own.clock[latch])) {
      premises.push_back(
          {own.clock[latch], clocks.try_emplace(tick, own.clock[latch]).first->second});
      takes = gates.disjoin(takes, input_edge(tick_source(tick)));
    }
    next[half.state(latch)] = gates.choose(takes, data, input_edge(half.state(latch)));
  }

  // GOLDEN's choice sees only REVISED's latches, and so no input of the future.
  void add_power_up(const SignalProof& proof) {
    for (std::size_t source = 0; source < gates.inputs(); ++source)
      power_up.push_back(input_edge(source));
    std::vector<Edge> seen(record_.shared.size());
    const auto start = [&](std::size_t source, Start given, Edge otherwise) {
      if (next[source])
        power_up[source] = given == Start::unknown ? otherwise : Edge{given == Start::one};
      return next[source] ? power_up[source] : 0;
    };
    for (std::size_t latch = 0; latch < record_.revised.latches(); ++latch) {
      const std::size_t source = joint.revised.state(latch);
      seen[source] = start(source, record_.revised.starts[latch], input_edge(source));
    }
    const std::vector<Edge> chosen = gates.add_copy(proof.logic, seen);
    const std::vector<Start> starts = golden_starts(record_);
    for (std::size_t latch = 0; latch < starts.size(); ++latch) {
      start(joint.golden.state(latch), starts[latch], image_of(proof.power_up[latch], chosen));
    }
  }

  const CheckRecord& record_;
  std::vector<Edge> of_logic_;
};

// Some copies of the graph of the rounds, with what is assumed of them and what is claimed.
class Implication {
 public:
  explicit Implication(const Rounds& rounds)
      : rounds_(rounds), miter_{Aig(2 * rounds.gates.inputs())} {
    for (std::size_t source = 0; source < rounds.gates.inputs(); ++source)
      sources_.push_back(input_edge(source));
  }

  Implication& at_power_up() {
    const std::vector<Edge> images = copy({}, given_);
    for (std::size_t source = 0; source < sources_.size(); ++source)
      sources_[source] = image_of(rounds_.power_up[source], images);
    return *this;
  }

  Implication& set(const Values& values) {
    for (const auto& [source, value] : values) sources_[source] = Edge{value};
    return *this;
  }

  // A round in which nothing ticks and nothing is forced keeps the state, so it may be left out.
  Implication& without_idle_round() {
    if (rounds_.clocks.empty()) return *this;
    Edge moves = image_of(rounds_.some_forced, copy({}, given_));
    for (const auto& [tick, clock] : rounds_.clocks)
      moves = miter_.gates.disjoin(moves, sources_[rounds_.tick_source(tick)]);
    Edge& first = sources_[rounds_.tick_source(rounds_.clocks.begin()->first)];
    first = rounds_.clocks.size() == 1 && rounds_.some_forced == 0
                ? 1
                : miter_.gates.disjoin(first, moves ^ 1);
    return *this;
  }

  Implication& given(const Equalities& list) {
    images_ = copy(list, given_);
    for (std::size_t source = 0; source < sources_.size(); ++source)
      sources_[source] = images_[source + 1];
    return *this;
  }

  // Needs `given`.
  Implication& after_round() {
    for (std::size_t source = 0; source < sources_.size(); ++source) {
      const std::optional<Edge> next = rounds_.next[source];
      sources_[source] = next ? image_of(*next, images_) : input_edge(sources_.size() + source);
    }
    return *this;
  }

  // Each equality is claimed where all lower ones are put in already, and so all hold if each does.
  Implication& keeps(const Equalities& list) {
    copy(list, miter_.pairs);
    return *this;
  }

  // Needs `given`.
  Implication& meets(const Equalities& list) {
    for (const auto& [a, b] : list)
      miter_.pairs.push_back({image_of(a, images_), image_of(b, images_)});
    return *this;
  }

  bool holds(const Options& options, const Deadline& deadline, const std::string& name) {
    if (!saves_formulas(options) && !given_.empty() && !drop_easy_claims(deadline)) return false;
    Aig& gates = miter_.gates;
    const std::vector<bool> is_read = cone_of(miter_.pairs, given_);
    Edge all = 1;
    for (const auto& [a, b] : given_) {
      // An input that was replaced everywhere can take any value that it must.
      if (node_of(a) < gates.first_gate() && !is_read[node_of(a)]) continue;
      all = gates.conjoin(all, gates.choose(a, b, b ^ 1));
    }
    for (auto& sides : miter_.pairs) {
      for (Edge& edge : sides) edge = gates.conjoin(edge, all);
    }
    if (!saves_formulas(options)) return !sweep_in_parts(miter_, deadline);
    const SweepResult result = sweep(miter_, deadline, SIZE_MAX, means_for(options));
    save_miter(miter_, result, options, deadline, name);
    return !result.pair;
  }

 private:
  // With the higher node of each equality replaced by the lower. `needed` gets what that takes for
  // granted.
  std::vector<Edge> copy(const Equalities& list, Equalities& needed) {
    const Aig& from = rounds_.gates;
    std::vector<std::optional<Edge>> lower(from.size());
    Equalities rest;
    for (const auto& sides : list) {
      const auto [low, high] = std::minmax(sides[0], sides[1]);
      if (node_of(low) == node_of(high) || lower[node_of(high)]) {
        rest.push_back(sides);
      } else {
        lower[node_of(high)] = low ^ (high % 2);
      }
    }
    std::vector<Edge> images(from.size());
    for (std::size_t node = 1; node < from.size(); ++node) {
      const auto [a, b] = from.fanins(node);
      images[node] = node < from.first_gate()
                         ? sources_[node - 1]
                         : miter_.gates.conjoin(image_of(a, images), image_of(b, images));
      const Edge wanted = image_of(lower[node].value_or(edge_to(node)), images);
      if (wanted != images[node]) needed.push_back({std::exchange(images[node], wanted), wanted});
    }
    for (const auto& [a, b] : rest) needed.push_back({image_of(a, images), image_of(b, images)});
    return images;
  }

  // Of the claims, and of what is given but for the inputs that it replaces.
  std::vector<bool> cone_of(const Equalities& claims, const Equalities& assumed) const {
    std::vector<Edge> roots;
    for (const auto& sides : claims) roots.insert(roots.end(), sides.begin(), sides.end());
    std::set<std::size_t> replaced;
    for (const auto& [a, b] : assumed) {
      roots.push_back(b);
      if (node_of(a) >= miter_.gates.first_gate() || is_constant(a) ||
          !replaced.insert(node_of(a)).second)
        roots.push_back(a);
    }
    return miter_.gates.cone(roots);
  }

  // False if one fails.
  bool drop_easy_claims(const Deadline& deadline) {
    const Aig& gates = miter_.gates;
    Solver solver(deadline, Solver::Use::many_calls);
    const auto literal = [](Edge edge) {
      return negate_if(edge % 2 == 1, static_cast<Literal>(node_of(edge) + 1));
    };
    std::vector<bool> is_encoded(gates.size());
    const auto encode = [&](const std::array<Edge, 2>& sides) {
      for (std::vector<Edge> open(sides.begin(), sides.end()); !open.empty();) {
        const std::size_t node = node_of(open.back());
        open.pop_back();
        if (node < gates.first_gate() || is_encoded[node]) continue;
        is_encoded[node] = true;
        const auto [a, b] = gates.fanins(node);
        const Literal own = literal(edge_to(node));
        solver.add({-own, literal(a)});
        solver.add({-own, literal(b)});
        solver.add({own, -literal(a), -literal(b)});
        open.insert(open.end(), {a, b});
      }
      return std::pair(literal(sides[0]), literal(sides[1]));
    };
    solver.add({literal(1)});
    for (const auto& sides : given_) {
      const auto [a, b] = encode(sides);
      solver.add({-a, b});
      solver.add({a, -b});
    }
    for (const auto& sides : std::exchange(miter_.pairs, {})) {
      if (sides[0] == sides[1]) continue;
      const auto [a, b] = encode(sides);
      Answer answer = solver.solve({a, -b}, quick_conflicts);
      if (answer == Answer::unsatisfiable) answer = solver.solve({-a, b}, quick_conflicts);
      if (answer == Answer::satisfiable) return false;
      if (answer == Answer::unknown) miter_.pairs.push_back(sides);
    }
    return true;
  }

  const Rounds& rounds_;
  Miter miter_;
  Equalities given_;
  std::vector<Edge> sources_, images_;
};

// The clocks may come in any order, so a chain may count on just one input.
Objection objection_to_chain(const CheckRecord& record, const Rounds& rounds,
                             const std::vector<SignalProof::Phase>& chain) {
  std::set<std::size_t> inputs;
  std::size_t ticks = 0;
  for (const auto& [tick, equal] : chain) {
    if (!tick) continue;
    const auto clock = rounds.clocks.find(*tick);
    const auto is_clock = [&](const auto& reset) {
      return reset.first + 1 == node_of(clock->second);
    };
    if (clock == rounds.clocks.end() || !rounds.joint.is_input(clock->second) ||
        std::ranges::any_of(record.resets, is_clock)) {
      return "a chain counts on a clock that the reset need not have ticked";
    }
    inputs.insert(node_of(clock->second));
    ++ticks;
  }
  if (inputs.size() > 1) return "a chain counts on the order of two clocks";
  if (ticks > record.reset_cycles) return "a chain is longer than the reset";
  return std::nullopt;
}

}  // namespace

Objection objection_to_signal_proof(const CheckRecord& record, const Options& options,
                                    const Deadline& deadline, const std::string& name) {
  const SignalProof& proof = record.signal_proof.value();
  Rounds rounds(record, proof);
  if (auto objection = objection_to_boxes(record, rounds.nodes_read())) return objection;
  std::size_t formulas = 0;
  const auto holds = [&](Implication& claim) {
    return claim.holds(options, deadline, name + '-' + std::to_string(++formulas));
  };
  const auto lasts = [&](const Equalities& list, const Values& resets) {
    return holds(
        Implication(rounds).set(resets).without_idle_round().given(list).after_round().keeps(list));
  };
  const Equalities invariant = rounds.in_gates(proof.invariant);
  const Equalities first = record.resets.empty() ? invariant : rounds.in_gates(proof.in_reset);
  if (!holds(Implication(rounds).at_power_up().keeps(first)))
    return "REVISED can power up against the invariant";
  if (!record.resets.empty()) {
    if (!lasts(first, record.resets)) return "what is to hold throughout the reset can be lost";
    if (!holds(Implication(rounds).given(first).meets(rounds.premises)))
      return "clocks with one tick, or cuts, can differ in the reset";
    Implication end(rounds);
    end.given(first);
    for (const auto& chain : proof.chains) {
      if (auto objection = objection_to_chain(record, rounds, chain)) return objection;
      Equalities last = first;
      for (const auto& [tick, equal] : chain) {
        Values fixed = record.resets;
        if (tick) fixed.emplace_back(rounds.tick_source(*tick), true);
        const Equalities reached = rounds.in_gates(equal);
        if (!holds(Implication(rounds).set(fixed).given(last).after_round().keeps(reached)) ||
            !lasts(reached, record.resets)) {
          return "a phase of the reset is not reached, or can be lost";
        }
        last = reached;
      }
      if (!chain.empty()) end.given(last);
    }
    if (!holds(end.keeps(invariant))) return "the reset can end against the invariant";
  }
  if (!lasts(invariant, {})) return "a round can break the invariant";
  if (!holds(Implication(rounds).given(invariant).meets(rounds.premises)))
    return "clocks with one tick, or cuts, can differ";
  if (!holds(Implication(rounds).given(invariant).meets(rounds.goals)))
    return "the outputs can differ where the invariant holds";
  Edge all_unknown = 1;
  for (const Edge edge : rounds.joint.golden.signals.unknown_out)
    all_unknown = rounds.gates.conjoin(all_unknown, edge);
  if (!sweep_in_parts({std::move(rounds.gates), {{all_unknown, 1}}}, deadline))
    return "GOLDEN has no output that is ever other than x";
  return std::nullopt;
}

}  // namespace boolmatch::verifier
