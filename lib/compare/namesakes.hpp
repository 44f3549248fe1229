// Of the right wirings, one that leaves ports of the same name in their places where it can. Then a
// port that is reported as moved or inverted is worth a look.
#pragma once

#include <functional>
#include <optional>

#include "boolmatch/wiring.hpp"
#include "compare/pin_groups.hpp"

namespace boolmatch::comparing {

/// A proved wiring under these locks, if one is found with the work that is left.
using Rematch = std::function<std::optional<Wiring>(const MatchOptions&)>;

/// The share of the ports of one name that the wiring joins, inverted or not. It is small where
/// names are alike by chance.
double share_in_place(const Wiring& wiring, const PinGroups& f, const PinGroups& g);

/// `wiring` keeps the locks of `options`.
Wiring keeping_namesakes(Wiring wiring, const PinGroups& f, const PinGroups& g,
                         const MatchOptions& options, const Rematch& rematch);

}  // namespace boolmatch::comparing
