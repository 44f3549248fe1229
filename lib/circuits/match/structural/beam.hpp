// Places the open inputs of f one at a time, and keeps the best few partial wirings. A wiring gains
// for the nodes of g that f's gates equal under it, and loses where it tears near inputs apart.
#pragma once

#include "circuits/match/refine/colouring.hpp"
#include "circuits/match/structural/scorer.hpp"

namespace boolmatch::wide {

struct BeamPlan {
  /// How many wirings to keep, as far as `work` and some 32 MiB allow.
  std::size_t width = 0;
  Work work = 0;
  /// If set, each input takes its driver from its class, and none is tied.
  const Partition* classes = nullptr;
};

/// Fills in the open drivers. The others must keep the rules, and the classes.
Drivers fill_in(const Problem& problem, const Both<Layout>& layouts, Scorer& scorer,
                const Drivers& drivers, const BeamPlan& plan, Rng& random, Worker& worker);

}  // namespace boolmatch::wide
