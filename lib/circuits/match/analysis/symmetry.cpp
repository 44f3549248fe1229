#include "circuits/match/analysis/symmetry.hpp"

#include <map>

#include "circuits/match/analysis/flipper.hpp"

namespace boolmatch::wide {
namespace {

/// An input that has failed with so many sets fits them on the patterns only because it sleeps.
constexpr unsigned most_tries = 16;

using Sets = std::vector<std::vector<std::size_t>>;

Wiring wiring_of(const Problem& problem, std::size_t side, Swap swap) {
  Wiring wiring;
  wiring.in = identity(problem.inputs());
  wiring.out = identity(problem.nets[side].outputs().size());
  const auto exchange = [&](std::vector<Connection>& pins, Pin a, Pin b) {
    pins[a] = Connection::to(b, swap.negated);
    pins[b] = Connection::to(a, swap.negated);
  };
  exchange(wiring.in, swap.a, swap.b);
  if (const auto next = problem.next_state(side, swap.a))
    exchange(wiring.out, *next, *problem.next_state(side, swap.b));
  return wiring;
}

Sets without_singles(Sets sets) {
  std::erase_if(sets, [](const auto& set) { return set.size() < 2; });
  std::ranges::sort(sets);
  return sets;
}

/// For each lane a hash bit of which outputs move. Symmetric inputs move the same ones wherever the
/// swap leaves the pattern as it is.
struct Effect {
  std::array<Lanes, 2> moves{};
  Lanes value{};

  bool fits(const Effect& other, bool negated) const {
    const Lanes fixed = (value ^ other.value).negated_if(!negated);
    return !((moves[0] ^ other.moves[0]) & fixed).any() &&
           !((moves[1] ^ other.moves[1]) & fixed).any();
  }
};

}  // namespace

bool seems_symmetric(const Problem& problem, std::size_t side, Swap swap,
                     const std::vector<Block>& patterns, Worker& worker) {
  const Wiring wiring = wiring_of(problem, side, swap);
  return std::ranges::all_of(patterns, [&](const Block& block) {
    return drive(wiring.out, worker.simulate(side, drive(wiring.in, block))) ==
           worker.simulate(side, block);
  });
}

bool proves_symmetric(const Problem& problem, std::size_t side, Swap swap,
                      const std::vector<Block>& patterns, Work work, Worker& worker) {
  if (!seems_symmetric(problem, side, swap, patterns, worker)) return false;
  const Net& net = problem.nets[side];
  const Wiring wiring = wiring_of(problem, side, swap);
  Miter miter{net.circuit(), {}, patterns, true};
  std::vector<Signal> drivers;
  drivers.reserve(wiring.in.size());
  for (const Connection driver : wiring.in) drivers.push_back(signal_of(driver));
  const std::vector<Signal> swapped = miter.circuit.add_instance(net.circuit(), drivers);
  for (std::size_t k = 0; k < swapped.size(); ++k) {
    miter.claims.push_back(
        {net.outputs()[k], swapped[wiring.out[k].pin].negated_if(wiring.out[k].negated)});
  }
  Prover prover(std::move(miter), worker);
  prover.run(work);
  return std::ranges::all_of(
      prover.claims(), [](const Claim& claim) { return claim.status == Claim::Status::proved; });
}

Sets interchangeable_inputs(const Problem& problem, const std::vector<Block>& patterns, Work work,
                            Worker& worker) {
  const Quota quota(worker, work);
  const Net& f = problem.f();
  const std::vector<Role>& roles = problem.input_roles[side_f];
  const auto sources = static_cast<Pin>(problem.circuits[side_f]->sources().size());
  const std::vector<bool> live = f.circuit().cone(f.outputs());
  Flipper flipper(f, worker);
  flipper.load(patterns.front());

  // Set 0 holds the inputs that nothing reads.
  Sets sets(1);
  std::vector<Effect> effects(1);
  for (Pin i = 0; i < sources; ++i) {
    if (!live[i + 1] && roles[i].group == Problem::plain) {
      sets.front().push_back(i);
      continue;
    }
    if (quota.exhausted()) continue;
    Effect effect{.value = patterns.front()[i]};
    for (const Change& change : flipper.flip(i)) {
      // A register's next state moves with it, so it is left out.
      if (problem.next_state(side_f, i) && problem.state(side_f, change.output)) continue;
      effect.moves[0] = effect.moves[0] ^ change.rise ^ change.fall;
      if (mix(change.output) % 2 == 0)
        effect.moves[1] = effect.moves[1] ^ change.rise ^ change.fall;
    }
    unsigned tries = 0;
    const auto joins = [&](std::size_t set, bool negated) {
      const auto other = static_cast<Pin>(sets[set].front());
      if (!wide::fits(roles[i], roles[other], negated) || !effect.fits(effects[set], negated))
        return false;
      return ++tries <= most_tries && !quota.exhausted() &&
             proves_symmetric(problem, side_f, {other, i, negated}, patterns, quota.left() / 8,
                              worker);
    };
    worker.spend(10 * sets.size());
    std::size_t set = sets.size() - 1;
    while (set > 0 && !joins(set, false) && !joins(set, true)) --set;
    if (set > 0) {
      sets[set].push_back(i);
    } else {
      sets.push_back({i});
      effects.push_back(effect);
    }
  }
  return without_singles(std::move(sets));
}

Sets interchangeable_outputs(const Problem& problem, const std::vector<Block>& patterns, Work work,
                             Worker& worker) {
  const Quota quota(worker, work);
  const Net& f = problem.f();
  Miter miter{f.circuit(), {}, patterns};
  std::vector<std::size_t> outputs;
  for (Pin k = 0; k < f.outputs().size(); ++k) {
    if (problem.output_roles[side_f][k].group == Problem::plain) outputs.push_back(k);
  }
  std::vector<Block> values;
  values.reserve(miter.patterns.size());
  for (const Block& block : miter.patterns) values.push_back(worker.simulate(side_f, block));

  Sets sets;
  std::vector<std::pair<std::size_t, std::size_t>> joins;
  std::map<std::uint64_t, std::pair<std::size_t, Signal>> by_values;
  std::map<Signal, std::size_t> by_signal;
  for (const std::size_t k : outputs) {
    const bool negated = problem.equivalence == Equivalence::npn && values[0][k].bit(0);
    const Signal signal = f.outputs()[k].negated_if(negated);
    const auto [same, fresh] = by_signal.emplace(signal, sets.size());
    if (fresh) sets.emplace_back();
    sets[same->second].push_back(k);
    if (!fresh) continue;
    const std::uint64_t hash = hash_words(values[0][k].negated_if(negated),
                                          hash_words(values[1][k].negated_if(negated), 0));
    const auto [alike, first] = by_values.emplace(hash, std::pair(same->second, signal));
    if (first) continue;
    joins.emplace_back(alike->second.first, same->second);
    miter.claims.push_back({alike->second.second, signal});
  }
  if (joins.empty()) return without_singles(std::move(sets));
  Prover prover(std::move(miter), worker);
  prover.run(quota.left());
  for (std::size_t at = 0; at < joins.size(); ++at) {
    if (prover.claims()[at].status != Claim::Status::proved) continue;
    std::vector<std::size_t>& set = sets[joins[at].first];
    for (const std::size_t k : std::exchange(sets[joins[at].second], {})) set.push_back(k);
    std::ranges::sort(set);
  }
  return without_singles(std::move(sets));
}

}  // namespace boolmatch::wide
