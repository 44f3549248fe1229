// Makes points at which gates take values that random patterns never give them. Many gates share
// one point, and one that is hard to reach is simply skipped.
#pragma once

#include <span>

#include "circuits/match/worker.hpp"

namespace boolmatch::wide {

/// A point at which as many of the signals are 1 as about `steps` steps can arrange. The other
/// inputs are random.
Assignment justify(const Circuit& circuit, std::span<const Signal> targets, std::size_t steps,
                   Rng& random, Worker& worker);

}  // namespace boolmatch::wide
