#include "compare/namesakes.hpp"

#include <algorithm>
#include <span>
#include <unordered_set>

namespace boolmatch::comparing {
namespace {

/// With more ports that cannot stay, the names are alike by chance.
constexpr unsigned most_misfits = 6;

struct Namesake {
  Lock pins;
  bool is_output;

  bool stays_in(const Wiring& wiring) const {
    return is_output ? wiring.out[pins.g_pin] == Connection::to(pins.f_pin)
                     : wiring.in[pins.f_pin] == Connection::to(pins.g_pin);
  }
};

void add_unlocked(std::vector<Namesake>& all, const std::vector<Lock>& pairs,
                  const std::vector<Lock>& locks, bool is_output) {
  std::unordered_set<unsigned> f_locked;
  std::unordered_set<unsigned> g_locked;
  for (const Lock lock : locks) {
    f_locked.insert(lock.f_pin);
    g_locked.insert(lock.g_pin);
  }
  for (const Lock pair : pairs) {
    if (!f_locked.contains(pair.f_pin) && !g_locked.contains(pair.g_pin)) {
      all.push_back({pair, is_output});
    }
  }
}

struct Keeper {
  /// Locks them all, or else what it can of each half.
  void keep(std::span<const Namesake> some) {
    if (misfits == most_misfits) return;
    MatchOptions more = kept;
    for (const Namesake& one : some) {
      (one.is_output ? more.locked_outputs : more.locked_inputs).push_back(one.pins);
    }
    const bool stay = std::ranges::all_of(some, [&](auto& one) { return one.stays_in(wiring); });
    std::optional<Wiring> found = stay ? wiring : rematch(more);
    if (found && (!kept.fewest_inverters || found->inverters() <= wiring.inverters())) {
      wiring = std::move(*found);
      kept = std::move(more);
    } else if (some.size() == 1) {
      ++misfits;
    } else {
      keep(some.first(some.size() / 2));
      keep(some.subspan(some.size() / 2));
    }
  }

  Wiring wiring;
  MatchOptions kept;
  const Rematch& rematch;
  unsigned misfits = 0;
};

}  // namespace

double share_in_place(const Wiring& wiring, const PinGroups& f, const PinGroups& g) {
  double all = 1;
  double joined = 1;
  const auto count = [&](Connection driver, unsigned namesake) {
    ++all;
    joined += driver.is_pin() && driver.pin == namesake ? 1 : 0;
  };
  for (const auto [i, j] : namesakes(f.inputs, g.inputs)) count(wiring.in[i], j);
  for (const auto [k, j] : namesakes(f.outputs, g.outputs)) count(wiring.out[j], k);
  return joined / all;
}

Wiring keeping_namesakes(Wiring wiring, const PinGroups& f, const PinGroups& g,
                         const MatchOptions& options, const Rematch& rematch) {
  std::vector<Namesake> all;
  add_unlocked(all, namesakes(f.outputs, g.outputs), options.locked_outputs, true);
  add_unlocked(all, namesakes(f.inputs, g.inputs), options.locked_inputs, false);
  Keeper keeper{std::move(wiring), options, rematch};
  keeper.kept.explain = false;
  keeper.keep(all);
  return std::move(keeper.wiring);
}

}  // namespace boolmatch::comparing
