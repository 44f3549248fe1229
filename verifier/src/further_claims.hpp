// What a record claims beside its verdict. Each check throws LimitReached if it cannot tell.
#pragma once

#include <optional>
#include <vector>

#include "miter.hpp"

namespace boolmatch::verifier {

// A transform that pairs more outputs than `transform`, if there is one.
std::optional<Transform> better_transform(const Transform& transform, const Problem& problem,
                                          bool pure, const Deadline& deadline);

// `transform` with one more output paired, or as it is if none can be. Nothing unless the locks
// leave no other wiring of the inputs.
std::optional<Transform> improved_under_locks(const Transform& transform, const Problem& problem,
                                              const Deadline& deadline);

// To `Record::failing_output`, with the problem's hint as its input.
Objection objection_to_failing_input(int output, const Problem& problem, const Deadline& deadline);

// Two pins of f trade places, perhaps each through an inverter, and f stays as it is.
struct Swap {
  int a, b;
  bool negated;
};

struct Swaps {
  std::vector<Swap> of_inputs, of_outputs;
};

// Adds the swaps that it proves to `proved`.
Objection objection_to_interchangeable(const Record& record, const Problem& problem,
                                       const Deadline& deadline, Swaps& proved);

// `transform` and `swaps` are known to hold.
Objection objection_to_one_of_many(const Record& record, const Transform& transform,
                                   const Swaps& swaps, const Problem& problem, bool pure,
                                   const Deadline& deadline);

}  // namespace boolmatch::verifier
