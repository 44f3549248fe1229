// The valid wirings are the automorphisms of f followed by any one of them. Branch and bound goes
// down the group's stabiliser chain, and so settles a few pins at each level.
//
// A pin *offers* its true copies less its negated ones: 1 for an input, and any number for a list
// of alike outputs. The role that it takes *wants* such a number, and half the gap is its
// inverters. Pins only trade roles within their orbits, so pairing each orbit's offers and wants in
// sorted order is a lower bound. Many branches leave the same wants to the pins that are still
// open, and those are searched once.
#include "tables/match/fewest_inverters.hpp"

#include <algorithm>
#include <cstdlib>
#include <tuple>

#include "tables/canon/class_table.hpp"
#include "tables/match/pin_group.hpp"

namespace boolmatch {
namespace {

/// Past this, states are no longer remembered, and the search goes on more slowly.
constexpr std::size_t most_state_bytes = std::size_t{256} << 20;

int signed_by(PinLiteral literal, int value) { return literal % 2 != 0 ? -value : value; }

class InverterSearch {
 public:
  InverterSearch(Transform& wiring, const Automorphisms& group, unsigned at_least,
                 const Deadline& deadline)
      : best_(wiring),
        fewest_(wiring.inverters()),
        at_least_(at_least),
        deadline_(deadline),
        lists_(group.alike_outputs),
        in_(wiring.in().begin(), wiring.in().end()),
        driven_(lists_.size()),
        chain_(stabiliser_chain(group, in_.size(), deadline)) {
    for (const Wire input : in_) {
      offers_.push_back(1);
      wants_.push_back(signed_by(input.negated, 1));
    }
    const Transform back = wiring.inverse();
    for (std::size_t list = 0; list < lists_.size(); ++list) {
      offers_.push_back(0);
      wants_.push_back(0);
      for (const Wire output : lists_[list]) {
        const Wire driven = back.out()[output.pin];
        driven_[list].push_back({driven.pin, driven.negated != output.negated});
        offers_.back() += signed_by(output.negated, 1);
        wants_.back() += signed_by(driven_[list].back().negated, 1);
      }
    }
  }

  void run() {
    const PinMap start = identity_map(offers_.size());
    explore(start, 0, bound(start, 0));
  }

 private:
  int want(PinLiteral role) const { return signed_by(role, wants_[role / 2]); }
  unsigned cost(unsigned pin, PinLiteral role) const {
    return std::abs(offers_[pin] - want(role)) / 2;
  }

  /// For all the roles that the level's subgroup makes of these. At the last level it is exact.
  unsigned bound(const PinMap& roles, std::size_t level) {
    unsigned gaps = 0;
    for (const PinOrbit& orbit : chain_[level].orbits) {
      offered_.clear();
      wanted_.clear();
      for (const PinLiteral literal : orbit.literals) {
        const int offer = signed_by(literal, offers_[literal / 2]);
        const int wanted = want(image_of(roles, literal));
        offered_.push_back(orbit.mirrored ? std::abs(offer) : offer);
        wanted_.push_back(orbit.mirrored ? std::abs(wanted) : wanted);
      }
      std::ranges::sort(offered_);
      std::ranges::sort(wanted_);
      for (std::size_t k = 0; k < offered_.size(); ++k) gaps += std::abs(offered_[k] - wanted_[k]);
    }
    return gaps / 2;
  }

  /// Takes the cheapest move at each level from this one on. That gives a good wiring early, and
  /// puts the open roles in an order, so that branches which leave the same ones look the same.
  PinMap completed(PinMap roles, std::size_t level) const {
    for (; level + 1 < chain_.size(); ++level) {
      const std::vector<unsigned>& settled = chain_[level].settled;
      const auto rank = [&](const PinMap& move) {
        unsigned inverters = 0;
        std::uint64_t pattern = 0;
        for (const unsigned pin : settled) {
          inverters += cost(pin, image_of(roles, move[pin]));
          pattern = 8191 * pattern + want(image_of(roles, move[pin]));
        }
        return std::tuple(inverters, pattern, image_of(roles, move[settled.front()]));
      };
      roles = chained(*std::ranges::min_element(chain_[level].moves, {}, rank), roles);
    }
    return roles;
  }

