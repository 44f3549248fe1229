// The way from one table to its form.
#pragma once

#include "base/kernels/cube_map.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch {

/// form(x) = table(map(x)) XOR negated.
struct Relabelling {
  CubeMap map;
  bool negated = false;

  Relabelling then(const Relabelling& next, unsigned inputs) const {
    return {map.then(next.map, inputs), negated != next.negated};
  }
};

/// Wires the form so that it computes the table.
Transform transform_of(const Relabelling& relabelling, unsigned inputs);

}  // namespace boolmatch
