// A word that is chosen by a multiplexer may have lost its sums, which synthesis has mixed with the
// choice. They come back when the controlling nodes are replaced by constants.
#pragma once

#include "sweep.hpp"

namespace boolmatch::verifier {

// All pairs, once for each value of up to three controlling nodes. None if there is no such node.
std::optional<Miter> split_into_cases(const Miter& miter, const Deadline& deadline);

}  // namespace boolmatch::verifier
