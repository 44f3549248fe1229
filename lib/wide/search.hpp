// The search for a wiring: refine the cells by probes until they stall, guess one pair of inputs,
// and go on. With sampled probes it can only find. With exact ones it can also exhaust.
#pragma once

#include <functional>

#include "wide/judge.hpp"
#include "wide/survey.hpp"

namespace boolmatch::wide {

struct SearchPlan {
  /// Use proved facts only.
  bool exact = false;
  /// Go on while at most this many outputs more than at the start have lost their partners.
  std::optional<std::size_t> tolerated{};
  /// Later rounds probe harder and guess differently.
  unsigned round = 0;
  Work work = 0;
};

struct SearchResult {
  enum class End { found, exhausted, stopped };

  End end = End::stopped;
  /// If an exact search needed no guess to exhaust: the kind of fact, and the cells that it left.
  std::string_view fact{};
  std::optional<Colouring> cells{};
};

/// Tries drivers that were completed from the cells. `work` may go into repairing them.
using Attempt = std::function<Judge::Ruling(const Drivers&, const Colouring&, Work work)>;

SearchResult search(Survey& survey, const Judge& judge, const SearchPlan& plan,
                    const Attempt& attempt);

}  // namespace boolmatch::wide
