#include "compare/table_reason.hpp"

#include <algorithm>

#include "base/core/text.hpp"

namespace boolmatch::comparing {
namespace {

/// The filters know outputs by number alone.
void name_output(std::string& text, std::string_view side, const PinNames& names) {
  for (std::size_t j = 0; j < names.outputs.size(); ++j) {
    const std::string numbered = concat("output ", j, side);
    if (const std::size_t at = text.find(numbered); at != text.npos) {
      text.replace(at, numbered.size(), concat("output ", names.outputs[j], side));
      return;
    }
  }
}

/// With all inputs locked, an output of g that no output of f can be is shown beside the nearest.
std::optional<Reason> failing_input(const Design& f, const Design& g, const MatchOptions& options,
                                    const PinNames& f_names, const PinNames& g_names) {
  const unsigned inputs = std::max(f.function.inputs(), g.function.inputs());
  if (options.locked_inputs.size() != inputs || f.function.outputs() != g.function.outputs())
    return std::nullopt;
  std::vector<Wire> in(inputs);
  for (const Lock& lock : options.locked_inputs) in[lock.f_pin].pin = lock.g_pin;
  const Transform transform(in, Transform::identity(inputs, f.function.outputs()).out());
  const Function wired = transform.apply(f.function.padded(inputs));
  const std::optional<Function> wired_care =
      f.care ? std::optional(transform.apply(f.care->padded(inputs))) : std::nullopt;
  for (unsigned j = 0; j < wired.outputs(); ++j) {
    const auto lock = std::ranges::find(options.locked_outputs, j, &Lock::g_pin);
    const bool locked = lock != options.locked_outputs.end();
    const TruthTable wanted = g.function[j].padded(inputs);
    std::optional<std::pair<Connection, TruthTable>> nearest;
    std::size_t fewest = SIZE_MAX;
    for (unsigned k = 0; k < wired.outputs() && fewest > 0; ++k) {
      const unsigned a = (j + k) % wired.outputs();
      if (locked ? a != lock->f_pin
                 : std::ranges::count(options.locked_outputs, a, &Lock::f_pin) != 0)
        continue;
      for (const bool negated : {false, true}) {
        if (negated && (locked || options.equivalence != Equivalence::npn)) continue;
        TruthTable misses = negated ? ~(wired[a] ^ wanted) : wired[a] ^ wanted;
        if (wired_care) misses &= (*wired_care)[a];
        if (g.care) misses &= (*g.care)[j].padded(inputs);
        if (misses.count_ones() >= fewest) continue;
        fewest = misses.count_ones();
        nearest.emplace(Connection::to(a, negated), std::move(misses));
      }
    }
    if (!nearest || fewest == 0) continue;
    std::size_t point = 0;
    while (!nearest->second[point]) ++point;
    // The input has no values for the pads of g, so it must fail with those at 0.
    if (point >> g_names.inputs.size() != 0) continue;
    Reason reason{"failing-input",
                  concat("output ", g_names.outputs[j], " of G differs from ",
                         nearest->first.negated ? "!" : "", f_names.outputs[nearest->first.pin],
                         " of F", locked ? "" : ", the nearest"),
                  j};
    for (std::size_t i = 0; i < g_names.inputs.size(); ++i)
      reason.input.push_back((point >> i & 1) != 0);
    return reason;
  }
  return std::nullopt;
}

}  // namespace

Reason reason_of_tables(const Design& f, const Design& g, const MatchOptions& options,
                        const MatchResult& found, const PinNames& f_names,
                        const PinNames& g_names) {
  Reason reason{"search", concat("stage '", found.stage, "' ruled out every wiring")};
  if (std::optional<Difference> difference = found.difference) {
    name_output(difference->signature, " of F", f_names);
    name_output(difference->signature, " of G", g_names);
    reason = {"signature",
              concat("stage '", found.stage, "' found a difference in the ", difference->signature,
                     ":\n  F: ", difference->of_f, "\n  G: ", difference->of_g)};
  }
  std::optional<Reason> shown =
      options.explain ? failing_input(f, g, options, f_names, g_names) : std::nullopt;
  if (shown && found.difference) shown->text = concat(reason.text, '\n', shown->text);
  return shown.value_or(reason);
}

}  // namespace boolmatch::comparing
