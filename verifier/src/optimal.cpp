// Whether a partial transform can be bettered: by counting pins, and then by each search that
// suits.
#include <algorithm>

#include "further_claims.hpp"
#include "search.hpp"

namespace boolmatch::verifier {
namespace {

// For the search by points: about a second.
constexpr std::uint64_t steps_against_optimal = 30'000'000;
constexpr int widest_against_optimal = 16;
constexpr std::size_t most_pairs_against_optimal = 65536;

std::optional<Transform> search_for(std::size_t outputs, const Problem& problem, bool pure,
                                    const Deadline& deadline) {
  if (outputs == problem.g_outputs()) {
    Options unsaved;
    unsaved.pure = pure;
    return search(problem, unsaved, deadline, "").transform;
  }
  if (!problem.needs_circuits() && problem.inputs <= widest_against_optimal &&
      problem.f_outputs() * problem.g_outputs() <= most_pairs_against_optimal) {
    try {
      return search_by_points(problem.has_circuits() ? with_tables(problem, deadline) : problem,
                              outputs, pure, deadline, steps_against_optimal);
    } catch (const LimitReached&) {
      deadline.poll();
    }
  }
  if (problem.has_care_sets()) throw LimitReached("the search reached its limit of effort");
  return search_partly(problem, outputs, deadline);
}

}  // namespace

std::optional<Transform> better_transform(const Transform& transform, const Problem& problem,
                                          bool pure, const Deadline& deadline) {
  const std::size_t wanted = paired_outputs(transform) + 1;
  if (wanted > problem.g_outputs() || (!problem.tie && wanted > problem.f_outputs())) {
    return std::nullopt;
  }
  if (!latches_can_pair(problem)) throw LimitReached("the latches do not pair one to one");
  std::optional<Transform> better = improved_under_locks(transform, problem, deadline);
  if (better == transform) return std::nullopt;
  if (!better) better = search_for(wanted, problem, pure, deadline);
  if (better &&
      (objection_to(*better, problem, Claim::partial) ||
       find_difference(problem, *better, unpaired_latches(*better, problem), {}, deadline, ""))) {
    throw std::logic_error("the better transform does not replay");
  }
  return better;
}

}  // namespace boolmatch::verifier
