#include "match/matcher.hpp"

#include <algorithm>

#include "core/contract.hpp"
#include "core/text.hpp"
#include "match/fewest_inverters.hpp"
#include "match/partners.hpp"
#include "match/phase4_form.hpp"

namespace boolmatch {
namespace {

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
      result.transform.reset();
    }
    result.stage = stage_;
    if (result.verdict != Verdict::different) result.difference.reset();
    return result;
  }

 private:
  /// Runs one stage, which tells whether it decided the pair.
  template <class Work>
  bool stage(std::string_view name, const Work& work) {
    stage_ = name;
    if (statistics_ == nullptr) return work();
    auto entry = std::ranges::find(*statistics_, name, &StageStatistics::stage);
    if (entry == statistics_->end()) entry = statistics_->insert(entry, {name});
    ++entry->entered;
    const auto start = std::chrono::steady_clock::now();
    const bool decided = work();
    entry->time += std::chrono::steady_clock::now() - start;
    entry->decided += decided;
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
    OutputPartners partners(f_, g_, options_, deadline_);
    for (const Filter& filter : all_filters()) {
      if (!filter.runs_in(options_.pipeline)) continue;
      if (stage(filter.name, [&] { return !partners.survive(filter, difference_); })) return;
    }
    const auto semi_canonical = [&] {
      result.transform =
          wiring_through(semi_canonical_form(f_[0], options_.equivalence, deadline_),
                         semi_canonical_form(g_[0], options_.equivalence, deadline_));
      return result.transform.has_value();
    };
    if (!has_phase4_form() || !stage("semi-canonical", semi_canonical)) {
      stage("canonical", [&] {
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

  bool has_phase4_form() const {
    return (options_.pipeline == Pipeline::paper || options_.pipeline == Pipeline::baseline) &&
           f_.outputs() == 1 && f_locked_.empty();
  }

  std::optional<Transform> exact_wiring(Canonizer& canonizer, Difference* difference) const {
    const bool quick = f_.outputs() == 1 && f_locked_.empty();
    if (quick) {
      std::optional<Transform> wiring = canonizer.wiring(f_[0], g_[0], deadline_);
      if (wiring || difference == nullptr) return wiring;
    }
    const auto form = [&](const Function& function, const LockedPins& locked) {
      return quick ? canonizer.form(function, deadline_)
                   : canonizer.general_form(function, locked, deadline_);
    };
    const CanonicalForm of_f = form(f_, f_locked_);
    const CanonicalForm of_g = form(g_, g_locked_);
    std::optional<Transform> wiring = wiring_through(of_f, of_g);
    if (!wiring && difference != nullptr) *difference = difference_of(of_f.form, of_g.form);
    return wiring;
  }

  void remove_inverters(Transform& wiring) const {
    if (wiring.inverters() == 0) return;
    Canonizer without_negation(Equivalence::p, Canonizer::Use::once);
    if (const std::optional<Transform> plain = exact_wiring(without_negation, nullptr)) {
      wiring = *plain;
    } else if (wiring.inverters() > 1) {
      const Automorphisms group =
          find_automorphisms(f_, options_.equivalence, f_locked_, deadline_);
      wiring = with_fewest_inverters(f_, g_, wiring, group, 1, deadline_);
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
