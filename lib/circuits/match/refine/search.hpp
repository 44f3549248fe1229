// The search for a wiring: refine the classes by probes until they stall, guess one pair of inputs,
// and go on. With sampled probes it can only find. With exact ones it can also exhaust.
#pragma once

#include <functional>

#include "circuits/match/diagnose/reason.hpp"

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
  /// Classes that an earlier search of this kind left, or null.
  const Colouring* start = nullptr;
};

struct SearchResult {
  enum class End { found, exhausted, stopped };

  End end = End::stopped;
  /// If the search needed no guess to exhaust, the kind of fact that did it.
  Fact fact = Fact::search;
  /// The classes before the first guess, with such a fact or if it was stopped.
  std::optional<Colouring> classes{};
};

struct Proposal {
  Drivers drivers;
  std::vector<Connection> output_hints;
  /// The classes within which a repair may look, and the work that it may take.
  const Colouring& classes;
  Work spare;
  /// The classes rest on no guess.
  bool unguessed = false;
};
using Attempt = std::function<Candidate(Proposal)>;

SearchResult search(Survey& survey, Judge& judge, const SearchPlan& plan, const Attempt& attempt);

/// The usual attempt: what the judge refutes is refitted and repaired.
Candidate attempt(Matcher& matcher, Survey& survey, const Proposal& proposal);
/// A search of the problem's own f with that.
SearchResult search(Matcher& matcher, const SearchPlan& plan);

}  // namespace boolmatch::wide
