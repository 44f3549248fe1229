#include "circuits/match/analysis/structure.hpp"

#include <algorithm>
#include <numeric>
#include <queue>

#include "circuits/match/analysis/gate_supports.hpp"

namespace boolmatch::wide {
namespace {

/// Small sets tell most, and the large ones would take all the time.
constexpr std::size_t sets_per_input = 300;
/// Comparing all pins of a class takes the square of its size. Where the class has more members of
/// sets than this, a pin meets only those that are about as many places up in the order of reach.
constexpr std::size_t most_compared = 65'536;
constexpr Pin nearby_places = 8;

}  // namespace

Structure::Structure(const Problem& problem, Both<const Net*> nets, Worker& worker)
    : worker_(worker), namesakes_(problem.namesakes().in) {
  std::vector<std::size_t> members(problem.inputs() + 1);
  for (const std::size_t side : both_sides) {
    GateSupports supports(*nets[side], worker);
    std::vector<std::size_t> gates(supports.sets.size());
    for (const std::uint32_t set : supports.set_of) ++gates[set];
    sides_[side].reach.resize(problem.inputs());
    for (std::size_t set = 0; set < gates.size(); ++set) {
      for (const Pin pin : supports.sets[set]) sides_[side].reach[pin] += gates[set];
    }
    sides_[side].sets = std::move(supports.sets);
    for (const Pins& set : sides_[side].sets) members[set.size()] += set.size();
  }
  std::partial_sum(members.begin(), members.end(), members.begin());
  for (const std::size_t s : both_sides) {
    Side& side = sides_[s];
    side.read_negated = read_mostly_negated(nets[s]->circuit());
    std::erase_if(side.sets, [&](const Pins& set) {
      return set.size() < 2 ||
             (set.size() > 2 && members[set.size()] > sets_per_input * problem.inputs());
    });
    std::vector<Pins> of_outputs = nets[s]->supports(worker);
    std::size_t total = 0;
    for (const Pins& set : of_outputs) total += set.size();
    if (total > sets_per_input * problem.inputs()) of_outputs.clear();
    side.output_sets = of_outputs.size();
    side.sets.insert(side.sets.begin(), of_outputs.begin(), of_outputs.end());
    side.sets_of.resize(problem.inputs());
    for (std::uint32_t id = 0; id < side.sets.size(); ++id) {
      for (const Pin pin : side.sets[id]) side.sets_of[pin].push_back(id);
      mean_sets_ += side.sets[id].size();
    }
  }
  mean_sets_ /= 2 * problem.inputs() + 1;
}

void Structure::start(const Partition& in) {
  for (const std::size_t s : both_sides) {
    Side& side = sides_[s];
    side.keys.assign(side.sets.size(), 0);
    std::fill_n(side.keys.begin(), side.output_sets, 1);
    side.open.assign(side.sets.size(), 0);
    for (Pin pin = 0; pin < side.sets_of.size(); ++pin) {
      const std::uint64_t colour = mix(in.class_of(s, pin));
      const bool open = in.class_with(s, pin).size[s] > 1;
      worker_.spend(10 + 2 * side.sets_of[pin].size());
      for (const std::uint32_t id : side.sets_of[pin]) {
        side.keys[id] += colour;
        side.open[id] += open ? 1 : 0;
      }
    }
  }
}

/// A set counts for more if it is nearly placed, and most if it is an output's. Equal names, then
/// chance, break ties.
std::vector<std::uint64_t> Structure::affinities(Pin f_pin, std::span<const Pin> g_pins,
                                                 Rng& random) {
  struct Sought {
    std::uint64_t key;
    std::uint64_t weight;
    std::uint32_t count = 1;
    std::uint32_t left = 0;
  };
  const Side& f = sides_[side_f];
  const Side& g = sides_[side_g];
  std::vector<Sought> sought;
  for (const std::uint32_t id : f.sets_of[f_pin]) {
    const std::uint64_t weight =
        id < f.output_sets ? 1 << 18
                           : (f.open[id] < f.sets[id].size() ? 32 : 1) * 4096 / (1 + f.open[id]);
    sought.push_back({f.keys[id], 1 + weight});
  }
  std::ranges::sort(sought, {}, &Sought::key);
  std::size_t distinct = 0;
  for (const Sought& set : sought) {
    if (distinct > 0 && sought[distinct - 1].key == set.key) {
      ++sought[distinct - 1].count;
    } else {
      sought[distinct++] = set;
    }
  }
  sought.resize(distinct);
  std::vector<std::uint64_t> result;
  for (const Pin pin : g_pins) {
    std::uint64_t sum = 0;
    for (Sought& set : sought) set.left = set.count;
    worker_.spend(20 + 20 * g.sets_of[pin].size());
    for (const std::uint32_t id : g.sets_of[pin]) {
      const auto at = std::ranges::lower_bound(sought, g.keys[id], {}, &Sought::key);
      if (at == sought.end() || at->key != g.keys[id] || at->left == 0) continue;
      --at->left;
      sum += at->weight;
    }
    const bool namesake = namesakes_[f_pin].is_pin() && namesakes_[f_pin].pin == pin;
    const std::size_t apart =
        g.sets_of[pin].size() - std::min(f.sets_of[f_pin].size(), g.sets_of[pin].size());
    result.push_back(sum << 24 | (255 - std::min<std::size_t>(apart, 255)) << 16 |
                     (namesake ? 0xffff : random.below(0xffff)));
  }
  return result;
}

std::vector<Connection> Structure::rank(const Partition& in, Pin f_pin, Rng& random) {
  start(in);
  const std::span<const Pin> part = in.pins(in.class_of(side_f, f_pin), side_g);
  const std::vector<std::uint64_t> scores = affinities(f_pin, part, random);
  std::vector<std::uint64_t> score_of(in.size(side_g));
  for (std::size_t at = 0; at < part.size(); ++at) score_of[part[at]] = scores[at];
  std::vector<Connection> candidates = in.candidates(side_f, f_pin);
  random.shuffle(candidates);
  std::ranges::stable_sort(candidates, std::greater(),
                           [&](Connection c) { return score_of[c.pin]; });
  return candidates;
}

Drivers Structure::complete(const Partition& in, Rng& random) {
  Drivers drivers(in.size(side_f));
  Both<Pins> ranks = {Pins(drivers.size()), Pins(drivers.size())};
  std::vector<Pins> spare(in.classes());
  const auto connect = [&](Pin f_pin, Pin g_pin) {
    const auto phase = [&](std::size_t side, Pin pin) {
      return in.class_with(side, pin).phased ? in.phase(side, pin)
                                             : bool{sides_[side].read_negated[pin + 1]};
    };
    drivers[f_pin] = Connection::to(g_pin, phase(side_f, f_pin) != phase(side_g, g_pin));
  };
  Pins waiting;
  for (ClassId id = 0; id < in.classes(); ++id) {
    for (const std::size_t s : both_sides) {
      spare[id].assign(in.pins(id, s).begin(), in.pins(id, s).end());
      std::ranges::stable_sort(spare[id], {}, [&](Pin pin) { return sides_[s].reach[pin]; });
      for (Pin rank = 0; rank < spare[id].size(); ++rank) ranks[s][spare[id][rank]] = rank;
    }
    const std::span<const Pin> of_f = in.pins(id, side_f);
    if (of_f.size() == 1) connect(of_f.front(), spare[id].front());
    if (of_f.size() > 1) waiting.insert(waiting.end(), of_f.begin(), of_f.end());
  }
  if (waiting.empty()) return drivers;
  start(in);
  random.shuffle(waiting);
  const auto choices = [&](Pin pin) {
    return drivers[pin].is_open() ? spare[in.class_of(side_f, pin)].size() : drivers.size() + 1;
  };
  std::ranges::stable_sort(waiting, {}, choices);

  // The placed part grows through the sets that it nearly fills.
  Side& f = sides_[side_f];
  using Opening = std::pair<std::uint32_t, std::uint32_t>;
  std::priority_queue<Opening, std::vector<Opening>, std::greater<>> openings;
  for (std::uint32_t id = 0; id < f.sets.size(); ++id) {
    if (f.open[id] > 0 && f.open[id] < f.sets[id].size()) openings.emplace(f.open[id], id);
  }
  for (std::size_t next = 0; next < waiting.size();) {
    while (!openings.empty() && openings.top().first != f.open[openings.top().second])
      openings.pop();
    const Pin pin = openings.empty() ? waiting[next++]
                                     : std::ranges::min(f.sets[openings.top().second], {}, choices);
    if (!drivers[pin].is_open()) continue;
    const ClassId part = in.class_of(side_f, pin);
    const std::size_t size = in.at(part).size[side_g];
    const Pin radius =
        size * (10 + mean_sets_) > most_compared ? nearby_places : static_cast<Pin>(size);
    const auto from_rank = [&](Pin rank) {
      return std::ranges::lower_bound(spare[part], rank, {},
                                      [&](Pin j) { return ranks[side_g][j]; });
    };
    const Pin rank = ranks[side_f][pin];
    const auto first = std::min(from_rank(rank - std::min(rank, radius)), spare[part].end() - 1);
    const auto last = std::max(from_rank(rank + radius + 1), first + 1);
    const std::vector<std::uint64_t> scores = affinities(pin, {first, last}, random);
    const auto best = first + (std::ranges::max_element(scores) - scores.begin());
    const Both<Pin> pair = {pin, *best};
    connect(pin, *best);
    spare[part].erase(best);
    for (const std::size_t s : both_sides) {
      worker_.spend(40 * sides_[s].sets_of[pair[s]].size());
      for (const std::uint32_t id : sides_[s].sets_of[pair[s]]) {
        sides_[s].keys[id] += mix(part, pin) - mix(part);
        if (--sides_[s].open[id] > 0 && s == side_f) openings.emplace(f.open[id], id);
      }
    }
  }
  return drivers;
}

}  // namespace boolmatch::wide
