#include "tables/match/matcher.hpp"

#include <algorithm>
#include <utility>

#include "base/core/contract.hpp"
#include "base/core/text.hpp"
#include "tables/match/fewest_inverters.hpp"
#include "tables/match/partners.hpp"
#include "tables/match/phase4_form.hpp"

namespace boolmatch {
namespace {

/// The nodes that the `full` pipeline spends on a wiring before its dear filters. It counts nodes,
/// not time, so that a pair is decided by the same stage on every machine.
constexpr std::uint64_t nodes_before_dear_filters = 2000;

std::vector<unsigned> pins_of(const std::vector<Lock>& locks, unsigned Lock::*side,
                              unsigned count) {
  std::vector<unsigned> pins;
  for (const Lock& lock : locks) {
    require(lock.*side < count && std::ranges::count(pins, lock.*side) == 0, "match",
            "each lock to name pins that exist and that no other lock names");
    pins.push_back(lock.*side);
  }
  return pins;
}

LockedPins locked_pins(const MatchOptions& options, unsigned Lock::*side,
                       const Function& function) {
  if (options.locked_inputs.empty() && options.locked_outputs.empty()) return {};
  return {pins_of(options.locked_inputs, side, function.inputs()),
          pins_of(options.locked_outputs, side, function.outputs())};
}

std::optional<Transform> wiring_through(const CanonicalForm& of_f, const CanonicalForm& of_g) {
  if (of_f.form != of_g.form) return std::nullopt;
  return of_f.transform.inverse().then(of_g.transform);
}

/// Shows the first output that differs, from the first digits that differ.
Difference difference_of(const Function& f_form, const Function& g_form) {
  constexpr std::size_t shown = 32;
  const auto [f_table, g_table] = std::ranges::mismatch(f_form.tables(), g_form.tables());
  const std::string f_hex = f_table->hex();
  const std::string g_hex = g_table->hex();
  const std::size_t begin =
      (std::ranges::mismatch(f_hex, g_hex).in1 - f_hex.begin()) / shown * shown;
  const auto excerpt = [&](const std::string& hex) {
    return concat(begin > 0 ? "..." : "", hex.substr(begin, shown),
                  begin + shown < hex.size() ? "..." : "");
  };
  const std::string which =
      f_form.outputs() > 1 ? concat(", output ", f_table - f_form.tables().begin()) : "";
  return {"canonical form" + which, excerpt(f_hex), excerpt(g_hex)};
}

/// Keys are not tables, so a hash stands for each.
Difference difference_of(const ExactKey& of_f, const ExactKey& of_g) {
  const auto digest = [](const ExactKey& key) {
    return TruthTable(6, hash_words(key.words, 0)).hex();
  };
  return {"canonical form, as a hash", digest(of_f), digest(of_g)};
}

/// One pair of one width on its way through the stages.
class PairMatch {
 public:
  PairMatch(const Function& f, const Function& g, const MatchOptions& options, Canonizer& canonizer,
            MatchStatistics* statistics)
      : f_(f),
        g_(g),
        options_(options),
        canonizer_(canonizer),
        statistics_(statistics),
        f_locked_(locked_pins(options, &Lock::f_pin, f)),
        g_locked_(locked_pins(options, &Lock::g_pin, g)),
        deadline_(options.limits) {}

  MatchResult run() {
    MatchResult result;
    if (options_.explain) difference_ = &result.difference.emplace();
    try {
      decide(result);
      result.verdict = result.transform ? Verdict::equivalent : Verdict::different;
    } catch (const LimitReached&) {
      // A wiring is only ever set once it is proved, and then only its inverters were in question.
      result.fewest_unproved = result.transform.has_value();
      if (result.transform) result.verdict = Verdict::equivalent;
    }
    result.stage = stage_;
    if (result.verdict != Verdict::different) result.difference.reset();
    return result;
  }

 private:
  using Clock = std::chrono::steady_clock;

  StageStatistics& statistics_of(std::string_view name) {
    const auto entry = std::ranges::find(*statistics_, name, &StageStatistics::stage);
    return entry != statistics_->end() ? *entry : statistics_->emplace_back(StageStatistics{name});
  }

  /// Runs one stage, which tells whether it decided the pair.
  template <class Work>
  bool stage(std::string_view name, const Work& work) {
    stage_ = name;
    if (statistics_ == nullptr) return work();
    StageStatistics& entry = statistics_of(name);
    ++entry.entered;
    const auto start = Clock::now();
    const bool decided = work();
    entry.time += Clock::now() - start;
    entry.decided += decided;
    return decided;
  }

