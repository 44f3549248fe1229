#include "circuits/match/refine/refine.hpp"

#include <algorithm>
#include <map>

namespace boolmatch::wide {
namespace {

/// Sets of pins, each with its phase against the set's root.
class Components {
 public:
  explicit Components(std::size_t size) : parent_(size), flipped_(size), unphased_(size) {
    for (std::uint32_t at = 0; at < size; ++at) parent_[at] = at;
  }

  Role find(std::uint32_t at) {
    bool phase = false;
    while (parent_[at] != at) {
      const std::uint32_t parent = parent_[at];
      flipped_[at] ^= flipped_[parent];
      parent_[at] = parent_[parent];
      phase ^= flipped_[at] != 0;
      at = parent_[at];
    }
    return {at, unphased_[at] == 0, phase};
  }
  bool implies(std::uint32_t a, std::uint32_t b, bool negated) {
    const Role x = find(a);
    const Role y = find(b);
    return x.group == y.group && (!x.phased || (x.phase != y.phase) == negated);
  }
  /// Needs `!implies(a, b, negated)`.
  void join(std::uint32_t a, std::uint32_t b, bool negated) {
    const Role x = find(a);
    const Role y = find(b);
    if (x.group == y.group || !x.phased) unphased_[y.group] = 1;
    if (x.group == y.group) return;
    parent_[x.group] = y.group;
    flipped_[x.group] = (x.phase != y.phase) != negated ? 1 : 0;
  }

 private:
  std::vector<std::uint32_t> parent_;
  std::vector<std::uint8_t> flipped_;
  std::vector<std::uint8_t> unphased_;
};

/// One pass over the inputs or over the outputs.
class Pass {
 public:
  Pass(const Colouring& colouring, const Probe& probe, bool outputs, bool tolerant, Worker& worker)
      : own_(outputs ? colouring.out : colouring.in),
        other_(outputs ? colouring.in : colouring.out),
        probe_(probe),
        outputs_(outputs),
        tolerant_(tolerant),
        worker_(worker) {}

  /// `colouring` is the one that the pass was made for.
  bool run(Colouring& colouring, std::uint32_t since) {
    const ClassId classes = own_.classes();
    worker_.spend(3 * Work{classes});
    bool spares = false;
    for (ClassId id = 0; tolerant_ && id < other_.classes(); ++id)
      spares = spares || !(other_.at(id).balanced() || other_.at(id).one_sided());
    for (ClassId id = 0; id < classes; ++id) {
      const Partition::Class part = own_.at(id);
      // A settled input has nothing to lose that its outputs would not show.
      if (part.one_sided() || (!outputs_ && part.settled()) || !affected(id, since)) continue;
      // What a large class has been compared by is not worth sorting again.
      since_ = part.stamp > since || part.size[side_f] <= 8 ? 0 : since;
      Both<std::vector<Role>> roles = probe_.tolerance == 0 && !spares ? by_hash(id) : by_pairs(id);
      if (tolerant_ && !outputs_) pool_unbalanced(id, roles);
      const ClassId first_new = own_.classes();
      if (!(outputs_ ? colouring.out : colouring.in).split(id, roles, colouring.clock + 1))
        continue;
      ++colouring.clock;
      for (ClassId added = first_new; added < own_.classes() && !tolerant_; ++added) {
        if (!own_.at(added).balanced()) return false;
      }
    }
    return true;
  }

  void keep_compatible(Pin f_pin, std::vector<Connection>& candidates) const {
    const Row f_row = row(side_f, f_pin, false);
    std::erase_if(candidates, [&](Connection candidate) {
      const Row g_row = row(side_g, candidate.pin, candidate.negated);
      return !covered(f_row, g_row, side_f) || !covered(g_row, f_row, side_g);
    });
  }

 private:
  /// In the high half a channel: 0 and 1 for the pin's own values, then two for each other class.
  /// In the low half the complement of a score, so that high scores sort first.
  using Row = std::vector<std::uint64_t>;

