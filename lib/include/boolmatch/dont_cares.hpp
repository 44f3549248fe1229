// Exact matching with don't-cares: can f be wired so that no point is 0 on one side and 1 on the
// other?
#pragma once

#include <optional>

#include "boolmatch/match.hpp"

namespace boolmatch {

struct IncompleteFunction {
  Function value{};
  /// Of the same shape, with 1 where the value counts. Empty stands for everywhere.
  std::optional<Function> care{};
};

/// As `match`. No filter of the pipelines is sound here, so `pipeline` and `max_iter` do not apply.
/// The fewest inverters are proved for up to 8 inputs and 3 outputs.
BOOLMATCH_API MatchResult match_incomplete(const IncompleteFunction& f, const IncompleteFunction& g,
                                           const MatchOptions& options = {});

}  // namespace boolmatch
