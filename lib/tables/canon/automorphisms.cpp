#include "tables/canon/automorphisms.hpp"

#include <algorithm>

#include "base/core/access.hpp"
#include "tables/canon/canonizer.hpp"

namespace boolmatch {

Automorphisms find_automorphisms(const Cones& cones, Equivalence equivalence,
                                 const Deadline& deadline) {
  InputAutomorphisms found;
  Canonizer canonizer(equivalence, Canonizer::Use::once);
  if (is_small(cones.inputs, cones.outputs.size())) {
    canonizer.general_form(cones.spread(), cones.locked_pins(), deadline, &found);
  } else {
    canonizer.key(cones, deadline, &found);
  }
  Automorphisms group;
  group.order_factors = std::move(found.order_factors);

  // Arranging the outputs puts alike ones side by side, in their own order.
  const Arrangement plain = arranged(cones, {}, equivalence);
  bool first_negated = false;
  for (std::size_t q = 0; q < plain.outputs.size(); ++q) {
    const Wire output = plain.outputs[q];
    if (!plain.repeats[q]) {
      group.alike_outputs.emplace_back();
      first_negated = output.negated;
    }
    group.alike_outputs.back().push_back({output.pin, output.negated != first_negated});
  }
  std::ranges::sort(group.alike_outputs, {}, [](const auto& list) { return list.front().pin; });

  for (const CubeMap& map : found.generators) {
    deadline.check();
    const Arrangement moved = arranged(cones, map, equivalence);
    std::vector<Wire> out(plain.outputs.size());
    for (std::size_t q = 0; q < out.size(); ++q) {
      const Wire image = plain.outputs[q];
      out[moved.outputs[q].pin] = {image.pin, image.negated != moved.outputs[q].negated};
    }
    group.generators.push_back(TransformAccess::undoing(map, cones.inputs, out));
  }
  return group;
}

}  // namespace boolmatch
