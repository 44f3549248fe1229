// The last few outputs of a wiring are often wide ANDs that a handful of misplaced inputs keep
// asleep. No single flip shows those, but the cheapest way to wake the output does.
#include <algorithm>
#include <map>
#include <set>

#include "circuits/match/analysis/justify.hpp"
#include "circuits/match/cegar/wiring_solver.hpp"
#include "circuits/match/matcher.hpp"

namespace boolmatch::wide {
namespace {

/// The solver gets so many inputs to rewire, and more after each failure, as far as it can cope.
constexpr std::size_t first_suspects = 12;
constexpr std::size_t further_suspects = 6;
constexpr std::size_t most_suspects = 48;
/// Each step compares every open output with every spare one.
constexpr std::size_t most_open = 512;

/// How often an output of g has failed with one of f, so that one that is truly wrong holds up no
/// other.
struct Setbacks : std::map<std::pair<Pin, Pin>, unsigned> {};

/// Few inputs whose flips together invert the root at this point, as if no gate fed two others.
Pins cheapest_flips(const Circuit& circuit, Node root, const Assignment& point, Rng& random) {
  std::vector<bool> values(root + 1);
  std::vector<std::uint32_t> costs(root + 1);
  const auto holds = [&](Signal s) { return values[s.node()] != s.negated(); };
  const auto to_raise = [&](Signal s) { return holds(s) ? 0 : costs[s.node()]; };
  for (Node node = 1; node <= root; ++node) {
    if (!circuit.is_gate(node)) {
      values[node] = point[node - 1];
      costs[node] = 16 + random.below(8);
      continue;
    }
    const auto [left, right] = circuit.gate(node);
    values[node] = holds(left) && holds(right);
    costs[node] = values[node] ? std::min(costs[left.node()], costs[right.node()])
                               : std::min(to_raise(left) + to_raise(right), 1U << 30);
  }
  Pins pins;
  std::vector<bool> flipped(root + 1);
  flipped[root] = true;
  for (Node node = root; node > 0; --node) {
    if (!flipped[node]) continue;
    if (!circuit.is_gate(node)) {
      pins.push_back(node - 1);
      continue;
    }
    const auto [left, right] = circuit.gate(node);
    if (values[node])
      flipped[(costs[left.node()] < costs[right.node()] ? left : right).node()] = true;
    for (const Signal fanin : {left, right})
      flipped[fanin.node()] = flipped[fanin.node()] || !holds(fanin);
  }
  return pins;
}

class TouchUp : Context {
 public:
  TouchUp(const Context& context, Wiring wiring) : Context(context), wiring_(std::move(wiring)) {}

  void run(Setbacks& setbacks, Work work) {
    for (Work wasted = 0; wasted < work && !judge_.complete();) {
      const Work before = worker_.spent();
      wiring_.out = judge_.pair_outputs(wiring_.in, wiring_.out);
      const std::optional<std::pair<Pin, Pin>> pair = nearest_pair(setbacks);
      if (!pair) return;
      if (!connect(pair->first, pair->second, setbacks[*pair]++, Quota(worker_, work / 2)))
        wasted += worker_.spent() - before;
    }
  }

 private:
  /// The inputs of g that an output of f is wired to.
  Pins reads(Pin k) const {
    worker_.spend(50 + 20 * of_f_.support(k).size());
    return wired_to(wiring_.in, of_f_.support(k));
  }

  /// Of the open outputs of g and the spare ones of f, two that read nearly the same inputs.
  std::optional<std::pair<Pin, Pin>> nearest_pair(const Setbacks& setbacks) const {
    const std::vector<bool> used = in_use(wiring_.out, problem_.f().outputs().size());
    std::optional<std::pair<Pin, Pin>> best;
    std::pair<std::size_t, std::size_t> least = {most_suspects, 0};
    for (Pin k = 0; k < used.size(); ++k) {
      if (used[k]) continue;
      const Pins pins = reads(k);
      for (Pin j = 0; j < wiring_.out.size(); ++j) {
        if (wiring_.out[j].is_pin() || problem_.state(side_g, j) ||
            !problem_.allows_output(j, Connection::to(k)))
          continue;
        worker_.spend(50 + 4 * pins.size());
        const std::size_t apart = disputed(pins, of_g_.support(j)).size();
        if (4 * apart > pins.size() + 8) continue;
        const auto failed = setbacks.find({j, k});
        const std::pair rank = {apart + (failed == setbacks.end() ? 0 : 3 * failed->second),
                                pins.size()};
        if (rank >= least) continue;
        least = rank;
        best = {j, k};
      }
    }
    return best;
  }

