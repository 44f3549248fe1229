// The search for a wiring: refine the cells by probes until they stall, guess one pair of inputs,
// and go on. With sampled probes it can only find. With exact ones it can also exhaust.
#pragma once

#include <functional>

#include "circuits/match/judge.hpp"
#include "circuits/match/survey.hpp"

namespace boolmatch::wide {

struct SearchPlan {
  /// Use proved facts only.
  bool exact = false;
  /// Go on while at most this many outputs more than at the start have lost their partners.
  std::optional<std::size_t> tolerated{};
  /// None may have lost theirs at the start either.
  bool lossless = false;
  /// Later rounds probe harder and guess differently.
  unsigned round = 0;
  /// Work that tells something is not counted, unless the search is to be `brief`.
  Work work = 0;
  bool brief = false;
  /// Cells that an earlier search of this kind left, or null.
  const Colouring* start = nullptr;
};

struct SearchResult {
  enum class End { found, exhausted, stopped };

  End end = End::stopped;
  /// If the search needed no guess to exhaust, the kind of fact that did it.
  std::string_view fact{};
  /// The cells before the first guess, with a `fact` or if it was stopped.
  std::optional<Colouring> cells{};
};

struct Proposal {
  Drivers drivers;
  std::vector<Connection> output_hints;
  /// The cells within which a repair may look, and the work that it may take.
  const Colouring& cells;
  Work spare;
  /// The cells rest on no guess.
  bool unguessed = false;
};
using Attempt = std::function<Judge::Ruling(Proposal)>;

SearchResult search(Survey& survey, const Judge& judge, const SearchPlan& plan,
                    const Attempt& attempt);

}  // namespace boolmatch::wide
