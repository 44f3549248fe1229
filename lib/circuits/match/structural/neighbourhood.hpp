// Chooses the part of a wiring to build anew. The fault mostly lies among inputs whose gates find
// no equal in g, and the pins that they need may be held by others, so the parts are of several
// kinds.
#pragma once

#include <vector>

#include "circuits/match/structural/scorer.hpp"

namespace boolmatch::wide {

/// How well g bears out each input's driver.
struct Evidence {
  /// `scorer` holds the values of all gates under the wiring.
  Evidence(const Net& f, const Layout& layout, Scorer& scorer, const Landmarks& landmarks,
           Worker& worker);

  /// The lasting gates of f that equal no node of g.
  std::vector<Node> strays;
  /// For each input, the share of its lasting gates that equal one, in 256ths, and the most inputs
  /// that one of those reads.
  std::vector<std::uint32_t> share;
  std::vector<std::size_t> widest;
};

/// Opens the drivers of some of the `movable` inputs, which must be in order and not empty.
Drivers open_neighbourhood(Drivers drivers, const Pins& movable, const Evidence& evidence,
                           const Both<Layout>& layouts, Rng& random, Worker& worker);

}  // namespace boolmatch::wide
