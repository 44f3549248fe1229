// Decides whether pairs of edges in one graph are equal, by SAT sweeping.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "aig.hpp"

namespace boolmatch::verifier {

struct Miter {
  Aig gates;
  std::vector<std::array<Edge, 2>> pairs{};
};

struct SweepResult {
  // A pair that differs, and on what. Without one, all pairs are equal.
  std::optional<std::size_t> pair{};
  std::vector<bool> input{};
  // If all are equal: for each node an edge, the same for the nodes that were proved equal.
  std::vector<Edge> images{};
};

// A DRAT proof has no step for algebra or enumeration, and the solver may never find their
// equalities by itself.
enum class Means { any, solver };
inline Means means_for(const Options& options) {
  return options.proof_directory.empty() ? Means::any : Means::solver;
}

// Each pass allows the solver more conflicts. After `passes` it throws LimitReached.
SweepResult sweep(const Miter& miter, const Deadline& deadline, std::size_t passes = SIZE_MAX,
                  Means means = Means::any);

// For each pair, whether the solver proves it equal in so many passes.
std::vector<bool> provably_equal(const Miter& miter, const Deadline& deadline, std::size_t passes);

// A pair that differs, if any. Sweeps a few cones at a time, since each witness is simulated on the
// whole graph that is swept.
std::optional<std::size_t> sweep_in_parts(const Miter& miter, const Deadline& deadline);

// The formula says that some pair differs. Its proof derives the sweep's equalities anew.
void save_miter(const Miter& miter, const SweepResult& result, const Options& options,
                const Deadline& deadline, const std::string& name);

}  // namespace boolmatch::verifier
