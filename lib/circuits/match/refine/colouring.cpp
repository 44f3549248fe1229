#include "circuits/match/refine/colouring.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace boolmatch::wide {

Partition::Partition(const Both<std::vector<Role>>& roles) : classes_(1) {
  classes_[0].stamp = 1;
  for (const std::size_t side : both_sides) {
    const std::size_t pins = roles[side].size();
    classes_[0].size[side] = static_cast<std::uint32_t>(pins);
    order_[side].resize(pins);
    std::iota(order_[side].begin(), order_[side].end(), Pin{0});
    class_of_[side].resize(pins);
    phase_[side].resize(pins);
  }
  split(0, roles, 1);
}

bool Partition::balanced() const { return std::ranges::all_of(classes_, &Class::balanced); }

std::vector<Connection> Partition::candidates(std::size_t side, Pin pin) const {
  const ClassId id = class_of(side, pin);
  std::vector<Connection> result;
  for (const Pin other : pins(id, 1 - side)) {
    const bool negated = phase(side, pin) != phase(1 - side, other);
    result.push_back(Connection::to(other, negated));
    if (!at(id).phased) result.push_back(Connection::to(other, !negated));
  }
  return result;
}

bool Partition::split(ClassId id, const Both<std::vector<Role>>& roles, std::uint32_t stamp) {
  struct Part {
    Class kind;
    ClassId id = 0;
  };
  std::map<std::uint32_t, Part> parts;
  for (const std::size_t side : both_sides) {
    for (const Role role : roles[side]) {
      Class& part = parts[role.group].kind;
      ++part.size[side];
      part.phased = role.phased;
    }
  }
  if (parts.empty() ||
      (parts.size() == 1 && parts.begin()->second.kind.phased == classes_[id].phased))
    return false;

  const Both<Pins> members = {Pins(pins(id, side_f).begin(), pins(id, side_f).end()),
                              Pins(pins(id, side_g).begin(), pins(id, side_g).end())};
  Both<std::uint32_t> next = classes_[id].begin;
  const Class whole = classes_[id];
  const Class* largest = &std::ranges::max_element(parts, {}, [](const auto& entry) {
                            return entry.second.kind.size[side_f];
                          })->second.kind;
  for (auto& [group, part] : parts) {
    part.id = group == parts.begin()->first ? id : classes();
    if (part.id != id) classes_.emplace_back();
    part.kind.begin = next;
    const bool as_before = &part.kind == largest && part.kind.phased == whole.phased &&
                           part.kind.balanced() && whole.balanced();
    part.kind.stamp = as_before ? whole.stamp : stamp;
    classes_[part.id] = part.kind;
    for (const std::size_t side : both_sides) next[side] += part.kind.size[side];
  }
  for (const std::size_t side : both_sides) {
    for (std::size_t at = 0; at < members[side].size(); ++at) {
      const Role role = roles[side][at];
      Part& part = parts[role.group];
      const Pin pin = members[side][at];
      order_[side][part.kind.begin[side]++] = pin;
      class_of_[side][pin] = part.id;
      phase_[side][pin] = role.phased && role.phase ? 1 : 0;
    }
  }
  return true;
}

void Partition::settle(Pin f_pin, Connection partner, std::uint32_t stamp) {
  const ClassId id = class_of(side_f, f_pin);
  const Both<Pin> chosen = {f_pin, partner.pin};
  Both<std::vector<Role>> roles;
  for (const std::size_t side : both_sides) {
    for (const Pin pin : pins(id, side)) {
      roles[side].push_back(pin == chosen[side] ? Role{1, true, side == side_g && partner.negated}
                                                : Role{0, at(id).phased, phase(side, pin)});
    }
  }
  split(id, roles, stamp);
}

std::size_t Colouring::lost() const {
  std::size_t count = 0;
  for (ClassId id = 0; id < out.classes(); ++id) {
    const auto [of_f, of_g] = out.at(id).size;
    count += of_g - std::min(of_f, of_g);
  }
  return count;
}

std::vector<Connection> Colouring::output_hints() const {
  std::vector<Connection> hints(out.size(side_g));
  for (ClassId id = 0; id < out.classes(); ++id) {
    const std::span<const Pin> of_f = out.pins(id, side_f);
    const std::span<const Pin> of_g = out.pins(id, side_g);
    for (std::size_t at = 0; at < std::min(of_f.size(), of_g.size()); ++at) {
      hints[of_g[at]] =
          Connection::to(of_f[at], out.phase(side_f, of_f[at]) != out.phase(side_g, of_g[at]));
    }
  }
  return hints;
}

}  // namespace boolmatch::wide
