// A claim with a transform goes to the miter, and one without to the search. What else the record
// says is checked too.
#include "check.hpp"

#include <algorithm>
#include <functional>

#include "further_claims.hpp"
#include "miter.hpp"
#include "record.hpp"
#include "search.hpp"

namespace boolmatch::verifier {
namespace {

using std::to_string;

Objection objection_to_original(const Record& record, const Problem& problem) {
  if (record.original.empty() || problem.has_circuits()) return std::nullopt;
  const std::vector<int>& support = record.support;
  const int width = in_field("original", [&] { return inputs_of(record.original[0]); });
  if (std::ssize(support) != problem.inputs ||
      std::ranges::adjacent_find(support, std::greater_equal{}) != support.end() ||
      std::ranges::any_of(support, [&](int input) { return input < 0 || input >= width; })) {
    return "\"support\" is not a rising list of the original's inputs, one for each input of g";
  }
  for (int i = 0; i < problem.inputs; ++i) {
    if (std::ranges::none_of(problem.g, [i](const Table& g) { return g.depends_on(i); })) {
      return "\"support\" holds input " + to_string(support[i]) + ", on which g does not depend";
    }
  }
  const Transform spread{support, std::vector(support.size(), 0), {}, {}};
  const auto holds_at = [&](int inputs) {
    return std::ranges::equal(record.original, problem.g, [&](const auto& text, const Table& g) {
      const Table original = in_field("original", [&] { return table_of(text, width); });
      return inputs == width ? original == g.wired(spread, width)
                             : original.slice(0, 2) == g.wired(spread, inputs).slice(0, inputs);
    });
  };
  // One digit is also how a table of 1 input is written.
  if (holds_at(width) || (width == 2 && support.empty() && holds_at(1))) return std::nullopt;
  return "\"original\" is not g on the inputs of \"support\"";
}

Objection objection_to_inverters(const Record& record) {
  const auto& [in, in_neg, out, out_neg] = record.transform.value();
  int inverters = 0;
  for (std::size_t i = 0; i < in.size(); ++i) inverters += in[i] < 0 ? 0 : in_neg[i];
  for (std::size_t j = 0; j < out.size(); ++j) inverters += out[j] < 0 ? 0 : out_neg[j];
  if (record.inverters.value_or(inverters) == inverters) return std::nullopt;
  return "\"inverters\" is " + to_string(*record.inverters) + ", but the transform has " +
         to_string(inverters);
}

Objection objection_to_leftover(const Leftover& leftover, Transform transform,
                                const Problem& problem) {
  const auto& [j, k, negated, bits] = leftover;
  const std::string name = "the leftover output " + to_string(j);
  if (j < 0 || j >= std::ssize(transform.out) || transform.out[j] != -1)
    return name + " is not open";
  if (k == -1 && bits.empty()) return std::nullopt;
  if (k < 0 || std::cmp_greater_equal(k, problem.f_outputs()) ||
      (!problem.tie && std::ranges::count(transform.out, k) != 0)) {
    return name + " has no spare output of f as its nearest";
  }
  if (bits.empty() && problem.inputs > 0) return std::nullopt;
  const auto input = input_of_g(bits, problem);
  if (!input) return name + " has no value for each input";
  transform.out[j] = k;
  transform.out_neg[j] = negated ? 1 : 0;
  const Difference where{static_cast<std::size_t>(j), *input};
  if (differs_at(problem, transform, where)) return std::nullopt;
  return name + " agrees with its nearest output of f on the input that is given";
}

Objection objection_to_fields(const Record& record, const Problem& problem) {
  const Transform& transform = record.transform.value();
  if (auto objection = objection_to(transform, problem, record.claim)) return objection;
  if (auto objection = objection_to_inverters(record)) return objection;
  for (const Leftover& leftover : record.leftovers) {
    if (auto objection = objection_to_leftover(leftover, transform, problem)) return objection;
  }
  for (const int input : record.free_inputs) {
    if (input < 0 || input >= problem.inputs) return "\"free\" holds no input of f";
  }
  return std::nullopt;
}

Result refuted_at(const Difference& difference, const Problem& problem) {
  Result result = result_of(Verdict::refuted, "the transform does not turn f into g");
  Counterexample& example = result.counterexample.emplace();
  example.output = static_cast<int>(difference.output);
  for (int i = 0; i < std::min(problem.inputs - problem.selectors, 32); ++i) {
    example.input |= difference.input[problem.selectors + i] ? bit(i) : 0;
  }
  if (problem.has_circuits()) {
    for (const bool value : difference.input) result.counterexample_input += value ? '1' : '0';
  }
  return result;
}

Result check_transform(const Record& record, const Problem& problem, const Options& options,
                       const Deadline& deadline, const std::string& name) {
  if (const auto objection = objection_to_fields(record, problem)) {
    return result_of(Verdict::refuted, *objection);
  }
  const Transform& transform = record.transform.value();
  std::vector<int> free = unpaired_latches(transform, problem);
  free.insert(free.end(), record.free_inputs.begin(), record.free_inputs.end());
  std::ranges::sort(free);
  free.erase(std::unique(free.begin(), free.end()), free.end());
  if (auto difference = find_difference(problem, transform, free, options, deadline, name)) {
    if (!free.empty()) difference = find_difference(problem, transform, {}, {}, deadline, name);
    if (difference) return refuted_at(*difference, problem);
    return result_of(Verdict::refuted,
                     "a paired output depends on an input that is listed as free, or on a latch "
                     "that has no partner");
  }
  return result_of(Verdict::confirmed, record.claim == Claim::partial
                                           ? "the transform serves the outputs that it pairs"
                                           : "the transform turns f into g");
}

bool has_loops(const Problem& problem) {
  const auto is_loop = [](Role role) { return role.kind == Role::loop; };
  return problem.has_circuits() && (std::ranges::any_of(problem.f_circuit->roles, is_loop) ||
                                    std::ranges::any_of(problem.g_circuit->roles, is_loop));
}

Result check_verdict(const Record& record, const Problem& problem, const Options& options,
                     const Deadline& deadline, const std::string& name) {
  const bool claims_different = record.claim == Claim::different;
  if (!claims_different && record.transform) {
    return check_transform(record, problem, options, deadline, name);
  }
  if (claims_different && has_loops(problem)) {
    throw LimitReached("circuits with loops may be equal although their cuts do not pair");
  }
  if (claims_different && !latches_can_pair(problem)) {
    return result_of(Verdict::confirmed, "no transform exists (by the numbers and kinds of pins)");
  }
  const auto [transform, method] = search(problem, options, deadline, name);
  Result result =
      result_of(transform.has_value() == claims_different ? Verdict::refuted : Verdict::confirmed,
                transform ? "a transform turns f into g"
                          : "no transform exists (by " + std::string(method) + ")");
  result.transform = transform;
  return result;
}

// `result` confirms the verdict. A claim that stays open does not keep a later one from being
// refuted.
Result check_further_claims(Result result, const Record& record, const Problem& problem, bool pure,
                            const Deadline& deadline, SmallestForms& smallest_forms) {
  const auto check_field = [&](const std::string& field, const std::function<Objection()>& check) {
    if (result.verdict == Verdict::refuted) return;
    try {
      if (const Objection objection = check()) {
        result.verdict = Verdict::refuted;
        result.reason = *objection;
      }
    } catch (const LimitReached& limit) {
      result.verdict = Verdict::undecided;
      result.reason += ", but \"" + field + "\" was not settled: " + limit.what();
    }
  };
  const bool has_own = record.transform && record.claim != Claim::different;
  const std::optional<Transform> transform = has_own ? record.transform : result.transform;
  check_field("transform", [&]() -> Objection {
    if (!has_own && (record.inverters || !record.free_inputs.empty() || !record.leftovers.empty() ||
                     (record.optimal && !transform))) {
      throw LimitReached("other fields speak of one, and the record claims none");
    }
    return std::nullopt;
  });
  check_field("form", [&]() -> Objection {
    if (!record.smallest || smallest_forms.has(problem, deadline)) return std::nullopt;
    return "the form is not the smallest table of its class";
  });
  check_field("reason", [&]() -> Objection {
    if (!record.failing_output) return std::nullopt;
    return objection_to_failing_input(*record.failing_output, problem, deadline);
  });
  Swaps swaps;
  check_field("interchangeable",
              [&] { return objection_to_interchangeable(record, problem, deadline, swaps); });
  check_field("one_of_many", [&]() -> Objection {
    if (!record.one_of_many && !record.another) return std::nullopt;
    if (!transform) return "\"one_of_many\" is claimed where no transform exists";
    return objection_to_one_of_many(record, *transform, swaps, problem, pure, deadline);
  });
  check_field("optimal", [&]() -> Objection {
    if (!record.optimal || record.claim != Claim::partial) return std::nullopt;
    result.transform = better_transform(record.transform.value(), problem, pure, deadline);
    if (result.transform) return "another transform serves more outputs";
    result.reason += ", and none serves more";
    return std::nullopt;
  });
  return result;
}

Result decide(const Record& record, const Problem& problem, const Options& options,
              const std::string& name, SmallestForms& smallest_forms) {
  if (record.claim == Claim::undecided) {
    return result_of(Verdict::undecided, "the record claims nothing");
  }
  const Deadline deadline(options);
  deadline.poll();
  if (problem.check && record.claim == Claim::different)
    return check_trace(*problem.check, deadline);
  if (problem.check) return check_induction(*problem.check, options, deadline, name);
  if (const auto objection = objection_to_original(record, problem)) {
    return result_of(Verdict::refuted, *objection);
  }
  Result result = check_verdict(record, problem, options, deadline, name);
  if (result.verdict != Verdict::confirmed) return result;
  return check_further_claims(std::move(result), record, problem, options.pure, deadline,
                              smallest_forms);
}

Result check_alone(const Parsed& parsed, const Options& options) {
  SmallestForms smallest_forms;
  return check_at_line(parsed.record, problem_of(parsed, read_circuits(options)), 1, options,
                       smallest_forms);
}

}  // namespace

Result result_of(Verdict verdict, std::string reason, std::size_t line) {
  return {verdict, std::move(reason), line, std::nullopt, std::nullopt};
}

Result check_at_line(const Record& record, const Problem& problem, std::size_t line,
                     const Options& options, SmallestForms& smallest_forms) {
  Result result;
  try {
    result = decide(record, problem, options, "line-" + to_string(line), smallest_forms);
  } catch (const LimitReached& limit) {
    result = result_of(Verdict::undecided, limit.what());
  }
  drop_selectors(result, problem.selectors);
  result.line = line;
  result.claim = record.claim;
  result.label = record.label;
  result.unexpected =
      result.verdict == Verdict::confirmed && options.expect.value_or(record.claim) != record.claim;
  return result;
}

Result check(const Record& record, const Options& options) {
  return check_alone({record}, options);
}

Result check(std::string_view json, const Options& options) {
  return check_alone(parse_record(json, options), options);
}

}  // namespace boolmatch::verifier
