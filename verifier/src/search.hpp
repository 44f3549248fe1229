// Finds a transform that turns f into g, or shows that there is none.
#pragma once

#include <optional>
#include <string>

#include "deadline.hpp"
#include "record.hpp"

namespace boolmatch::verifier {

struct SearchResult {
  std::optional<Transform> transform;  // replayed on the tables
  bool used_solver = false;            // otherwise counting alone shows that there is none
};

// `name` is that of the saved formula.
SearchResult search(const Problem& problem, const Options& options, const Deadline& deadline,
                    const std::string& name);

}  // namespace boolmatch::verifier
