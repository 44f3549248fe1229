// GCC 12 sees an overlap in a plain assignment to a string, inside Boost's `str`.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wrestrict"
#endif

#include "boolmatch/symmetries.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include "tables/canon/automorphisms.hpp"
#include "tables/signature/symmetric_inputs.hpp"

namespace boolmatch {
namespace {

std::string order_of(const Automorphisms& group) {
  boost::multiprecision::cpp_int order = 1;
  for (const std::uint32_t factor : group.order_factors) order *= factor;
  for (const std::vector<Wire>& alike : group.alike_outputs) {
    for (std::size_t factor = 2; factor <= alike.size(); ++factor) order *= factor;
  }
  return order.str();
}

std::vector<std::vector<Wire>> swappable_inputs(const Cones& cones, bool may_negate) {
  std::vector<SymmetryClass> classes = symmetry_classes(
      cones.inputs, may_negate,
      [&](unsigned i, unsigned j, bool negated) { return cones.kept_by_swap(i, j, negated); });
  std::erase_if(classes, [](const SymmetryClass& inputs) { return inputs.size() == 1; });
  return classes;
}

Transform exchange_outputs(const Function& function, Wire a, Wire b) {
  const Transform identity = Transform::identity(function.inputs(), function.outputs());
  std::vector<Wire> out(identity.out().begin(), identity.out().end());
  out[a.pin] = {b.pin, a.negated != b.negated};
  out[b.pin] = {a.pin, a.negated != b.negated};
  return {identity.in(), out};
}

}  // namespace

std::optional<Symmetries> symmetries(const Function& function, Equivalence equivalence,
                                     const Limits& limits) {
  Automorphisms group;
  Cones cones;
  try {
    const Deadline deadline(limits);
    cones = cones_of(function.tables(), {}, deadline);
    group = find_automorphisms(cones, equivalence, deadline);
  } catch (const LimitReached&) {
    return std::nullopt;
  }
  Symmetries result{order_of(group), std::move(group.generators),
                    swappable_inputs(cones, equivalence != Equivalence::p)};
  for (const std::vector<Wire>& alike : group.alike_outputs) {
    for (std::size_t k = 1; k < alike.size(); ++k) {
      result.generators.push_back(exchange_outputs(function, alike[k - 1], alike[k]));
    }
  }
  return result;
}

}  // namespace boolmatch
