// The signatures on which phase 4 builds its form: cofactor counts, symmetry and higher-order
// symmetry. Negating the output changes neither kind of symmetry.
#include "boolmatch/signatures.hpp"
#include "core/text.hpp"
#include "match/filter.hpp"

namespace boolmatch {
namespace {

template <class Number>
std::string describe(const std::vector<Number>& values) {
  return concat('{', join(values, ", "), '}');
}

std::string describe(const std::vector<std::pair<unsigned, unsigned>>& classes) {
  std::vector<std::string> parts;
  parts.reserve(classes.size());
  for (const auto& [size, partners] : classes) parts.push_back(concat(size, ':', partners));
  return describe(parts);
}

template <class Value>
bool compare(const char* name, const Value& of_f, const Value& of_g, FilterContext& context) {
  return context.agree(of_f == of_g, [&] {
    return Difference{name, describe(of_f), describe(of_g)};
  });
}

}  // namespace

Polarities phase4_cofactors(const TruthTable& f, const TruthTable& g, Polarities possible,
                            FilterContext& context) {
  const std::vector<std::uint32_t> of_f = cofactor_signature(f);
  return possible.where([&](bool negated) {
    return negated
               ? compare("cofactor counts, with g negated", of_f, cofactor_signature(~g), context)
               : compare("cofactor counts", of_f, cofactor_signature(g), context);
  });
}

Polarities phase4_symmetry(const TruthTable& f, const TruthTable& g, Polarities possible,
                           FilterContext& context) {
  const bool equal = compare("sizes of the classes of symmetric inputs", symmetry_signature(f),
                             symmetry_signature(g), context);
  return equal ? possible : Polarities{};
}

Polarities phase4_higher_order_symmetry(const TruthTable& f, const TruthTable& g,
                                        Polarities possible, FilterContext& context) {
  const bool equal =
      compare("higher-order symmetry (size:partners of each class)",
              higher_order_symmetry_signature(f), higher_order_symmetry_signature(g), context);
  return equal ? possible : Polarities{};
}

}  // namespace boolmatch
