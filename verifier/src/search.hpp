// Finds a transform that turns f into g, or shows that there is none.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>

#include "deadline.hpp"
#include "problem.hpp"

namespace boolmatch::verifier {

struct SearchResult {
  std::optional<Transform> transform;
  const char* method = "";  // that shows that there is none; it completes "by"
};

// Chooses among the three below, and replays what they find. `name` is that of the saved formula.
SearchResult search(const Problem& problem, const Options& options, const Deadline& deadline,
                    const std::string& name);

// For complete tables, where a transform uses each pin once.
SearchResult search_by_cases(const Problem& problem, const Options& options,
                             const Deadline& deadline, const std::string& name);

// For any tables: a transform that pairs at least `outputs` outputs of g. Throws LimitReached after
// `steps`.
std::optional<Transform> search_by_points(const Problem& problem, std::size_t outputs, bool pure,
                                          const Deadline& deadline,
                                          std::uint64_t steps = UINT64_MAX);

// For circuits. Its effort is bounded, and past that it throws LimitReached.
SearchResult search_circuits(const Problem& problem, const Options& options,
                             const Deadline& deadline, const std::string& name);

// These two take circuits, or tables without care sets, and have tighter bounds.
// A transform that pairs at least `outputs` outputs of g, and the latches one to one.
std::optional<Transform> search_partly(const Problem& problem, std::size_t outputs,
                                       const Deadline& deadline);
// A transform that pairs as many outputs as `known`, and wires some pin in another way.
std::optional<Transform> search_another(const Problem& problem, const Transform& known, bool pure,
                                        const Deadline& deadline);

inline std::size_t paired_outputs(const Transform& transform) {
  return transform.out.size() - std::ranges::count(transform.out, -1);
}

// The same problem on the other kind of function. Neither takes latches or care sets.
Problem with_tables(const Problem& circuits, const Deadline& deadline);
Problem with_circuits(const Problem& tables, const Deadline& deadline);

// Whether an exact search on tables suits a problem of this width.
bool suits_tables(const Problem& problem);

}  // namespace boolmatch::verifier
