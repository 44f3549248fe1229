// Checks a given transform: first that it is allowed, then that it turns f into g.
#pragma once

#include <optional>
#include <string>

#include "deadline.hpp"
#include "record.hpp"

namespace boolmatch::verifier {

// Why `transform` is none of those that `problem` allows, or nothing if it is one.
std::optional<std::string> objection_to(const Transform& transform, const Problem& problem);

// Where the wired f differs from g, if anywhere. There must be no objection to the transform.
// `name` is that of the saved formulas.
std::optional<Counterexample> solve_miter(const Problem& problem, const Transform& transform,
                                          const Options& options, const Deadline& deadline,
                                          const std::string& name);

}  // namespace boolmatch::verifier
