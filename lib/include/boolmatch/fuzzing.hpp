// Tests a matcher or a canonical form of your own on pairs with known answers:
//
//   const auto report = fuzz_matcher([](const TruthTable& f, const TruthTable& g) { ... });
//   if (report.fault) std::cout << report;
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "boolmatch/limits.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch {

/// Two tables of one width.
struct KnownPair {
  TruthTable f;
  TruthTable g;
  /// Wires f so that it computes g. Set just when they are equivalent.
  std::optional<Transform> transform{};
  /// How the pair was made, for people.
  std::string origin{};
};

struct FuzzOptions {
  Equivalence equivalence = Equivalence::npn;
  /// The pairs depend on the seed, the equivalence and the widths alone.
  std::uint64_t seed = 1;
  std::uint64_t count = 10'000;
  /// At most 16.
  unsigned min_inputs = 2;
  unsigned max_inputs = 8;
  /// If not empty, just these pairs are tried.
  std::vector<std::pair<TruthTable, TruthTable>> pairs{};
  /// A false "different" is counted as a miss, and is no fault.
  bool soundness_only = false;
  /// No pair is started past these.
  Limits limits{};
  /// A second opinion, such as the verifier's: whether the pair's answer is right. It is asked
  /// about each fault, and a no throws std::logic_error.
  std::function<bool(const KnownPair&)> confirm{};
};

struct Fault {
  enum class Kind {
    false_equivalent,
    false_different,
    /// The canonical form of f is g, which is not in f's class.
    foreign_form,
  };

  Kind kind = Kind::false_equivalent;
  /// As small as it could be made, unless it is one of `FuzzOptions::pairs`.
  KnownPair pair;
  /// The width at which it was found.
  unsigned found_at_inputs = 0;
  /// By `FuzzOptions::confirm`.
  bool confirmed = false;
};

struct FuzzReport {
  /// The pairs that were tried, by their right answers.
  std::uint64_t equivalent = 0;
  std::uint64_t different = 0;
  /// Under `soundness_only`, the equivalent pairs that were called different.
  std::uint64_t missed = 0;
  /// The first fault ends the run.
  std::optional<Fault> fault{};
};

BOOLMATCH_API std::ostream& operator<<(std::ostream& stream, const FuzzReport& report);

/// Scrambled functions of many families, near misses, and different classes that were mined to
/// agree on counts, cofactors, symmetries or sensitivities.
BOOLMATCH_API void for_each_known_pair(const FuzzOptions& options,
                                       const std::function<void(const KnownPair&)>& take);

/// `matcher` says whether two tables are equivalent. It runs on the calling thread, and what it
/// throws ends the call, except that a std::runtime_error only ends the shrinking of a fault.
BOOLMATCH_API FuzzReport
fuzz_matcher(const std::function<bool(const TruthTable&, const TruthTable&)>& matcher,
             const FuzzOptions& options = {});

/// The same for a function that must give all tables of a class one member of that class.
BOOLMATCH_API FuzzReport fuzz_canonizer(
    const std::function<TruthTable(const TruthTable&)>& canonizer, const FuzzOptions& options = {});

}  // namespace boolmatch