  const std::vector<Profile::Entry>& entries(std::size_t side, Pin pin) const {
    return (outputs_ ? probe_.sides[side].of_output : probe_.sides[side].of_input)[pin];
  }

  bool affected(ClassId id, std::uint32_t since) const {
    if (own_.at(id).stamp > since) return true;
    for (const std::size_t side : both_sides) {
      for (const Pin pin : own_.pins(id, side)) {
        worker_.spend(5 + 2 * entries(side, pin).size());
        for (const Profile::Entry& entry : entries(side, pin)) {
          if (other_.class_with(side, entry.other).stamp > since) return true;
        }
      }
    }
    return false;
  }

  template <class Visit>
  void each_item(std::size_t side, Pin pin, bool negated, Visit visit) const {
    const auto item = [&](std::uint64_t channel, std::uint32_t score) {
      if (score != 0) visit(channel << 32 | ~score);
    };
    if (outputs_) {
      item(negated ? 1 : 0, probe_.sides[side].values[pin][0]);
      item(negated ? 0 : 1, probe_.sides[side].values[pin][1]);
    }
    for (const auto& [other, rise, fall] : entries(side, pin)) {
      const ClassId id = other_.class_of(side, other);
      if (other_.at(id).stamp <= since_ || other_.at(id).one_sided()) continue;
      const bool swap = other_.at(id).phased ? negated != other_.phase(side, other) : rise < fall;
      item(2 * std::uint64_t{id} + 2, swap ? fall : rise);
      item(2 * std::uint64_t{id} + 3, swap ? rise : fall);
    }
  }

  /// Equal hashes of unequal rows only make classes coarser, which is safe.
  Both<std::vector<Role>> by_hash(ClassId id) const {
    std::map<std::uint64_t, Role> groups;
    Both<std::vector<Role>> roles;
    for (const std::size_t side : both_sides) {
      for (const Pin pin : own_.pins(id, side)) {
        worker_.spend(100 + 15 * entries(side, pin).size());
        const auto hash = [&](bool negated) {
          std::uint64_t sum = 0;
          each_item(side, pin, negated, [&](std::uint64_t item) { sum += mix(item); });
          return sum;
        };
        Role role = {0, true, own_.phase(side, pin)};
        std::uint64_t key = hash(role.phase);
        if (!own_.at(id).phased) {
          const std::uint64_t complement = hash(true);
          role = {0, key != complement, complement < key};
          key =
              2 * mix(std::min(key, complement), std::max(key, complement)) + (role.phased ? 1 : 0);
        }
        role.group = groups.emplace(key, Role{static_cast<std::uint32_t>(groups.size())})
                         .first->second.group;
        roles[side].push_back(role);
      }
    }
    return roles;
  }

  Row row(std::size_t side, Pin pin, bool negated) const {
    Row result;
    result.reserve(2 + 2 * entries(side, pin).size());
    each_item(side, pin, negated, [&](std::uint64_t item) { result.push_back(item); });
    std::ranges::sort(result);
    worker_.spend(60 + 2 * entries(side, pin).size() + 40 * result.size());
    return result;
  }

  /// No score of `a` lies too far above its counterpart in `b`. Where `a`'s side has more pins in a
  /// class, as many of its scores may be without one.
  bool covered(const Row& a, const Row& b, std::size_t side) const {
    std::size_t y = 0;
    for (std::size_t x = 0; x < a.size();) {
      const std::uint64_t channel = a[x] >> 32;
      std::uint32_t spare = 0;
      if (tolerant_ && channel >= 2) {
        const auto& size = other_.at(static_cast<ClassId>(channel / 2 - 1)).size;
        spare = size[side] - std::min(size[side], size[1 - side]);
      }
      while (y < b.size() && b[y] >> 32 < channel) ++y;
      for (; x < a.size() && a[x] >> 32 == channel; ++x) {
        if (spare > 0) {
          --spare;
          continue;
        }
        const std::uint32_t theirs =
            y < b.size() && b[y] >> 32 == channel ? ~static_cast<std::uint32_t>(b[y++]) : 0;
        if (~static_cast<std::uint32_t>(a[x]) > theirs + probe_.tolerance) return false;
      }
    }
    return true;
  }

