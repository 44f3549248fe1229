#include "circuits/match/structural/beam.hpp"

#include <algorithm>
#include <limits>
#include <tuple>
#include <unordered_set>

#include "circuits/match/structural/shortlist.hpp"

namespace boolmatch::wide {
namespace {

/// A move is chosen by so many of the gates that it completes, and only then simulated whole.
constexpr std::size_t glance_gates = 32;
/// Wirings that lie further behind the best are dropped.
constexpr int margin = 5 * gate_points;
/// A beam that has lost its way seldom finds it again, so it narrows.
constexpr unsigned most_lean_steps = 6;
constexpr std::size_t lost_width = 3;
constexpr Work most_bytes = Work{32} << 20;

std::vector<bool> nodes_in_use(const Drivers& drivers) {
  std::vector<bool> used(drivers.size() + 1);
  for (const Connection driver : drivers) used[signal_of(driver).node()] = true;
  return used;
}

class Beam {
 public:
  Beam(const Problem& problem, const Both<Layout>& layouts, Scorer& scorer, const Drivers& drivers,
       const Partition* classes, Rng& random, Worker& worker)
      : layouts_(layouts),
        scorer_(scorer),
        random_(random),
        worker_(worker),
        itinerary_(problem.f(), layouts[side_f], drivers, random, worker),
        shortlist_(problem, layouts, classes, nodes_in_use(drivers), random, worker),
        constant_cost_(gate_points / 2 << random.below(3)),
        slots_(itinerary_.slots) {
    State& root = states_.emplace_back();
    root.used = nodes_in_use(drivers);
    root.used[0] = true;
    root.found = scorer.nothing();
    root.score = scorer.place_all(root.found, drivers, itinerary_.settled);
    for (Pin i = 0; i < drivers.size(); ++i) {
      root.drivers.push_back(signal_of(drivers[i]));
      root.spare += drivers[i].is_open() && layouts[side_f].uses(i + 1) != 0 ? 1 : 0;
      root.spare -= !root.used[i + 1] && layouts[side_g].uses(i + 1) != 0 ? 1 : 0;
    }
  }

  Drivers run(const BeamPlan& plan) {
    const std::size_t usual = affordable_width(plan);
    unsigned lean_steps = 0;
    for (const Step& step : itinerary_.steps) {
      // Without a gate to judge by, more must be kept.
      const std::size_t width =
          (step.gates.empty() ? 4 : 1) * (lean_steps > most_lean_steps ? lost_width : usual);
      const int before = states_.front().score;
      advance(step, glance(step, propose(step, width)), width);
      const auto lasting_gates = static_cast<int>(std::ranges::count_if(
          step.gates, [&](const RowGate& gate) { return layouts_[side_f].lasts(gate.row); }));
      if (lasting_gates == 0) continue;
      const int hoped = gate_points / 2 * std::min(lasting_gates, 16);
      lean_steps = states_.front().score - before > hoped ? 0 : lean_steps + 1;
    }
    const State& best = *std::ranges::max_element(states_, {}, &State::score);
    Drivers drivers(best.drivers.size());
    std::ranges::transform(best.drivers, drivers.begin(), connection_of);
    return drivers;
  }

 private:
  using Kept = Itinerary::Kept;
  using Step = Itinerary::Step;

  struct State {
    std::vector<Signal> drivers;
    /// Its ancestor's place in the beam after each step.
    std::vector<std::uint16_t> lineage;
    /// The nodes of g that would make a tie: the constant, and the inputs that drive something.
    std::vector<bool> used;
    Found found;
    int score = 0;
    int cost = 0;
    /// How many more inputs can be tied before one of g is left over.
    int spare = 0;
    /// Of all that later steps depend on.
    std::uint64_t hash = 0;

    int excess_cost() const { return spare > 0 ? 0 : 5 * gate_points / 2; }
  };
  struct Move {
    int points;
    /// Breaks ties.
    std::uint32_t chance;
    std::uint32_t state;
    Signal driver;
    int cost;
  };

  static bool better(const Move& a, const Move& b) {
    return std::tie(b.points, a.chance, a.state, a.driver) <
           std::tie(a.points, b.chance, b.state, b.driver);
  }
  std::uint32_t chance() { return static_cast<std::uint32_t>(random_.word()); }

  std::size_t affordable_width(const BeamPlan& plan) const {
    const State& root = states_.front();
    const std::size_t bytes = sizeof(Value) * slots_.size() + 64 * root.found.bits.size();
    Work work = 1;
    for (const Step& step : itinerary_.steps)
      work += 2000 + 3 * root.drivers.size() + 40 * step.gates.size();
    return std::max<Work>(2, std::min<Work>({plan.width, most_bytes / bytes, plan.work / work}));
  }