  void decide(MatchResult& result) {
    if (f_.outputs() != g_.outputs()) {
      stage("outputs", [&] {
        if (difference_ != nullptr) {
          *difference_ = {"number of outputs", concat(f_.outputs()), concat(g_.outputs())};
        }
        return true;
      });
      return;
    }
    if (f_.outputs() > 1) find_cones();
    OutputPartners partners(f_, g_, cones_, options_, deadline_);
    bool may_try_early = options_.pipeline == Pipeline::full;
    for (const Filter& filter : all_filters()) {
      if (!filter.runs_in(options_.pipeline)) continue;
      if (filter.is_dear && std::exchange(may_try_early, false) && try_for_wiring(result)) break;
      if (stage(filter.name, [&] { return !partners.survive(filter, difference_); })) return;
    }
    const auto semi_canonical = [&] {
      result.transform =
          wiring_through(semi_canonical_form(f_[0], options_.equivalence, deadline_),
                         semi_canonical_form(g_[0], options_.equivalence, deadline_));
      return result.transform.has_value();
    };
    if (has_phase4_form()) stage("semi-canonical", semi_canonical);
    if (!result.transform) {
      stage("canonical", [&] {
        canonizer_.set_budget(std::nullopt);
        result.transform = exact_wiring(canonizer_, difference_);
        return true;
      });
    }
    if (result.transform && options_.fewest_inverters) {
      // The result names this stage only if it reaches a limit.
      const std::string_view decisive = stage_;
      stage("fewest-inverters", [&] {
        remove_inverters(*result.transform);
        return false;
      });
      stage_ = decisive;
    }
  }

  /// An equivalent pair passes every filter, and gains nothing by it. Any other pair goes on as if
  /// nothing had been tried, so that a filter gives the reason where one can.
  bool try_for_wiring(MatchResult& result) {
    const auto start = statistics_ != nullptr ? Clock::now() : Clock::time_point();
    stage_ = "canonical";
    canonizer_.set_budget(Budget(nodes_before_dear_filters));
    try {
      result.transform = exact_wiring(canonizer_, nullptr);
    } catch (const OverBudget&) {
      result.transform.reset();
    }
    if (statistics_ == nullptr) return result.transform.has_value();
    // Its time is the exact stage's, but a pair that goes on has not entered that stage yet.
    StageStatistics& entry = statistics_of(stage_);
    entry.time += Clock::now() - start;
    if (!result.transform) return false;
    ++entry.entered;
    ++entry.decided;
    return true;
  }

  void find_cones() {
    if (!cones_[0].outputs.empty()) return;
    cones_ = {cones_of(f_.tables(), f_locked_, deadline_),
              cones_of(g_.tables(), g_locked_, deadline_)};
  }

  bool has_phase4_form() const {
    return (options_.pipeline == Pipeline::paper || options_.pipeline == Pipeline::baseline) &&
           f_.outputs() == 1 && f_locked_.empty();
  }

  std::optional<Transform> exact_wiring(Canonizer& canonizer, Difference* difference) {
    if (f_.outputs() == 1 && f_locked_.empty()) {
      if (difference == nullptr) return canonizer.wiring(f_[0], g_[0], deadline_);
      std::array<TruthTable, 2> keys;
      std::optional<Transform> wiring = canonizer.wiring(f_[0], g_[0], deadline_, &keys);
      if (!wiring) *difference = difference_of(keys[0], keys[1]);
      return wiring;
    }
    if (is_small(f_.inputs(), f_.outputs())) {
      const CanonicalForm of_f = canonizer.general_form(f_, f_locked_, deadline_);
      const CanonicalForm of_g = canonizer.general_form(g_, g_locked_, deadline_);
      std::optional<Transform> wiring = wiring_through(of_f, of_g);
      if (!wiring && difference != nullptr) *difference = difference_of(of_f.form, of_g.form);
      return wiring;
    }
    find_cones();
    const ExactKey of_f = canonizer.key(cones_[0], deadline_);
    const ExactKey of_g = canonizer.key(cones_[1], deadline_);
    if (of_f.words == of_g.words) return of_f.transform.inverse().then(of_g.transform);
    if (difference != nullptr) *difference = difference_of(of_f, of_g);
    return std::nullopt;
  }

  void remove_inverters(Transform& wiring) {
    if (wiring.inverters() == 0) return;
    Canonizer without_negation(Equivalence::p, Canonizer::Use::once);
    if (const std::optional<Transform> plain = exact_wiring(without_negation, nullptr)) {
      wiring = *plain;
    } else if (wiring.inverters() > 1) {
      find_cones();
      minimise_inverters(wiring, find_automorphisms(cones_[0], options_.equivalence, deadline_), 1,
                         deadline_);
    }
  }

  const Function& f_;
  const Function& g_;
  const MatchOptions& options_;
  Canonizer& canonizer_;
  MatchStatistics* statistics_;
  const LockedPins f_locked_;
  const LockedPins g_locked_;
  const Deadline deadline_;
  /// Those of f and g, once they are needed.
  std::array<Cones, 2> cones_;
  Difference* difference_ = nullptr;
  std::string_view stage_;
};

}  // namespace

MatchResult Matcher::match(const Function& f, const Function& g, MatchStatistics* statistics) {
  if (f.inputs() < g.inputs()) return match(f.padded(g.inputs()), g, statistics);
  if (g.inputs() < f.inputs()) return match(f, g.padded(f.inputs()), statistics);
  return PairMatch(f, g, options_, canonizer_, statistics).run();
}

MatchResult match(const Function& f, const Function& g, const MatchOptions& options,
                  MatchStatistics* statistics) {
  return Matcher(options, Canonizer::Use::once).match(f, g, statistics);
}

}  // namespace boolmatch
