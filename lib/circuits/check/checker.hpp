// Seeks a relation between the registers under which all points are proved.
#pragma once

#include "base/core/deadline.hpp"
#include "circuits/check/evidence.hpp"

namespace boolmatch::checking {

/// Answers the question in `evidence`, and adds the proof to it. A limit ends the work, and what
/// was found stands.
CheckResult answer(CheckEvidence& evidence, const CheckOptions& options, const Deadline& deadline);

}  // namespace boolmatch::checking
