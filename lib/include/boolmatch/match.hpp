// Exact Boolean matching: can f be wired so that it computes g?
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "boolmatch/function.hpp"
#include "boolmatch/limits.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch {

/// Which filters run before the exact stage. The verdict never depends on it.
enum class Pipeline {
  full,      ///< The paper's filters, then isomorphism of the K-sensitivity graphs.
  fast,      ///< Whatever is quickest.
  paper,     ///< The paper's phases 1 to 4.
  baseline,  ///< The paper's phases 1 and 4.
};

/// A pin of f that must be wired to a pin of g, without an inverter.
struct Lock {
  unsigned f_pin = 0;
  unsigned g_pin = 0;
};

struct MatchOptions {
  Equivalence equivalence = Equivalence::npn;
  Pipeline pipeline = Pipeline::full;
  /// The paper's maxIter: how many K-sensitivity domains of a side phase 3 compares. 0 skips it.
  unsigned max_iter = 3;
  /// No pin may stand in two locks.
  std::vector<Lock> locked_inputs{};
  std::vector<Lock> locked_outputs{};
  /// Of all valid transforms, give one with the fewest inverters.
  bool fewest_inverters = false;
  /// Fill `MatchResult::difference`.
  bool explain = false;
  Limits limits{};
};

enum class Verdict { equivalent, different, undecided };

/// Two values that would be equal if the functions were equivalent, in words for people.
struct Difference {
  std::string signature;
  std::string of_f;
  std::string of_g;
};

struct MatchResult {
  Verdict verdict = Verdict::undecided;
  /// The stage that decided, or that was running when a limit was reached.
  std::string_view stage{};
  /// Set just when the verdict is `equivalent`.
  std::optional<Transform> transform{};
  /// Set when the verdict is `different` and an explanation was asked for.
  std::optional<Difference> difference{};
  /// The fewest inverters were asked for, but a limit was reached: `transform` may not have them.
  bool fewest_unproved = false;
};

struct StageStatistics {
  std::string_view stage{};
  std::uint64_t entered = 0;
  std::uint64_t decided = 0;
  std::chrono::nanoseconds time{};
  /// For a method of the circuit matcher: its work, in the steps of `most_work`, and the outputs
  /// that its wirings added to those proved.
  std::uint64_t work = 0;
  std::uint64_t gains = 0;
};

/// One entry for each stage that ran, in order of first use.
using MatchStatistics = std::vector<StageStatistics>;

/// The narrower function is padded with unused inputs, and the transform is the padded one's.
/// Counts and times are added to `statistics`. With the `fast` pipeline and no other option, one
/// output of up to 6 inputs allocates nothing.
BOOLMATCH_API MatchResult match(const Function& f, const Function& g,
                                const MatchOptions& options = {},
                                MatchStatistics* statistics = nullptr);

}  // namespace boolmatch
