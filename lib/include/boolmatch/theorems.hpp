// Checks the pruning theorems of Zhang et al. (ICCAD 2021), or a signature of your own:
//
//   const auto ones = [](const TruthTable& f) { return SignatureValue(1, f.count_ones()); };
//   std::cout << check_signature("number of ones", ones);
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "boolmatch/transform.hpp"

namespace boolmatch {

inline constexpr unsigned max_census_inputs = 5;

struct NpnClass {
  TruthTable smallest;
  /// The number of its members.
  std::uint64_t size = 0;
};

/// Every NPN class of that many inputs, in ascending order, found without the matcher. It checks
/// their number against Burnside's lemma, and that their sizes add up to all functions.
BOOLMATCH_API std::vector<NpnClass> npn_census(unsigned inputs);

struct TheoremOptions {
  /// Every function of up to this many inputs is checked under generators of the group. At most 4.
  unsigned exhaustive_inputs = 4;
  /// Each further width up to this one gets `samples` random functions under a random transform.
  unsigned sampled_inputs = 16;
  unsigned samples = 8;
  std::uint64_t seed = 1;
  /// Powers are measured on the NPN classes of `tables` or, if there are none, on all classes of
  /// `census_inputs` inputs.
  std::span<const TruthTable> tables{};
  unsigned census_inputs = 4;
  /// Adds Algorithm 4 as the paper prints it, which fails.
  bool as_printed = false;
};

/// `transform` wires f so that it computes g, and the claim fails on them.
struct Counterexample {
  TruthTable f;
  TruthTable g;
  Transform transform;
};

struct ClaimResult {
  std::string name;
  std::string statement;
  /// Entry n counts the pairs of n inputs.
  std::vector<std::uint64_t> cases{};
  std::vector<std::uint64_t> failures{};
  /// Set just when the claim fails. No case that fails has fewer inputs, constants aside.
  std::optional<Counterexample> counterexample{};
};

/// What a signature can do for the NPN classes of a workload. It tells f from g if its value on f
/// differs both from that on g and from that on g's complement.
struct SignaturePower {
  std::string signature;
  /// The number of groups that it sorts the classes into.
  unsigned told_apart = 0;
  /// The smallest two tables of different classes in one group.
  std::optional<std::pair<TruthTable, TruthTable>> confused{};
  /// The measured time for one function.
  double seconds = 0;
};

struct BOOLMATCH_API TheoremReport {
  std::vector<ClaimResult> claims;
  std::vector<SignaturePower> powers;
  /// The workload of the powers. `census_inputs` is empty if tables were given.
  std::uint64_t functions = 65536;
  std::size_t classes = 222;
  std::optional<unsigned> census_inputs = 4;

  bool holds() const;
};

/// The text of `boolmatch theorems`.
BOOLMATCH_API std::ostream& operator<<(std::ostream& stream, const TheoremReport& report);

/// An SVG document that draws each signature's power against its time. Needs at least one.
BOOLMATCH_API std::string power_plot(const TheoremReport& report);

/// Lemma 1, Theorems 1 to 3 and Corollaries 1 to 3, from the plain definitions; the invariance of
/// block sensitivity and certificate complexity, and s <= bs <= C; and the soundness of each filter
/// of the pipelines, and of each bound that prunes a match with don't-cares.
BOOLMATCH_API TheoremReport check_theorems(const TheoremOptions& options = {});

using SignatureValue = std::vector<std::int64_t>;
/// Gets tables of 0 inputs and up, on the calling thread. What it throws ends the check.
using Signature = std::function<SignatureValue(const TruthTable&)>;

/// Checks that functions of one class under `equivalence` have equal values, also on one
/// table of each class in `options.tables`. If so, and unless that is `p`, the report gives the
/// signature's power.
BOOLMATCH_API TheoremReport check_signature(const std::string& name, const Signature& signature,
                                            Equivalence equivalence = Equivalence::np,
                                            const TheoremOptions& options = {});

}  // namespace boolmatch
