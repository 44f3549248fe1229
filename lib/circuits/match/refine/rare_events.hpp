// Samples only where something rare happens: a placed input moves a placed output, or such an
// output takes a value. Error-correcting logic, for one, looks the same from every pin elsewhere.
#pragma once

#include <optional>

#include "circuits/match/refine/probes.hpp"

namespace boolmatch::wide {

/// Chooses such an event, and gives nothing if none is both rare and within the work.
std::optional<Probe> sample_rare_event(Survey& survey, const Colouring& colouring,
                                       const Setting& setting, Work work, Rng& random);

}  // namespace boolmatch::wide
