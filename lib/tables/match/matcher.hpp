// Algorithm 4, corrected: the filters, phase 4's form where the pipeline has it, then the exact
// stage.
#pragma once

#include "boolmatch/match.hpp"
#include "tables/canon/canonizer.hpp"

namespace boolmatch {

/// `match` for many pairs under the same options. For one thread.
class Matcher {
 public:
  /// `options` must outlive the matcher.
  Matcher(const MatchOptions& options, Canonizer::Use use)
      : options_(options), canonizer_(options.equivalence, use) {}

  MatchResult match(const Function& f, const Function& g, MatchStatistics* statistics = nullptr);

 private:
  const MatchOptions& options_;
  Canonizer canonizer_;
};

}  // namespace boolmatch
