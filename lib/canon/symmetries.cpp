#include "boolmatch/symmetries.hpp"

#include "canon/automorphisms.hpp"
#include "signature/symmetric_inputs.hpp"

namespace boolmatch {
namespace {

std::string decimal_product(const std::vector<std::uint32_t>& factors) {
  std::string lowest_first = "1";
  for (const std::uint64_t factor : factors) {
    std::uint64_t carry = 0;
    for (char& digit : lowest_first) {
      carry += factor * (digit - '0');
      digit = static_cast<char>('0' + carry % 10);
      carry /= 10;
    }
    for (; carry != 0; carry /= 10) lowest_first += static_cast<char>('0' + carry % 10);
  }
  return {lowest_first.rbegin(), lowest_first.rend()};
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
  try {
    group = find_automorphisms(function, equivalence, {}, Deadline(limits));
  } catch (const LimitReached&) {
    return std::nullopt;
  }
  Symmetries result{decimal_product(group.order_factors), std::move(group.generators), {}};
  for (const std::vector<Wire>& alike : group.alike_outputs) {
    for (std::size_t k = 1; k < alike.size(); ++k) {
      result.generators.push_back(exchange_outputs(function, alike[k - 1], alike[k]));
    }
  }
  for (const SymmetryClass& inputs :
       symmetry_classes(function.tables(), equivalence != Equivalence::p)) {
    if (inputs.size() > 1) result.swappable.push_back(inputs);
  }
  return result;
}

}  // namespace boolmatch
