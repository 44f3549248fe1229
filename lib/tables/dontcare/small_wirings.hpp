// Goes through the wirings of a small function such as a cell, with ties and don't-cares. It finds
// the one with the fewest inverters, or all of them.
#pragma once

#include <functional>
#include <optional>

#include "base/core/deadline.hpp"
#include "boolmatch/dont_cares.hpp"
#include "boolmatch/wiring.hpp"

namespace boolmatch::dontcare {

struct WiringRules {
  Equivalence equivalence = Equivalence::npn;
  bool tie = false;
  std::vector<Lock> locked_inputs{};
  std::vector<Lock> locked_outputs{};
};

// A wiring has a connection for each input of the wider side. Without ties, it is a transform of
// the padded functions. Both calls throw LimitReached.

/// Sets `best` to each better wiring that it finds, so that a limit leaves the best so far. One
/// that is given at the start must be valid.
void find_fewest_inverters(const IncompleteFunction& f, const IncompleteFunction& g,
                           const WiringRules& rules, const Deadline& deadline,
                           std::optional<Wiring>& best);

/// No two differ only in the inputs that pad f or g. Stops when `visit` returns false.
void for_each_wiring(const IncompleteFunction& f, const IncompleteFunction& g,
                     const WiringRules& rules, const Deadline& deadline,
                     const std::function<bool(const Wiring&)>& visit);

/// Needs a wiring without ties or open pins.
Transform transform_of(const Wiring& wiring);

}  // namespace boolmatch::dontcare
