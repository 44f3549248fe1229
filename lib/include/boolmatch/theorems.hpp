// Checks the pruning theorems of Zhang et al. (ICCAD 2021), or a signature of your own:
//
//   const auto ones = [](const TruthTable& f) { return SignatureValue(1, f.count_ones()); };
//   std::cout << check_signature("number of ones", ones);
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "boolmatch/transform.hpp"

namespace boolmatch {

struct TheoremOptions {
  /// Every function of up to this many inputs is checked under generators of the group. At most 4.
  unsigned exhaustive_inputs = 4;
  /// Each further width up to this one gets `samples` random functions under a random transform.
  unsigned sampled_inputs = 16;
  unsigned samples = 8;
  std::uint64_t seed = 1;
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

/// What a signature can do for the 222 NPN classes of 4 inputs. It tells f from g if its value on f
/// differs both from that on g and from that on g's complement.
struct SignaturePower {
  std::string signature;
  /// The number of groups that it sorts the classes into.
  unsigned told_apart = 0;
  /// The smallest two tables of different classes in one group.
  std::optional<std::pair<TruthTable, TruthTable>> confused{};
};

struct BOOLMATCH_API TheoremReport {
  std::vector<ClaimResult> claims;
  std::vector<SignaturePower> powers;

  bool holds() const;
};

/// The text of `boolmatch theorems`.
BOOLMATCH_API std::ostream& operator<<(std::ostream& stream, const TheoremReport& report);

/// Lemma 1, Theorems 1 to 3 and Corollaries 1 to 3, from the plain definitions, and the soundness
/// of each filter of the pipelines.
BOOLMATCH_API TheoremReport check_theorems(const TheoremOptions& options = {});

using SignatureValue = std::vector<std::int64_t>;
/// Gets tables of 0 inputs and up, on the calling thread. What it throws ends the check.
using Signature = std::function<SignatureValue(const TruthTable&)>;

/// Checks that functions of one class under `equivalence` have equal values. If so, and unless that
/// is `p`, the report gives the signature's power.
BOOLMATCH_API TheoremReport check_signature(const std::string& name, const Signature& signature,
                                            Equivalence equivalence = Equivalence::np,
                                            const TheoremOptions& options = {});

}  // namespace boolmatch
