#include "circuits/match/structural/neighbourhood.hpp"

#include <algorithm>
#include <bit>
#include <iterator>

namespace boolmatch::wide {
namespace {

enum class Part {
  near_seed,
  near_seed_or_rival,
  weakest,
  weak_near_seed,
  weak_near_seed_or_rival,
  like_seed,
  far_from_seed,
  /// All that only narrow gates bear out, and a few near the seed.
  unconfirmed,
  kinds,
};

/// The least of a few random draws. Their number is random too, from 1 to below 2^`levels`.
template <class Draw, class Measure>
auto least_of_some(std::size_t levels, Rng& random, Draw draw, Measure measure) {
  unsigned draws = 1U << random.below(levels);
  auto best = draw();
  while (--draws > 0) best = std::ranges::min(best, draw(), {}, measure);
  return best;
}

/// A weak input, often one that a narrow stray reads.
Pin choose_seed(const Pins& movable, const Evidence& evidence, const Layout& of_f, Rng& random) {
  Pins pins;
  if (!evidence.strays.empty() && random.coin()) {
    const Node stray = least_of_some(
        4, random, [&] { return evidence.strays[random.below(evidence.strays.size())]; },
        [&](Node node) { return of_f.width(node); });
    std::ranges::set_intersection(of_f.support(stray), movable, std::back_inserter(pins));
  }
  const Pins& pool = pins.empty() ? movable : pins;
  return least_of_some(
      pins.empty() ? 5 : 3, random, [&] { return pool[random.below(pool.size())]; },
      [&](Pin i) { return std::pair(of_f.uses(i + 1) == 0, evidence.share[i]); });
}

}  // namespace

Evidence::Evidence(const Net& f, const Layout& layout, Scorer& scorer, const Landmarks& landmarks,
                   Worker& worker) {
  struct Tally {
    std::uint32_t equal = 0;
    std::uint32_t all = 0;
  };
  const GateSupports& supports = layout.supports();
  std::vector<Tally> of_set(supports.sets.size());
  worker.spend(30 * Work{f.circuit().size()});
  for (auto node = static_cast<Node>(f.inputs() + 1); node < f.circuit().size(); ++node) {
    const Trace& trace = scorer.value(node).trace;
    if (!layout.lasts(node) || !trace.telling()) continue;
    Tally& tally = of_set[supports.set_of[node]];
    ++tally.all;
    if (landmarks.by_values(trace).node != 0) {
      ++tally.equal;
    } else {
      strays.push_back(node);
    }
  }
  for (Pin i = 0; i < f.inputs(); ++i) {
    worker.spend(2 * layout.sets_with(i).size());
    Tally sum;
    std::size_t& most = widest.emplace_back();
    for (const std::uint32_t set : layout.sets_with(i)) {
      if (of_set[set].equal > 0) most = std::max(most, supports.sets[set].size());
      sum.equal += of_set[set].equal;
      sum.all += of_set[set].all;
    }
    share.push_back(256 * sum.equal / (sum.all + 1));
  }
}

Drivers open_neighbourhood(Drivers drivers, const Pins& movable, const Evidence& evidence,
                           const Both<Layout>& layouts, Rng& random, Worker& worker) {
  const Layout& of_f = layouts[side_f];
  const Layout& of_g = layouts[side_g];
  worker.spend(60 * movable.size());
  const auto part = static_cast<Part>(random.below(static_cast<std::size_t>(Part::kinds)));
  const Pin seed = choose_seed(movable, evidence, of_f, random);
  // A pin of g that the seed might rather have.
  const Pin rival = least_of_some(
      std::bit_width(drivers.size()), random, [&] { return random.below(drivers.size()); },
      [&](Pin pin) { return of_f.unlikeness(seed, of_g, pin); });
  const auto rank = [&](Pin i) -> unsigned {
    const unsigned near = of_f.distances(seed)[i];
    const unsigned either = drivers[i].is_pin()
                                ? std::min<unsigned>(near, of_g.distances(rival)[drivers[i].pin])
                                : near;
    switch (part) {
      case Part::near_seed_or_rival:
        return 16 * either;
      case Part::weakest:
        return evidence.share[i];
      case Part::weak_near_seed:
        return 8 * near + evidence.share[i];
      case Part::weak_near_seed_or_rival:
        return 8 * either + evidence.share[i];
      case Part::like_seed:
        return 4 * of_f.unlikeness(seed, of_f, i) + evidence.share[i] / 2;
      case Part::far_from_seed:
        return 16 * (256 - near);
      default:
        return 16 * near;
    }
  };
  std::vector<std::pair<unsigned, Pin>> order;
  for (const Pin i : movable) {
    // A wrong constant leaves no stray behind.
    const bool doubted = drivers[i].is_constant() && random.below(4) == 0;
    order.emplace_back(doubted ? 0 : rank(i) + random.below(16), i);
  }
  std::ranges::sort(order);

  // Each order of magnitude is as likely.
  std::size_t count = std::size_t{4} << random.below(std::bit_width(movable.size() | 4) - 2);
  count += random.below(count);
  if (part == Part::far_from_seed) count = movable.size() - std::min(movable.size() / 2, count);
  if (part == Part::unconfirmed) {
    std::size_t least = evidence.widest[movable[random.below(movable.size())]];
    least += random.below(2);
    for (const Pin i : movable) {
      if (evidence.widest[i] < least) drivers[i] = Connection::open();
    }
    count = 1 + random.below(8);
  }
  order.resize(std::min(order.size(), count));
  for (const auto& entry : order) drivers[entry.second] = Connection::open();
  return drivers;
}

}  // namespace boolmatch::wide
