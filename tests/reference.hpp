// Slow and plain versions of the definitions, for tests to compare against.
#pragma once

#include <algorithm>
#include <numeric>
#include <ostream>
#include <vector>

#include "boolmatch/transform.hpp"
#include "generators.hpp"

namespace boolmatch {

inline void PrintTo(const TruthTable& table, std::ostream* stream) {
  *stream << "0x" << table.hex();
}

inline void PrintTo(const Function& function, std::ostream* stream) {
  for (const TruthTable& table : function.tables()) *stream << "0x" << table.hex() << ' ';
}

}  // namespace boolmatch

namespace boolmatch::reference {

inline constexpr Equivalence equivalences[] = {Equivalence::npn, Equivalence::np, Equivalence::p};

template <class Rule>
TruthTable table_of(unsigned inputs, const Rule& rule) {
  TruthTable table(inputs);
  for (std::uint32_t x = 0; x < table.size(); ++x) table.set(x, rule(x));
  return table;
}

inline TruthTable random_table(unsigned inputs, Rng& rng) {
  return table_of(inputs, [&](std::uint32_t) { return rng.below(2) != 0; });
}

/// The formula at the top of transform.hpp, point by point.
inline Function wired(const Function& f, const Transform& transform) {
  std::vector<TruthTable> tables;
  for (const Wire output : transform.out()) {
    tables.push_back(table_of(f.inputs(), [&](std::uint32_t x) {
      std::size_t y = 0;
      for (unsigned i = 0; i < f.inputs(); ++i) {
        y |= ((x >> transform.in()[i].pin & 1) ^ transform.in()[i].negated) << i;
      }
      return f[output.pin][y] != output.negated;
    }));
  }
  return Function(tables);
}

inline std::vector<std::vector<Wire>> all_wirings(unsigned pins, bool may_negate) {
  std::vector<std::vector<Wire>> wirings;
  std::vector<std::uint16_t> order(pins);
  std::iota(order.begin(), order.end(), 0);
  do {
    for (unsigned negated = 0; negated < (may_negate ? 1U << pins : 1U); ++negated) {
      std::vector<Wire>& wires = wirings.emplace_back();
      for (unsigned i = 0; i < pins; ++i) wires.push_back({order[i], (negated >> i & 1) != 0});
    }
  } while (std::next_permutation(order.begin(), order.end()));
  return wirings;
}

inline std::vector<Transform> all_transforms(Equivalence equivalence, unsigned inputs,
                                             unsigned outputs = 1) {
  std::vector<Transform> transforms;
  for (const auto& in : all_wirings(inputs, equivalence != Equivalence::p)) {
    for (const auto& out : all_wirings(outputs, equivalence == Equivalence::npn)) {
      transforms.emplace_back(in, out);
    }
  }
  return transforms;
}

}  // namespace boolmatch::reference