  /// Whether the open pins have had these wants before, with no more spent on the others.
  bool is_dominated(const PinMap& roles, std::size_t level, unsigned least) {
    std::vector<Word> state;
    unsigned count = 0;
    for (const PinOrbit& orbit : chain_[level].orbits) {
      if (orbit.is_fixed()) continue;
      for (const PinLiteral literal : orbit.literals) {
        if (count++ % 4 == 0) state.push_back(0);
        state.back() = state.back() << 16 | static_cast<std::uint16_t>(want(roles[literal / 2]));
      }
    }
    const FormKey key{static_cast<unsigned>(level), state};
    const std::uint64_t hash = key.hash();
    if (const std::optional<std::size_t> known = states_.find(key, hash)) {
      if (least_seen_[*known] <= least) return true;
      least_seen_[*known] = least;
    } else if (state_bytes_ < most_state_bytes) {
      state_bytes_ += key.words.size_bytes() + 48;
      states_.add(key, hash);
      least_seen_.push_back(least);
    }
    return false;
  }

  void explore(PinMap roles, std::size_t level, unsigned least) {
    deadline_.check();
    roles = completed(std::move(roles), level);
    keep_if_better(roles);
    if (!may_improve(least) || is_dominated(roles, level, least)) return;
    std::vector<std::pair<unsigned, PinMap>> children;
    for (const PinMap& move : chain_[level].moves) {
      PinMap child = chained(move, roles);
      children.emplace_back(bound(child, level + 1), std::move(child));
    }
    std::ranges::sort(children);
    for (auto& [child_least, child] : children) {
      if (may_improve(child_least)) explore(std::move(child), level + 1, child_least);
    }
  }

  bool may_improve(unsigned least) const { return std::max(least, at_least_) < fewest_; }

  void keep_if_better(const PinMap& roles) {
    unsigned inverters = 0;
    for (unsigned pin = 0; pin < roles.size(); ++pin) inverters += cost(pin, roles[pin]);
    if (inverters >= fewest_) return;
    fewest_ = inverters;
    const auto with_sign = [](Wire wire, PinLiteral role) {
      return Wire{wire.pin, wire.negated != (role % 2 != 0)};
    };
    std::vector<Wire> in;
    in.reserve(in_.size());
    for (std::size_t i = 0; i < in_.size(); ++i)
      in.push_back(with_sign(in_[roles[i] / 2], roles[i]));
    std::vector<Wire> out(best_.out().size());
    for (std::size_t list = 0; list < lists_.size(); ++list) {
      const PinLiteral role = roles[in_.size() + list];
      std::vector<Wire> drivers = lists_[list];
      std::vector<Wire> driven = driven_[role / 2 - in_.size()];
      for (Wire& output : driven) output = with_sign(output, role);
      // Outputs of one polarity are paired first, since they need no inverter.
      std::ranges::stable_sort(drivers, {}, &Wire::negated);
      std::ranges::stable_sort(driven, {}, &Wire::negated);
      for (std::size_t k = 0; k < drivers.size(); ++k) {
        out[driven[k].pin] = {drivers[k].pin, drivers[k].negated != driven[k].negated};
      }
    }
    best_ = {in, out};
  }

  Transform& best_;
  unsigned fewest_;
  const unsigned at_least_;
  const Deadline& deadline_;
  const std::vector<std::vector<Wire>>& lists_;
  /// The roles: what the first wiring gave each input, and the outputs of g that each list drove,
  /// negated if they are the complement of the list's first.
  const std::vector<Wire> in_;
  std::vector<std::vector<Wire>> driven_;
  const std::vector<ChainLevel> chain_;
  std::vector<int> offers_;
  std::vector<int> wants_;

  ClassTable states_;
  std::vector<unsigned> least_seen_;
  std::size_t state_bytes_ = 0;
  std::vector<int> offered_;
  std::vector<int> wanted_;
};

}  // namespace

void minimise_inverters(Transform& wiring, const Automorphisms& group, unsigned at_least,
                        const Deadline& deadline) {
  InverterSearch(wiring, group, at_least, deadline).run();
}

}  // namespace boolmatch
