// Transforms in words, for people.
#pragma once

#include <string>
#include <vector>

#include "boolmatch/design.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch::cli {

struct Wiring {
  /// `A <- !sel`: an input of f and what drives it. Inputs that only padding gave f are left out.
  std::vector<std::string> inputs;
  /// `out <- !Y`: an output of g and the output of f that drives it.
  std::vector<std::string> outputs;
};

Wiring wiring_of(const Design& f, const Design& g, const Transform& transform);

}  // namespace boolmatch::cli
