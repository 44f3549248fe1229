// The one place that says why no wiring exists, in the pins' names.
#pragma once

#include "circuits/match/matcher.hpp"

namespace boolmatch::wide {

/// What was proved.
enum class Fact {
  pin_counts,
  /// The locks leave one choice of drivers, and the judge has refuted it.
  failing_input,
  /// These two split the pins into classes that do not correspond.
  supports,
  cones,
  search,
};

/// `classes` are needed for `supports` and `cones`.
Reason explain(Matcher& matcher, Fact fact, const Colouring* classes = nullptr);
/// Adds what a reason does not say of circuits with registers.
Reason with_caveat(const Problem& problem, Reason reason);

}  // namespace boolmatch::wide