  /// Gives the judge a point where an output of g has its rarer value, which is returned.
  bool wake_output(Pin j) {
    const bool rare = judge_.rarer_value(j);
    const Signal target = problem_.g().outputs()[j].negated_if(!rare);
    for (int turn = 0; turn < 2; ++turn)
      judge_.remember(justify(problem_.g().circuit(), std::span(&target, 1), 1, random_, worker_));
    return rare;
  }

  /// The small sets of flips that would mend a lane where g's output has its rarer value.
  std::vector<Pins> remedies(Pin j, Pin k, bool rare) {
    std::vector<Pins> sets;
    std::optional<bool> negated;
    for (std::size_t at = 0; at < judge_.patterns().size(); ++at) {
      const Block inputs = drive(wiring_.in, judge_.patterns()[at]);
      const Lanes& wanted = judge_.responses()[at][j];
      const Lanes differs = worker_.simulate(side_f, inputs)[k] ^ wanted;
      if (!negated) negated = 2 * std::size_t{differs.count()} > block_lanes;
      Lanes wrong = differs.negated_if(*negated) & wanted.negated_if(!rare);
      for (int turn = 0; turn < 4 && wrong.any(); ++turn) {
        const std::size_t lane = wrong.find(random_.below(block_lanes));
        wrong.set(lane, false);
        const Node root = problem_.f().outputs()[k].node();
        worker_.spend(10 * Work{root});
        sets.push_back(
            cheapest_flips(problem_.f().circuit(), root, assignment_at(inputs, lane), random_));
      }
    }
    std::ranges::stable_sort(sets, {}, &Pins::size);
    return sets;
  }

  /// The suspects may trade their drivers, and take the disputed ones.
  Choices choices_for(Pin j, Pin k, const std::set<Pin>& suspects, const Pins& offered) const {
    std::set<Pin> pins(offered.begin(), offered.end());
    for (const Pin i : suspects) {
      if (wiring_.in[i].is_pin()) pins.insert(wiring_.in[i].pin);
    }
    Choices choices;
    for (const Connection driver : wiring_.in) choices.in.push_back({driver});
    for (const Pin i : suspects) {
      const auto offer = [&](Connection driver) {
        if (driver != wiring_.in[i] && problem_.allows_input(i, driver))
          choices.in[i].push_back(driver);
      };
      for (const bool negated : {false, true}) {
        offer(Connection::constant(negated));
        for (const Pin pin : pins) offer(Connection::to(pin, negated));
      }
    }
    for (const Connection pair : wiring_.out) choices.out.emplace_back(pair.is_pin() ? 1 : 0, pair);
    for (const bool negated : {false, true}) {
      if (problem_.allows_output(j, Connection::to(k, negated)))
        choices.out[j].push_back(Connection::to(k, negated));
    }
    return choices;
  }

  bool connect(Pin j, Pin k, unsigned failures, const Quota& quota) {
    const Pins offered = disputed(reads(k), of_g_.support(j));
    std::set<Pin> suspects;
    for (Pin i = 0; i < wiring_.in.size(); ++i) {
      if (wiring_.in[i].is_pin() && std::ranges::binary_search(offered, wiring_.in[i].pin))
        suspects.insert(i);
    }
    const std::size_t most =
        std::min(most_suspects, suspects.size() + first_suspects + further_suspects * failures);
    for (const Pins& flips : remedies(j, k, wake_output(j))) {
      if (suspects.size() + flips.size() <= most) suspects.insert(flips.begin(), flips.end());
    }
    if (suspects.empty()) return false;
    WiringSolver solver(*this, choices_for(j, k, suspects, offered));
    if (solver.run(quota) != WiringSolver::End::found) return false;
    wiring_ = solver.wiring();
    return true;
  }

  Wiring wiring_;
};

}  // namespace

/// Work that succeeds is not counted.
void touch_up(Matcher& matcher, Work work) {
  const std::optional<Wiring>& start = matcher.judge.furthest();
  if (!start) return;
  const std::size_t open = start->out.size() - connected(start->out);
  if (open <= std::min<std::size_t>(start->out.size() / 4, most_open))
    TouchUp(matcher.context(), *start).run(matcher.state<Setbacks>(), work);
}

}  // namespace boolmatch::wide
