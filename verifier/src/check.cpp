// A claim with a transform goes to the miter, and one without to the search. What else the record
// says is checked too.
#include "check.hpp"

#include <algorithm>
#include <functional>

#include "miter.hpp"
#include "record.hpp"
#include "search.hpp"

namespace boolmatch::verifier {
namespace {

using Objection = std::optional<std::string>;
using std::to_string;

// For the search that may refute "optimal": about a second.
constexpr std::uint64_t steps_against_optimal = 30'000'000;
constexpr int widest_against_optimal = 16;
constexpr std::size_t most_pairs_against_optimal = 65536;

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
  const bool unpadded = problem.has_circuits() && bits.size() == problem.g_circuit->sources();
  if (k < 0 || std::cmp_greater_equal(k, problem.f_outputs()) ||
      (!unpadded && std::ssize(bits) != problem.inputs)) {
    return name + " has no output of f as its nearest, or no value for each input";
  }
  transform.out[j] = k;
  transform.out_neg[j] = negated ? 1 : 0;
  Difference where{static_cast<std::size_t>(j), std::vector<bool>(problem.inputs)};
  for (std::size_t i = 0; i < bits.size(); ++i) where.input[i] = bits[i] == '1';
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
  for (int i = 0; i < std::min(problem.inputs, 32); ++i) {
    example.input |= difference.input[i] ? bit(i) : 0;
  }
  if (problem.has_circuits()) {
    for (const bool value : difference.input) result.counterexample_input += value ? '1' : '0';
  }
  return result;
}

Result check_optimal(const Transform& transform, const Problem& problem, const Options& options,
                     const Deadline& deadline) {
  const std::size_t paired = transform.out.size() - std::ranges::count(transform.out, -1);
  const std::string holds = "the transform serves " + to_string(paired) + " outputs of g";
  try {
    if (!problem.has_latches() && problem.locked_outputs.empty() &&
        problem.inputs <= widest_against_optimal &&
        problem.f_outputs() * problem.g_outputs() <= most_pairs_against_optimal) {
      const auto better =
          search_by_points(problem.has_circuits() ? with_tables(problem, deadline) : problem,
                           paired + 1, options.pure, deadline, steps_against_optimal);
      if (!better) return result_of(Verdict::confirmed, holds + ", and none serves more");
      Result result = result_of(Verdict::refuted, "another transform serves more outputs");
      result.transform = better;
      return result;
    }
  } catch (const LimitReached&) {
    deadline.poll();
  }
  return result_of(Verdict::confirmed, holds + "; whether another serves more was not settled");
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
  if (record.claim != Claim::partial) {
    return result_of(Verdict::confirmed, "the transform turns f into g");
  }
  if (record.optimal) return check_optimal(transform, problem, options, deadline);
  return result_of(Verdict::confirmed, "the transform serves the outputs that it pairs");
}

Result decide(const Record& record, const Problem& problem, const Options& options,
              const std::string& name) {
  if (record.claim == Claim::undecided) {
    return result_of(Verdict::undecided, "the record claims nothing");
  }
  const Deadline deadline(options);
  deadline.poll();
  if (const auto objection = objection_to_original(record, problem)) {
    return result_of(Verdict::refuted, *objection);
  }
  const bool claims_different = record.claim == Claim::different;
  if (!claims_different && record.transform) {
    return check_transform(record, problem, options, deadline, name);
  }
  const auto [transform, method] = search(problem, options, deadline, name);
  Result result =
      result_of(transform.has_value() == claims_different ? Verdict::refuted : Verdict::confirmed,
                transform ? "a transform turns f into g"
                          : "no transform exists (by " + std::string(method) + ")");
  result.transform = transform;
  return result;
}

}  // namespace

Result result_of(Verdict verdict, std::string reason, std::size_t line) {
  return {verdict, std::move(reason), line, std::nullopt, std::nullopt};
}

Result check_at_line(const Record& record, const Problem& problem, std::size_t line,
                     const Options& options) {
  Result result;
  try {
    result = decide(record, problem, options, "line-" + to_string(line));
  } catch (const LimitReached& limit) {
    result = result_of(Verdict::undecided, limit.what());
  }
  result.line = line;
  result.claim = record.claim;
  result.label = record.label;
  result.unexpected =
      result.verdict == Verdict::confirmed && options.expect.value_or(record.claim) != record.claim;
  return result;
}

Result check(const Record& record, const Options& options) {
  return check_at_line(record, problem_of(record, read_circuits(options)), 1, options);
}

Result check(std::string_view json, const Options& options) {
  return check(parse_record(json, options), options);
}

}  // namespace boolmatch::verifier
