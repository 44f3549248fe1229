// Properties of `match`: against itself, against brute force and against the verifier.
#include <algorithm>

#include "base/core/text.hpp"
#include "boolmatch/canonical.hpp"
#include "boolmatch/verifier.hpp"
#include "brute_force.hpp"
#include "properties.hpp"

namespace boolmatch::fuzz {
namespace {

/// Past these widths the search for the fewest inverters, and the verifier's, can take long.
constexpr unsigned widest_with_fewest_inverters = 10;
constexpr unsigned widest_verified = 8;

/// On large tables the graph filter would take most of the run, so few of them get it.
bool can_afford(Pipeline pipeline, const Trial& trial) {
  return pipeline != Pipeline::full || trial.f[0].size() * trial.f.outputs() <= 512 ||
         trial.seed % 64 == 0;
}

bool honours(const Transform& transform, const MatchOptions& options) {
  const auto is_plain = [](Wire wire, unsigned pin) { return wire.pin == pin && !wire.negated; };
  return std::ranges::all_of(
             options.locked_inputs,
             [&](Lock lock) { return is_plain(transform.in()[lock.f_pin], lock.g_pin); }) &&
         std::ranges::all_of(options.locked_outputs, [&](Lock lock) {
           return is_plain(transform.out()[lock.g_pin], lock.f_pin);
         });
}

/// With what holds for every call.
MatchResult checked_match(const Subject& subject, const Function& g, const MatchOptions& options,
                          MatchStatistics* statistics = nullptr) {
  MatchResult result = match(subject.f, g, options, statistics);
  const bool equivalent = result.verdict == Verdict::equivalent;
  expect(result.verdict != Verdict::undecided, "a call without limits decides");
  expect(result.transform.has_value() == equivalent, "just an equivalent pair has a transform");
  expect(result.difference.has_value() == (options.explain && !equivalent),
         "just a different pair is explained, on request");
  if (equivalent) {
    subject.expect_wiring(*result.transform, subject.f, g);
    expect(honours(*result.transform, options), "the transform honours the locks");
  }
  return result;
}

/// Locks some pins the way that `transform` wires them. With `strictly`, none that it negates.
MatchOptions random_options(Subject& subject, const Transform& transform, bool strictly) {
  Rng& rng = subject.rng;
  MatchOptions options{.equivalence = subject.equivalence,
                       .pipeline = static_cast<Pipeline>(rng.below(pipeline_names.size()))};
  if (!can_afford(options.pipeline, subject)) options.pipeline = Pipeline::fast;
  const auto is_locked = [&](Wire wire) { return rng.one_in(3) && !(strictly && wire.negated); };
  for (unsigned i = 0; i < transform.in().size(); ++i) {
    if (is_locked(transform.in()[i])) options.locked_inputs.push_back({i, transform.in()[i].pin});
  }
  for (unsigned j = 0; j < transform.out().size(); ++j) {
    if (is_locked(transform.out()[j]))
      options.locked_outputs.push_back({transform.out()[j].pin, j});
  }
  rng.shuffle(options.locked_inputs);
  return options;
}

/// A pair of unknown verdict, with locks half of the time.
std::pair<Function, MatchOptions> open_question(Subject& subject) {
  const Transform transform = subject.any_transform();
  MatchOptions options = random_options(subject, transform, false);
  if (subject.rng.coin()) options.locked_inputs = options.locked_outputs = {};
  return {transform.apply(subject.rng.coin() ? subject.f : subject.g), options};
}

verifier::Record record_of(const Function& f, const Function& g, const MatchOptions& options,
                           const MatchResult& result) {
  verifier::Record record;
  record.inputs = static_cast<int>(f.inputs());
  record.equivalence = static_cast<verifier::Equivalence>(options.equivalence);
  for (const TruthTable& table : f.tables()) record.f.push_back(table.hex());
  for (const TruthTable& table : g.tables()) record.g.push_back(table.hex());
  for (const auto& [of_f, of_g] : options.locked_inputs)
    record.locked_inputs.emplace_back(of_f, of_g);
  for (const auto& [of_f, of_g] : options.locked_outputs)
    record.locked_outputs.emplace_back(of_f, of_g);
  record.claim = result.transform ? verifier::Claim::equivalent : verifier::Claim::different;
  if (!result.transform) return record;
  verifier::Transform& transform = record.transform.emplace();
  for (const Wire wire : result.transform->in()) {
    transform.in.push_back(wire.pin);
    transform.in_neg.push_back(wire.negated);
  }
  for (const Wire wire : result.transform->out()) {
    transform.out.push_back(wire.pin);
    transform.out_neg.push_back(wire.negated);
  }
  return record;
}

}  // namespace

void check_pipelines(Subject& subject) {
  const Function same = subject.scrambled(subject.f);
  const Function other = subject.scrambled(subject.g);
  const bool forms_agree = canonical_form(subject.f, subject.equivalence).form ==
                           canonical_form(other, subject.equivalence).form;
  for (std::size_t p = 0; p < pipeline_names.size(); ++p) {
    const MatchOptions options{.equivalence = subject.equivalence,
                               .pipeline = static_cast<Pipeline>(p),
                               .max_iter = subject.rng.below(5),
                               .explain = subject.rng.coin()};
    if (!can_afford(options.pipeline, subject)) continue;
    const auto matches = [&](const Function& g) {
      return checked_match(subject, g, options, &subject.tally.stages[p]).transform.has_value();
    };
    expect(matches(same), concat("the pipeline '", pipeline_names[p], "' finds a match"));
    expect(matches(other) == forms_agree,
           concat("the pipeline '", pipeline_names[p], "' agrees with the canonical forms"));
  }
  expect(
      match(subject.f.shrunk(), same, {subject.equivalence, Pipeline::fast}).transform.has_value(),
      "a function matches itself without its unused inputs");
}

void check_locks(Subject& subject) {
  const Transform planted = subject.any_transform();
  MatchOptions options = random_options(subject, planted, true);
  options.fewest_inverters = subject.f.inputs() <= widest_with_fewest_inverters;
  const MatchResult result = checked_match(subject, planted.apply(subject.f), options);
  expect(result.transform.has_value(), "locks that a wiring honours leave a match");
  expect(!options.fewest_inverters || result.transform->inverters() <= planted.inverters(),
         "no wiring has fewer inverters than the fewest");
}

void check_brute_force(Subject& subject) {
  if (!subject.fits_brute_force()) return;
  auto [g, options] = open_question(subject);
  options.fewest_inverters = true;
  std::vector<Transform> wirings = all_wirings(subject.f, g, subject.equivalence);
  std::erase_if(wirings,
                [&locks = options](const Transform& wiring) { return !honours(wiring, locks); });
  const MatchResult result = checked_match(subject, g, options);
  expect(result.transform.has_value() == !wirings.empty(), "brute force gives the same verdict");
  for (const Transform& wiring : wirings) {
    expect(result.transform->inverters() <= wiring.inverters(),
           "brute force finds no wiring with fewer inverters");
  }
  ++subject.tally.brute_forced;
}

void check_verifier(Subject& subject) {
  if (subject.f.inputs() > widest_verified) return;
  const auto [g, options] = open_question(subject);
  verifier::Record record = record_of(subject.f, g, options, checked_match(subject, g, options));
  verifier::Options patience;
  patience.pure = subject.f.inputs() <= 3 && subject.rng.coin();
  patience.time_limit = subject.tally.patience;
  const verifier::Result result = verifier::check(record, patience);
  expect(result.verdict != verifier::Verdict::refuted, "the verifier agrees: " + result.reason);
  ++(result.verdict == verifier::Verdict::confirmed ? subject.tally.verified
                                                    : subject.tally.unverified);
  if (!record.transform) return;
  record.transform.reset();
  record.claim = verifier::Claim::different;
  expect(verifier::check(record, patience).verdict != verifier::Verdict::confirmed,
         "the verifier never confirms that an equivalent pair is different");
}

}  // namespace boolmatch::fuzz
