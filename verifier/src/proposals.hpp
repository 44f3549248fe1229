// The SAT search for a transform between complete tables.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "counting.hpp"
#include "formula.hpp"
#include "side.hpp"

namespace boolmatch::verifier {

// A side with some inputs marked. Those of f must be wired to those of g, in order.
struct Case {
  const Side* side;
  std::vector<int> marked;
  Colours colours;
};

struct Attempt {
  bool finished = false;
  std::optional<Transform> transform;
};

// Gives up after `proposals` wirings have failed, or when one takes the solver too long for that
// number. With SIZE_MAX it never does. The sides have equal numbers of pins.
Attempt propose_wirings(const Case& f, const Case& g, std::size_t proposals, bool pure,
                        const Deadline& deadline, Formula& formula);

}  // namespace boolmatch::verifier
