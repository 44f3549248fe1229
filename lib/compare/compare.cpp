// Picks the matcher, and brings its answer into one shape.
#include "boolmatch/compare.hpp"

#include <algorithm>

#include "base/core/deadline.hpp"
#include "base/core/text.hpp"
#include "base/core/threads.hpp"
#include "boolmatch/symmetries.hpp"
#include "compare/locks.hpp"
#include "compare/namesakes.hpp"
#include "compare/table_reason.hpp"
#include "tables/dontcare/small_wirings.hpp"

namespace boolmatch {
namespace comparing {
namespace {

/// A symmetry group costs about as much as a match, and so does each try to keep a pin in its
/// place. So they are only sought where a match is quick.
bool is_small(const Function& f) { return std::size_t{f.outputs()} << f.inputs() <= 1 << 18; }

class Comparer {
 public:
  Comparer(const Operand& f, const Operand& g, const CompareOptions& options)
      : result_{{}, f, g, options},
        options_(result_.options),
        f_names_{f.input_names(), f.output_names()},
        g_names_{g.input_names(), g.output_names()},
        f_pins_(pin_groups(f)),
        g_pins_(pin_groups(g)) {}

  Comparison run() {
    MatchOptions& locked = options_.match;
    add_locks(std::exchange(options_.locks, {}), f_pins_, g_pins_, locked, result_.warnings);
    check_locks();
    const bool narrow = result_.f.fits_tables() && result_.g.fits_tables();
    try {
      result_.stage = "reading";
      if (options_.engine == Engine::tables || (narrow && options_.engine == Engine::automatic)) {
        build_both([&](const Operand& side) { side.design(deadline_.left()); });
        if (by_tables(result_.f.design(), result_.g.design())) return std::move(result_);
      }
      by_circuits();
    } catch (const LimitError&) {
      if (result_.verdict == Verdict::undecided) result_.stage = "reading";
    }
    return std::move(result_);
  }

 private:
  /// An operand keeps what it has built.
  void build_both(const std::function<void(const Operand&)>& build) const {
    side_by_side(deadline_.threads(), 2,
                 [&](std::size_t side) { build(side == 0 ? result_.f : result_.g); });
  }

  void check_locks() {
    const auto lacks = [](const std::vector<Lock>& locks, const auto& f, const auto& g) {
      return std::ranges::any_of(
          locks, [&](const Lock& l) { return l.f_pin >= f.size() || l.g_pin >= g.size(); });
    };
    if ((options_.partial || options_.tie || f_names_.outputs.size() != g_names_.outputs.size()) &&
        lacks(options_.match.locked_outputs, f_names_.outputs, g_names_.outputs)) {
      throw InputError(message_of(OptionName{"lock"},
                                  " names an output that the other side has no partner for"));
    }
    if (options_.tie && lacks(options_.match.locked_inputs, f_names_.inputs, g_names_.inputs)) {
      throw InputError(
          message_of(OptionName{"lock"}, " names an input that the other side has no partner for"));
    }
  }

  /// Returns whether that is the last word.
  bool by_tables(const Design& f, const Design& g) {
    const bool open = f.care || g.care;
    if (open && options_.partial) {
      throw InputError(message_of(OptionName{"partial"}, " needs complete functions: set ",
                                  OptionName{"dont_cares"}, " zero or one"));
    }
    const bool forced = options_.engine == Engine::tables;
    if (forced && options_.partial)
      throw InputError(message_of(OptionName{"partial"}, " needs the matcher for circuits"));
    if (options_.tie && (open || forced)) return tie_tables(f, g);
    const bool same_outputs = f.function.outputs() == g.function.outputs();
    if (!same_outputs && (options_.partial || options_.tie)) return false;

    MatchOptions options = options_.match;
    options.limits = deadline_.left();
    const MatchResult found = match_designs(f, g, options, &result_.statistics);
    result_.stage = found.stage;
    // Ties may do what no plain wiring can, or do it with fewer inverters.
    if (options_.tie && (!found.transform || f.function.inputs() != g.function.inputs()))
      return false;
    result_.verdict = found.verdict;
    result_.fewest_unproved = found.fewest_unproved || (options_.tie && options.fewest_inverters &&
                                                        found.transform->inverters() > 0);
    if (found.transform) result_.wiring = with_namesakes(f, g, Wiring(*found.transform));
    if (found.verdict == Verdict::different) {
      result_.reason = reason_of_tables(f, g, options, found, f_names_, g_names_);
    }
    if (options.explain && found.transform && !open) find_interchangeable(f.function);
    return !options_.partial || found.verdict != Verdict::different || g.function.outputs() == 1;
  }

  static MatchResult match_designs(const Design& f, const Design& g, const MatchOptions& options,
                                   MatchStatistics* statistics = nullptr) {
    return f.care || g.care ? match_incomplete({f.function, f.care}, {g.function, g.care}, options)
                            : match(f.function, g.function, options, statistics);
  }

  Wiring with_namesakes(const Design& f, const Design& g, Wiring wiring) const {
    std::size_t tries =
        is_small(f.function) && is_small(g.function) && !f.care && !g.care ? SIZE_MAX : 1;
    return keeping_namesakes(std::move(wiring), f_pins_, g_pins_, options_.match,
                             [&](MatchOptions locked) -> std::optional<Wiring> {
                               if (tries == 0) return std::nullopt;
                               --tries;
                               locked.limits = deadline_.left();
                               const auto found = match_designs(f, g, locked).transform;
                               return found ? std::optional(Wiring(*found)) : std::nullopt;
                             });
  }

