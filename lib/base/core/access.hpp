// Lets the library fill tables and transforms in place. Callers keep the types' invariants.
#pragma once

#include <span>

#include "base/kernels/cube_map.hpp"
#include "base/kernels/words.hpp"
#include "boolmatch/transform.hpp"
#include "boolmatch/truth_table.hpp"

namespace boolmatch {

static_assert(max_inputs == max_dimension);

struct TableAccess {
  static std::span<Word> words(TruthTable& table) {
    return table.inputs_ <= 8 ? std::span(table.small_.data(), word_count(table.inputs_))
                              : std::span(table.large_);
  }
};

/// The bits past the table's size must stay 0.
inline std::span<Word> writable_words(TruthTable& table) { return TableAccess::words(table); }

struct TransformAccess {
  /// The transform that undoes a pull-back through `map`, with the given outputs.
  static Transform undoing(const CubeMap& map, unsigned inputs, std::span<const Wire> out) {
    Transform transform;
    transform.inputs_ = inputs;
    for (unsigned p = 0; p < inputs; ++p) {
      transform.in_[p] = {map.source[p], contains(map.origin, map.source[p])};
    }
    if (out.size() == 1) {
      transform.only_out_ = out.front();
    } else {
      transform.several_out_.assign(out.begin(), out.end());
    }
    return transform;
  }
};

/// The map through which `transform.apply` pulls its tables back.
CubeMap cube_map_of(const Transform& transform);

/// The table of f(map(x)) XOR negate.
TruthTable pulled_back(const TruthTable& f, const CubeMap& map, bool negate = false);

}  // namespace boolmatch
