// Each search is exact, and each is hopeless on some functions that the other finds easy. So they
// take turns, from either side, with budgets that double, until one finds a wiring or runs to its
// end.
#include <algorithm>

#include "base/core/contract.hpp"
#include "base/core/text.hpp"
#include "tables/dontcare/problem.hpp"
#include "tables/dontcare/small_wirings.hpp"

namespace boolmatch {
namespace dontcare {
namespace {

constexpr const char* call = "match_incomplete";
constexpr unsigned most_inputs_for_fewest = 8;
constexpr unsigned most_outputs_for_fewest = 3;

InputSet locked_pins(const std::vector<Lock>& locks, unsigned Lock::*side, unsigned count) {
  InputSet low_pins = 0;
  for (const Lock& lock : locks) {
    require(lock.*side < count && std::ranges::count(locks, lock.*side, side) == 1, call,
            "each lock to name pins that exist and that no other lock names");
    if (lock.*side < max_inputs) low_pins |= input_bit(lock.*side);
  }
  return low_pins;
}

std::array<Word, 2> known_word(const IncompleteFunction& f, unsigned inputs) {
  const auto word = [&](const Function& table) {
    return replicated(table[0].words()[0], table.inputs());
  };
  const Word care = (f.care ? word(*f.care) : ~Word{0}) & used_bits(inputs);
  return {~word(f.value) & care, word(f.value) & care};
}

std::optional<Transform> take_turns(const Problem& forward, const Deadline& deadline) {
  const Problem backward = forward.reversed();
  const unsigned inputs = forward.from.inputs;
  // About two descents that never turn back.
  std::uint64_t work =
      8 * std::uint64_t{inputs * inputs + 1} * forward.pairs.outputs() * (word_count(inputs) + 16);
  for (unsigned attempt = 0;; ++attempt, work += std::min(work, UINT64_MAX / 4 - work)) {
    for (const Problem* problem : {&forward, &backward}) {
      for (const auto search : {search_by_cofactors, search_by_points}) {
        if (search == search_by_points && !fits_point_search(forward.from)) continue;
        Budget budget(work, deadline);
        const std::optional<Transform> found = search(*problem, attempt, budget);
        if (found) return problem == &forward ? *found : found->inverse();
        if (!budget.exhausted()) return std::nullopt;
      }
    }
  }
}

std::optional<Transform> decide(const IncompleteFunction& f, const IncompleteFunction& g,
                                const MatchOptions& options, const Deadline& deadline,
                                std::string_view& stage) {
  const unsigned inputs = std::max(f.value.inputs(), g.value.inputs());
  const InputSet f_locked = locked_pins(options.locked_inputs, &Lock::f_pin, inputs);
  const InputSet g_locked = locked_pins(options.locked_inputs, &Lock::g_pin, inputs);
  locked_pins(options.locked_outputs, &Lock::f_pin, f.value.outputs());
  locked_pins(options.locked_outputs, &Lock::g_pin, g.value.outputs());
  stage = "outputs";
  if (f.value.outputs() != g.value.outputs()) return std::nullopt;
  stage = "intervals";
  deadline.check();
  if (inputs <= word_inputs && f.value.outputs() == 1 && f_locked == 0 &&
      options.locked_outputs.empty()) {
    return search_one_word(inputs, known_word(f, inputs), known_word(g, inputs),
                           options.equivalence);
  }
  const Specification ours(f, inputs, f_locked, options.equivalence, deadline);
  const Specification theirs(g, inputs, g_locked, options.equivalence, deadline);
  const std::optional<Problem> problem = pose(ours, theirs, options, deadline);
  return problem ? take_turns(*problem, deadline) : std::nullopt;
}

/// Returns whether they are proved the fewest.
bool remove_inverters(const IncompleteFunction& f, const IncompleteFunction& g,
                      const MatchOptions& options, const Deadline& deadline, Transform& transform) {
  if (transform.inverters() == 0) return true;
  const bool small = transform.in().size() <= most_inputs_for_fewest &&
                     transform.out().size() <= most_outputs_for_fewest;
  std::optional<Wiring> best(transform);
  bool proved = false;
  try {
    if (small) {
      find_fewest_inverters(
          f, g, {options.equivalence, false, options.locked_inputs, options.locked_outputs},
          deadline, best);
    } else {
      MatchOptions plain = options;
      plain.equivalence = Equivalence::p;
      std::string_view stage;
      if (const auto found = decide(f, g, plain, deadline, stage)) best = Wiring(*found);
    }
    proved = small || best->inverters() <= 1;
  } catch (const LimitReached&) {
    proved = best->inverters() == 0;
  }
  transform = transform_of(*best);
  return proved;
}

}  // namespace
}  // namespace dontcare

MatchResult match_incomplete(const IncompleteFunction& f, const IncompleteFunction& g,
                             const MatchOptions& options) {
  for (const IncompleteFunction* side : {&f, &g}) {
    require(!side->care || (side->care->inputs() == side->value.inputs() &&
                            side->care->outputs() == side->value.outputs()),
            dontcare::call, "a care set of its function's shape");
  }
  const Deadline deadline(options.limits);
  MatchResult result;
  try {
    result.transform = dontcare::decide(f, g, options, deadline, result.stage);
  } catch (const LimitReached&) {
    return result;
  }
  result.verdict = result.transform ? Verdict::equivalent : Verdict::different;
  if (result.transform && options.fewest_inverters) {
    result.fewest_unproved =
        !dontcare::remove_inverters(f, g, options, deadline, *result.transform);
  }
  if (options.explain && result.stage == "outputs") {
    result.difference = {"number of outputs", concat(f.value.outputs()), concat(g.value.outputs())};
  }
  return result;
}

}  // namespace boolmatch