  /// The moves that look best before any gate is simulated, without their phases.
  std::vector<Move> propose(const Step& step, std::size_t width) {
    shortlist_.prepare(step);
    const std::size_t most = 16 + (step.gates.empty() ? width : 4 * width + 2 * states_.size());
    std::vector<Move> moves;
    int least = std::numeric_limits<int>::min();
    const auto keep_best = [&] {
      if (moves.size() <= most) return;
      worker_.spend(20 * moves.size());
      std::ranges::nth_element(moves, moves.begin() + static_cast<std::ptrdiff_t>(most), better);
      least = moves[most].points;
      moves.resize(most);
    };
    const bool may_tie = shortlist_.may_tie();
    for (std::uint32_t at = 0; at < states_.size(); ++at) {
      const State& state = states_[at];
      for (auto [pin, cost] : shortlist_.price(state.drivers)) {
        if (state.used[pin + 1]) {
          if (!may_tie) continue;
          cost += gate_points / 3 + state.excess_cost();
        }
        const int points = state.score - state.cost - cost;
        if (points >= least) moves.push_back({points, chance(), at, input_signal(pin), cost});
      }
      if (moves.size() >= 2 * most) keep_best();
    }
    keep_best();
    // Nothing speaks for or against a constant until gates are simulated.
    for (std::uint32_t at = 0; may_tie && at < states_.size(); ++at)
      moves.push_back({0, 0, at, Signal(), constant_cost_ + states_[at].excess_cost()});
    std::ranges::sort(moves, {},
                      [](const Move& move) { return std::pair(move.state, move.driver); });
    return moves;
  }

  const Value& recall(const State& state, const Kept& kept) const {
    return slots_[kept.slot][state.lineage[kept.step]];
  }

  void load(const Step& step, const State& state) {
    worker_.spend(20 + 4 * step.reads.size());
    for (const Kept& kept : step.reads) scorer_.value(kept.node) = recall(state, kept);
  }

  /// Tries both phases on the first few gates, and gives the best moves first.
  std::vector<Move> glance(const Step& step, const std::vector<Move>& moves) {
    const auto gates = std::span(step.gates).first(std::min(step.gates.size(), glance_gates));
    std::vector<Move> phased;
    for (std::size_t at = 0; at < moves.size(); ++at) {
      const Move& move = moves[at];
      const State& state = states_[move.state];
      if (at == 0 || move.state != moves[at - 1].state) load(step, state);
      const bool blind_constant = gates.empty() && move.driver.node() == 0;
      const int cost = blind_constant ? state.excess_cost() - 2 : move.cost;
      for (const Signal driver : {move.driver, !move.driver}) {
        if (!shortlist_.allows(driver)) continue;
        const int gain = scorer_.place(state.found, step.input, driver, gates);
        phased.push_back(
            {state.score - state.cost - cost + gain, chance(), move.state, driver, move.cost});
      }
    }
    worker_.spend(60 * phased.size());
    std::ranges::sort(phased, better);
    return phased;
  }

  /// The parent's hash after the move that was just simulated.
  std::uint64_t hash_after(const Step& step, const State& parent, Signal driver) {
    worker_.spend(60 + 6 * (step.drops.size() + step.writes.size()));
    std::uint64_t sum = parent.hash + (parent.used[driver.node()] ? 0 : mix(driver.node()));
    for (const Kept& kept : step.drops) sum -= mix(recall(parent, kept).trace.hash() + kept.slot);
    for (const Kept& kept : step.writes)
      sum += mix(scorer_.value(kept.node).trace.hash() + kept.slot);
    return sum;
  }

  /// Of wirings that look the same to all later steps, only the best goes on.
  void advance(const Step& step, const std::vector<Move>& moves, std::size_t width) {
    std::unordered_set<std::uint64_t> hashes;
    next_.resize(std::min(width, moves.size()));
    for (const Kept& kept : step.writes) slots_[kept.slot].clear();
    std::uint16_t count = 0;
    for (const Move& move : std::span(moves).first(std::min(moves.size(), 4 * width))) {
      if (count == width || move.points < moves.front().points - margin) break;
      const State& parent = states_[move.state];
      load(step, parent);
      const int gain = scorer_.place(parent.found, step.input, move.driver, step.gates);
      const std::uint64_t hash = hash_after(step, parent, move.driver);
      // A glance may have put the worse of two first.
      const int doubt = step.gates.size() > glance_gates ? gain : 0;
      if (!hashes.insert(hash + static_cast<std::uint64_t>(doubt)).second) continue;

      State& child = next_[count] = parent;
      worker_.spend(80 + 8 * step.writes.size() +
                    (child.drivers.size() + child.found.bits.size()) / 4);
      child.drivers[step.input] = move.driver;
      child.spare -= parent.used[move.driver.node()] ? 1 : 0;
      child.used[move.driver.node()] = true;
      child.score += gain;
      child.cost += move.cost;
      child.hash = hash;
      child.lineage.push_back(count++);
      scorer_.commit(child.found);
      for (const Kept& kept : step.writes) slots_[kept.slot].push_back(scorer_.value(kept.node));
    }
    next_.resize(count);
    std::swap(states_, next_);
  }

  const Both<Layout>& layouts_;
  Scorer& scorer_;
  Rng& random_;
  Worker& worker_;
  Itinerary itinerary_;
  Shortlist shortlist_;
  /// Drawn anew for each search, since the number of constants is not known.
  int constant_cost_;
  std::vector<State> states_;
  std::vector<State> next_;
  /// In each slot, a value for each state that its step left.
  std::vector<std::vector<Value>> slots_;
};

}  // namespace

Drivers fill_in(const Problem& problem, const Both<Layout>& layouts, Scorer& scorer,
                const Drivers& drivers, const BeamPlan& plan, Rng& random, Worker& worker) {
  return Beam(problem, layouts, scorer, drivers, plan.classes, random, worker).run(plan);
}

}  // namespace boolmatch::wide
