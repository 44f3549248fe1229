// A claim with a transform goes to the miter, and one without to the search.
#include "check.hpp"

#include "miter.hpp"
#include "search.hpp"

namespace boolmatch::verifier {
namespace {

Result decide(const Record& record, const Problem& problem, std::size_t line,
              const Options& options) {
  if (record.claim == Claim::undecided) {
    return result_of(Verdict::undecided, "the record claims nothing", line);
  }
  const Deadline deadline(options);
  deadline.poll();
  const std::string name = "line-" + std::to_string(line);
  const bool claims_equivalent = record.claim == Claim::equivalent;

  if (claims_equivalent && record.transform) {
    if (const auto objection = objection_to(*record.transform, problem)) {
      return result_of(Verdict::refuted, *objection, line);
    }
    const auto difference = solve_miter(problem, *record.transform, options, deadline, name);
    if (!difference) return result_of(Verdict::confirmed, "the transform turns f into g", line);
    Result result = result_of(Verdict::refuted, "the transform does not turn f into g", line);
    result.counterexample = difference;
    return result;
  }

  const auto [transform, used_solver] = search(problem, options, deadline, name);
  const char* const none =
      used_solver ? "no transform exists (by SAT)" : "no transform exists (by counting)";
  Result result =
      result_of(transform.has_value() == claims_equivalent ? Verdict::confirmed : Verdict::refuted,
                transform ? "a transform turns f into g" : none, line);
  result.transform = transform;
  return result;
}

}  // namespace

Result result_of(Verdict verdict, std::string reason, std::size_t line) {
  return {verdict, std::move(reason), line, std::nullopt, std::nullopt};
}

Result check_at_line(const Record& record, const Problem& problem, std::size_t line,
                     const Options& options) {
  try {
    return decide(record, problem, line, options);
  } catch (const LimitReached& limit) {
    return result_of(Verdict::undecided, limit.what(), line);
  }
}

Result check(const Record& record, const Options& options) {
  return check_at_line(record, problem_of(record), 1, options);
}

Result check(std::string_view json, const Options& options) {
  return check(parse_record(json), options);
}

}  // namespace boolmatch::verifier
