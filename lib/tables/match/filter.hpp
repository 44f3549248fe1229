// A filter compares two tables and drops the output polarities under which they cannot match. To
// add one, write its function in a file of its own and list it in filters.cpp: the pipelines, the
// theorem checker, the fuzzer and the statistics all work from that list.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "base/core/budget.hpp"
#include "boolmatch/match.hpp"

namespace boolmatch {

/// The ways in which g's output may still relate to f's.
struct Polarities {
  bool same = false;
  bool negated = false;

  static Polarities allowed_by(Equivalence equivalence) {
    return {true, equivalence == Equivalence::npn};
  }

  bool any() const { return same || negated; }

  /// Calls `may_match(negated)` for each polarity that is left.
  template <class Test>
  Polarities where(const Test& may_match) const {
    return {same && may_match(false), negated && may_match(true)};
  }
};

/// What the filters share while they work on one pair.
struct FilterContext {
  unsigned max_iter = 3;
  Deadline deadline{};
  /// If set, a filter that drops a polarity says why.
  Difference* difference = nullptr;
  /// Keeps the graph filter well under a second on any pair.
  static constexpr Work graph_work = 30 * megasteps;
  Budget graph_budget{graph_work, deadline};

  /// Compares two values of a signature. `describe` returns a `Difference`, and runs only if one
  /// is wanted.
  template <class Describe>
  bool agree(bool equal, const Describe& describe) const {
    if (!equal && difference != nullptr) *difference = describe();
    return equal;
  }
};

/// The tables have one width. Throws LimitReached.
using FilterFunction = Polarities(const TruthTable& f, const TruthTable& g, Polarities possible,
                                  FilterContext& context);

/// Hashes of all that a filter compares, for a table and for its complement.
struct Digests {
  std::uint64_t plain = 0;
  std::uint64_t negated = 0;
};

/// Those of the table with `unused` more inputs.
using DigestFunction = Digests(const TruthTable& table, unsigned unused);

struct Filter {
  /// The stage that results name.
  std::string_view name;
  FilterFunction* narrow;
  /// Bit p is set if the pipeline numbered p runs it.
  unsigned pipelines;
  /// Optional. With many outputs it saves calling `narrow` on each pair of them.
  DigestFunction* digest = nullptr;
  /// The `full` pipeline looks for a wiring before the first filter that is marked so.
  bool is_dear = false;

  bool runs_in(Pipeline pipeline) const {
    return ((pipelines >> static_cast<unsigned>(pipeline)) & 1) != 0;
  }
};

/// In the order in which they run.
std::span<const Filter> all_filters();

}  // namespace boolmatch
