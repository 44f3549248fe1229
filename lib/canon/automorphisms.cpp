#include "canon/automorphisms.hpp"

#include <algorithm>
#include <map>

#include "canon/canonizer.hpp"
#include "core/access.hpp"

namespace boolmatch {

Automorphisms find_automorphisms(const Function& function, Equivalence equivalence,
                                 const LockedPins& locked, const Deadline& deadline) {
  InputAutomorphisms found;
  Canonizer(equivalence, Canonizer::Use::once).general_form(function, locked, deadline, &found);
  Automorphisms group;
  group.order_factors = std::move(found.order_factors);

  // Alike outputs have the same key. A locked output is like no other.
  const auto key_of = [&](unsigned output, const TruthTable& table) {
    const bool is_locked = std::ranges::count(locked.outputs, output) != 0;
    const bool negate = equivalence == Equivalence::npn && table[0];
    return std::pair(is_locked ? output : max_outputs, negate ? ~table : table);
  };
  std::map<std::pair<unsigned, TruthTable>, std::size_t> list_of;
  for (unsigned j = 0; j < function.outputs(); ++j) {
    const auto [entry, is_new] = list_of.emplace(key_of(j, function[j]), list_of.size());
    if (is_new) group.alike_outputs.emplace_back();
    std::vector<Wire>& list = group.alike_outputs[entry->second];
    const bool negated = !is_new && function[j][0] != function[list.front().pin][0];
    list.push_back({static_cast<std::uint16_t>(j), negated});
    group.order_factors.push_back(list.size());
  }

  for (const CubeMap& map : found.generators) {
    deadline.check();
    std::vector<Wire> out(function.outputs());
    for (const std::vector<Wire>& list : group.alike_outputs) {
      const TruthTable moved = pulled_back(function[list.front().pin], map);
      const std::vector<Wire>& image =
          group.alike_outputs[list_of.at(key_of(list.front().pin, moved))];
      for (std::size_t k = 0; k < list.size(); ++k) {
        const bool negated = function[list[k].pin][map.origin] != function[image[k].pin][0];
        out[list[k].pin] = {image[k].pin, negated};
      }
    }
    group.generators.push_back(TransformAccess::undoing(map, function.inputs(), out));
  }
  return group;
}

}  // namespace boolmatch
