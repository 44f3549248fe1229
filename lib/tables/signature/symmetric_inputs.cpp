#include "tables/signature/symmetric_inputs.hpp"

#include <algorithm>

#include "base/core/access.hpp"
#include "base/kernels/kernels.hpp"
#include "boolmatch/signatures.hpp"

namespace boolmatch {

std::vector<SymmetryClass> symmetry_classes(std::span<const TruthTable> tables, bool may_negate) {
  const auto swap_keeps = [&](unsigned i, unsigned j, bool negated) {
    return std::ranges::all_of(tables, [&](const TruthTable& table) {
      return kernels().keeps_swap(table.words().data(), table.inputs(), i, j, negated);
    });
  };
  return symmetry_classes(tables.front().inputs(), may_negate, swap_keeps);
}

InputSet class_negation(const TruthTable& f, const SymmetryClass& inputs) {
  const InputSet first = input_bit(inputs.front().pin);
  if (inputs.size() > 1 && kernels().keeps_shift(f.words().data(), f.inputs(),
                                                 first | input_bit(inputs[1].pin), false)) {
    return first;
  }
  InputSet all = 0;
  for (const Wire input : inputs) all |= input_bit(input.pin);
  return all;
}

CubeMap class_exchange(const SymmetryClass& a, const SymmetryClass& b) {
  CubeMap map;
  for (std::size_t k = 0; k < a.size(); ++k) {
    std::swap(map.source[a[k].pin], map.source[b[k].pin]);
    if (a[k].negated != b[k].negated) map.origin |= input_bit(a[k].pin) | input_bit(b[k].pin);
  }
  return map;
}

bool interchangeable(const TruthTable& f, const SymmetryClass& a, const SymmetryClass& b) {
  if (a.size() != b.size()) return false;
  const InputSet a_negation = class_negation(f, a);
  const InputSet b_negation = class_negation(f, b);
  for (const InputSet negation : {InputSet{0}, a_negation, b_negation, a_negation | b_negation}) {
    CubeMap map = class_exchange(a, b);
    map.origin ^= negation;
    if (pulled_back(f, map) == f) return true;
  }
  return false;
}

std::vector<std::uint32_t> cofactor_signature(const TruthTable& f) {
  PerInput<std::uint32_t> ones{};
  const std::uint32_t total = kernels().cofactor_counts(f.words().data(), f.inputs(), ones.data());
  std::vector<std::uint32_t> lighter(f.inputs());
  for (unsigned i = 0; i < f.inputs(); ++i) lighter[i] = std::min(ones[i], total - ones[i]);
  std::ranges::sort(lighter);
  return lighter;
}

std::vector<unsigned> symmetry_signature(const TruthTable& f) {
  std::vector<unsigned> sizes;
  for (const SymmetryClass& inputs : symmetry_classes({&f, 1}, true))
    sizes.push_back(inputs.size());
  std::ranges::sort(sizes);
  return sizes;
}

std::vector<std::pair<unsigned, unsigned>> higher_order_symmetry_signature(const TruthTable& f) {
  PerInput<std::uint32_t> ones{};
  const std::uint32_t total = kernels().cofactor_counts(f.words().data(), f.inputs(), ones.data());
  const auto lighter = [&](const SymmetryClass& inputs) {
    return std::min(ones[inputs.front().pin], total - ones[inputs.front().pin]);
  };
  const std::vector<SymmetryClass> classes = symmetry_classes({&f, 1}, true);
  std::vector<std::pair<unsigned, unsigned>> signature;
  for (std::size_t a = 0; a < classes.size(); ++a) {
    signature.emplace_back(classes[a].size(), 0);
    for (std::size_t b = 0; b < a; ++b) {
      if (lighter(classes[a]) == lighter(classes[b]) &&
          interchangeable(f, classes[a], classes[b])) {
        ++signature[a].second;
        ++signature[b].second;
      }
    }
  }
  std::ranges::sort(signature);
  return signature;
}

}  // namespace boolmatch