  Both<std::vector<Role>> by_pairs(ClassId id) const {
    const bool phased = own_.at(id).phased;
    const std::span<const Pin> of_f = own_.pins(id, side_f);
    const std::span<const Pin> of_g = own_.pins(id, side_g);
    const auto first_f = static_cast<std::uint32_t>(of_g.size());
    const std::size_t polarities = phased ? 1 : 2;
    std::vector<Row> g_rows;
    for (const Pin pin : of_g) {
      g_rows.push_back(row(side_g, pin, own_.phase(side_g, pin)));
      if (!phased) g_rows.push_back(row(side_g, pin, true));
    }
    Components components(of_f.size() + of_g.size());
    // Once every pin of g is in one component that can lose nothing more, one link a pin will do.
    bool saturated = false;
    for (std::uint32_t a = 0; a < of_f.size(); ++a) {
      const Row f_row = row(side_f, of_f[a], own_.phase(side_f, of_f[a]));
      std::size_t at = 0;
      for (bool linked = false; at < g_rows.size() && !(linked && saturated); ++at) {
        const auto b = static_cast<std::uint32_t>(at / polarities);
        const bool negated = at % polarities != 0;
        if (components.implies(first_f + a, b, negated)) continue;
        if (!covered(f_row, g_rows[at], side_f) || !covered(g_rows[at], f_row, side_g)) continue;
        components.join(first_f + a, b, negated);
        linked = true;
      }
      worker_.spend(at * (15 + f_row.size() / 4));
      if (saturated || components.find(0).phased != phased) continue;
      saturated = true;
      for (std::uint32_t b = 1; b < first_f && saturated; ++b)
        saturated = components.implies(0, b, false);
    }
    Both<std::vector<Role>> roles;
    for (const std::size_t side : both_sides) {
      std::uint32_t at = side == side_f ? first_f : 0;
      for (const Pin pin : own_.pins(id, side)) {
        Role& role = roles[side].emplace_back(components.find(at++));
        role.phase = role.phase != own_.phase(side, pin);
      }
    }
    return roles;
  }

  void pool_unbalanced(ClassId id, Both<std::vector<Role>>& roles) const {
    const auto pool = static_cast<std::uint32_t>(roles[side_f].size() + roles[side_g].size());
    std::vector<int> excess(pool);
    for (const Role role : roles[side_f]) ++excess[role.group];
    for (const Role role : roles[side_g]) --excess[role.group];
    for (const std::size_t side : both_sides) {
      for (std::size_t at = 0; at < roles[side].size(); ++at) {
        if (excess[roles[side][at].group] == 0) continue;
        roles[side][at] = {pool, own_.at(id).phased, own_.phase(side, own_.pins(id, side)[at])};
      }
    }
  }

  const Partition& own_;
  const Partition& other_;
  const Probe& probe_;
  bool outputs_;
  bool tolerant_;
  std::uint32_t since_ = 0;
  Worker& worker_;
};

}  // namespace

void keep_compatible(const Colouring& colouring, const Probe& probe, Pin f_pin,
                     std::vector<Connection>& candidates, bool tolerant, Worker& worker) {
  Pass(colouring, probe, false, tolerant, worker).keep_compatible(f_pin, candidates);
}

bool refine(Colouring& colouring, const Probe& probe, std::uint32_t since, bool tolerant,
            Worker& worker) {
  std::array<std::uint32_t, 2> seen = {since, since};
  while (std::min(seen[0], seen[1]) < colouring.clock) {
    for (const bool outputs : {true, false}) {
      const std::uint32_t last = std::exchange(seen[outputs ? 1 : 0], colouring.clock);
      if (last < colouring.clock &&
          !Pass(colouring, probe, outputs, tolerant, worker).run(colouring, last))
        return false;
    }
  }
  return true;
}

}  // namespace boolmatch::wide