  bool tie_tables(const Design& f, const Design& g) {
    constexpr unsigned most_inputs = 16;
    if (std::max(f.function.inputs(), g.function.inputs()) > most_inputs) {
      throw InputError(
          message_of(OptionName{"tie"},
                     " on tables takes up to 16 inputs; complete functions can go to the "
                     "matcher for circuits"));
    }
    const MatchOptions& options = options_.match;
    const dontcare::WiringRules rules{options.equivalence, true, options.locked_inputs,
                                      options.locked_outputs};
    result_.stage = "ties";
    try {
      dontcare::for_each_wiring({f.function, f.care}, {g.function, g.care}, rules, deadline_,
                                [&](const Wiring& wiring) {
                                  result_.wiring = wiring;
                                  return false;
                                });
      result_.verdict = result_.wiring ? Verdict::equivalent : Verdict::different;
      if (!result_.wiring) result_.reason = Reason{"search", "no wiring with ties fits"};
      if (result_.wiring && options.fewest_inverters) {
        dontcare::find_fewest_inverters({f.function, f.care}, {g.function, g.care}, rules,
                                        deadline_, result_.wiring);
      }
    } catch (const LimitReached&) {
      result_.fewest_unproved = result_.wiring.has_value();
    }
    return true;
  }

#ifdef BOOLMATCH_WITH_CIRCUITS
  CircuitMatchOptions circuit_options(const MatchOptions& options) const {
    return {.equivalence = options.equivalence,
            .locked_inputs = options.locked_inputs,
            .locked_outputs = options.locked_outputs,
            .partial = options_.partial,
            .tie = options_.tie,
            .limits = deadline_.left(),
            .on_progress = options_.on_progress,
            .seed = options_.seed,
            .without = options_.without,
            .ignore_initial_values = options_.ignore_initial_values};
  }

  void keep_namesakes(const Circuit& f, const Circuit& g, CircuitMatchResult& found) const {
    if (std::ranges::count(options_.without, "namesakes") > 0) return;
    const auto start = std::chrono::steady_clock::now();
    StageStatistics tries{"namesakes"};
    // Each try may take as long as the match did. All together may take a few times that, as far as
    // the names seem to mean something.
    constexpr std::uint64_t least_work = 200'000'000;
    const std::uint64_t each = std::max(found.work, least_work);
    auto left = static_cast<std::uint64_t>(static_cast<double>((options_.tie ? 1 : 4) * each) *
                                           share_in_place(found.wiring.value(), f_pins_, g_pins_));
    const Wiring kept = keeping_namesakes(found.wiring.value(), f_pins_, g_pins_, options_.match,
                                          [&](const MatchOptions& locked) -> std::optional<Wiring> {
                                            if (left == 0) return std::nullopt;
                                            CircuitMatchOptions options = circuit_options(locked);
                                            options.partial = options.seeks_others = false;
                                            options.most_work = std::min(left, each);
                                            const CircuitMatchResult tried = match(f, g, options);
                                            left -= std::min(left, tried.work);
                                            ++tries.entered;
                                            tries.work += tried.work;
                                            return tried.wiring;
                                          });
    tries.time = std::chrono::steady_clock::now() - start;
    if (tries.entered > 0) found.statistics.push_back(tries);
    if (kept == *found.wiring) return;
    found.another = std::exchange(found.wiring, kept);
    found.one_of_many = true;
  }
#endif

  void by_circuits() {
#ifdef BOOLMATCH_WITH_CIRCUITS
    build_both([&](const Operand& side) { side.circuit(deadline_.left()); });
    const Circuit& f = result_.f.circuit();
    const Circuit& g = result_.g.circuit();
    const MatchOptions& options = options_.match;
    CircuitMatchResult found = match(f, g, circuit_options(options));
    if (found.verdict == Verdict::equivalent) keep_namesakes(f, g, found);
    std::ranges::copy(found.statistics, std::back_inserter(result_.statistics));
    found.statistics = result_.statistics;
    // The tables have ruled a whole match out already, and said why.
    const bool ruled_out = result_.verdict == Verdict::different;
    if (ruled_out && !found.wiring) return;
    if (ruled_out) {
      found.verdict = Verdict::different;
      found.reason = result_.reason;
    }
    static_cast<CircuitMatchResult&>(result_) = std::move(found);
    result_.engine = Engine::circuits;
    result_.fewest_unproved =
        options.fewest_inverters && result_.wiring && result_.wiring->inverters() > 0;
    if (options.fewest_inverters) {
      result_.warnings.emplace_back("the matcher for circuits does not seek the fewest inverters");
    }
#else
    // These say what keeps an operand from being tables.
    result_.f.design();
    result_.g.design();
    throw InputError(
        "this needs the matcher for circuits, and boolmatch was built without CaDiCaL");
#endif
  }

  /// For netlists, whose pin names someone may want to recover.
  void find_interchangeable(const Function& f) {
    const MatchOptions& options = options_.match;
    if (!(result_.f.is_module() || result_.g.is_module()) || !options.locked_inputs.empty() ||
        !options.locked_outputs.empty() || !is_small(f)) {
      return;
    }
    const std::optional<Symmetries> group = symmetries(f, options.equivalence, deadline_.left());
    if (!group) return;
    result_.one_of_many = !group->generators.empty();
    for (const std::vector<Wire>& wires : group->swappable) {
      auto& pins = result_.interchangeable_inputs.emplace_back();
      for (const Wire wire : wires) pins.push_back(wire.pin);
    }
  }

  Comparison result_;
  CompareOptions& options_;
  const PinNames f_names_;
  const PinNames g_names_;
  const PinGroups f_pins_;
  const PinGroups g_pins_;
  const Deadline deadline_{options_.match.limits};
};

}  // namespace
}  // namespace comparing

Comparison compare(const Operand& f, const Operand& g, const CompareOptions& options) {
  return comparing::Comparer(f, g, options).run();
}

}  // namespace boolmatch
