// What must hold on every trial. To add a property, write its function and list it in
// properties.cpp.
#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "base/core/rng.hpp"
#include "boolmatch/match.hpp"
#include "trial.hpp"

namespace boolmatch::fuzz {

/// Shows how deep the trials went.
struct Tally {
  /// By pipeline.
  std::array<MatchStatistics, 4> stages;
  std::uint64_t brute_forced = 0;
  std::uint64_t verified = 0;
  std::uint64_t unverified = 0;
  /// What the verifier may take for one check, before that counts as unverified.
  std::chrono::duration<double> patience = std::chrono::milliseconds(200);
};

inline constexpr std::array<std::string_view, 4> pipeline_names = {"full", "fast", "paper",
                                                                   "baseline"};

/// A trial as one property sees it.
struct Subject : Trial {
  Subject(const Trial& trial, Tally& counts) : Trial(trial), rng(trial.seed), tally(counts) {}

  /// One that the equivalence allows.
  Transform any_transform();
  Function scrambled(const Function& function) { return any_transform().apply(function); }
  /// Whether trying every transform is affordable. At 6 inputs it only sometimes is.
  bool fits_brute_force() const;
  /// Expects the transform to be allowed, and to wire `from` so that it computes `to`.
  void expect_wiring(const Transform& transform, const Function& from, const Function& to) const;

  Rng rng;
  Tally& tally;
};

/// Throws unless it holds. `claim` completes "expected that".
void expect(bool holds, std::string_view claim);

struct Property {
  std::string_view name;
  void (*check)(Subject&);
};

std::span<const Property> properties();

/// Why the property fails on the trial, if it does. Any exception is a failure.
std::optional<std::string> failure_of(const Property& property, const Trial& trial, Tally& tally);

}  // namespace boolmatch::fuzz
