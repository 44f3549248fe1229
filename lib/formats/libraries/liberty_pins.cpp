#include "formats/libraries/liberty_pins.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

namespace boolmatch::formats {

const LibertyAttribute* LibertyPin::find(std::string_view attribute) const {
  for (const LibertyGroup* group : groups) {
    if (const LibertyAttribute* found = group->find(attribute)) return found;
  }
  return nullptr;
}

LibertyPins::LibertyPins(const LibertyGroup& cell, const LibertyGroup& library)
    : cell_(cell), library_(library) {
  for (const LibertyGroup& group : cell.groups) {
    if (is_one_of(group.kind, "bus bundle")) add_vector(group);
    if (group.kind == "pin") {
      for (std::string& name : names_of(group)) all.push_back({std::move(name), {&group}});
    }
    if (all.size() > max_cell_pins) obstacle = concat("over ", max_cell_pins, " pins");
    if (!obstacle.empty()) return;
  }
}

void LibertyPins::add_bits(std::vector<std::string>& names, std::string_view bus,
                           std::string_view from, std::string_view to) {
  const std::optional<std::size_t> left = whole_number(from);
  const std::optional<std::size_t> right = whole_number(to);
  if (!left || !right) obstacle = concat("the range of bus ", quoted(bus), " is not read");
  const std::string style = library_.value_of("bus_naming_style");
  for (std::size_t index = left.value_or(0); obstacle.empty(); index < right ? ++index : --index) {
    std::string& name = names.emplace_back(style.empty() ? "%s[%d]" : style);
    boost::replace_first(name, "%d", concat(index));
    boost::replace_first(name, "%s", bus);
    if (index == right) return;
    if (names.size() > max_cell_pins) obstacle = concat("over ", max_cell_pins, " pins");
  }
}

// `pin (A, B)`, `pin (A B)` and `pin (D[3:0])` each describe several.
std::vector<std::string> LibertyPins::names_of(const LibertyGroup& group) {
  std::vector<std::string> names;
  for (const std::string& list : group.names) {
    if (list.empty()) Place{*group.file, group.line}.fail("the pin has no name");
    for (const std::string_view name : split_words(list)) {
      const std::size_t open = name.find('[');
      const std::size_t colon = name.find(':', open);
      if (colon == name.npos || !name.ends_with(']')) {
        names.emplace_back(name);
      } else {
        add_bits(names, name.substr(0, open), name.substr(open + 1, colon - open - 1),
                 name.substr(colon + 1, name.size() - colon - 2));
      }
    }
  }
  return names;
}

std::vector<std::string> LibertyPins::members_of(const LibertyGroup& vector) {
  for (const LibertyGroup& group : vector.groups) {
    if (group.kind == "members") return names_of(group);
  }
  const std::string type_name = vector.value_of("bus_type");
  for (const LibertyGroup* scope : {&cell_, &library_}) {
    for (const LibertyGroup& type : scope->groups) {
      if (type.kind != "type" || type.names.front() != type_name) continue;
      std::vector<std::string> names;
      const std::string from = type.value_of("bit_from");
      const std::string to = type.value_of("bit_to");
      add_bits(names, vector.names.front(), from.empty() ? "0" : from, to.empty() ? "0" : to);
      descending = descending || whole_number(from) > whole_number(to);
      if (whole_number(type.value_of("bit_width")).value_or(names.size()) == names.size()) {
        return names;
      }
    }
  }
  obstacle = "bus or bundle pins without a clear type or members";
  return {};
}

void LibertyPins::add_vector(const LibertyGroup& vector) {
  const std::vector<std::string>& members = vectors[vector.names.front()] = members_of(vector);
  std::map<std::string, std::vector<const LibertyGroup*>> groups_of;
  for (const LibertyGroup& group : vector.groups) {
    if (group.kind != "pin") continue;
    for (const std::string& name : names_of(group)) groups_of[name].push_back(&group);
  }
  for (std::size_t place = 0; place < members.size(); ++place) {
    all.push_back({members[place], std::move(groups_of[members[place]]), {place, members.size()}});
    all.back().groups.push_back(&vector);
  }
  if (obstacle.empty() && groups_of.size() != members.size()) {
    obstacle = concat(quoted(vector.names.front()), " has a pin that is none of its members");
  }
}

}  // namespace boolmatch::formats
