// Checks a given transform: first that it is allowed, then that it turns f into g.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "deadline.hpp"
#include "problem.hpp"

namespace boolmatch::verifier {

// Why a claim is false, or nothing if it holds.
using Objection = std::optional<std::string>;

// Why `transform` is none that `problem` allows for this claim, or nothing if it is one.
Objection objection_to(const Transform& transform, const Problem& problem, Claim claim);

// The rest take only transforms to which there is no objection.

// The sources of f that stand in a latch's place without being one, or the other way round, or
// whose partner has another role. The transform holds only if their values do not matter.
std::vector<int> unpaired_latches(const Transform& transform, const Problem& problem);

struct Difference {
  std::size_t output;       // of g
  std::vector<bool> input;  // one value for each of the problem's inputs
};

// Where a paired output of the wired f differs from g, if anywhere. The `free` inputs of f may take
// any value, whatever drives them. `name` is that of the saved formulas.
std::optional<Difference> find_difference(const Problem& problem, const Transform& transform,
                                          const std::vector<int>& free, const Options& options,
                                          const Deadline& deadline, const std::string& name);

// The same for circuits alone, with at most `passes` of sweeping.
std::optional<Difference> sweep_circuits(const Problem& problem, const Transform& transform,
                                         const std::vector<int>& free, const Options& options,
                                         const Deadline& deadline, const std::string& name,
                                         std::size_t passes = SIZE_MAX);

// By the definition of a transform, at one input. A value that does not count never differs.
bool differs_at(const Problem& problem, const Transform& transform, const Difference& where);

}  // namespace boolmatch::verifier
