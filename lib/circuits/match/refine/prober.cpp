#include "circuits/match/refine/prober.hpp"

#include <algorithm>
#include <limits>

#include "circuits/match/refine/probes.hpp"

namespace boolmatch::wide {
namespace {

/// Exact counts take cones of so many inputs: one more in each round, as the work doubles.
constexpr std::size_t first_exact_width = 10;
constexpr std::size_t last_exact_width = 16;
/// Probes in a row that may tell nothing: where a guess is cheap, and where it is likely wrong.
constexpr unsigned few_probes = 3;
constexpr unsigned many_probes = 12;
constexpr std::size_t risky_class = 4;
/// The noise falls only with the root of a sample's size, so a larger one does not pay.
constexpr std::size_t most_blocks = 16;
/// The latest probes, which choose the next guess.
constexpr std::size_t kept_probes = 4;

/// Most open inputs were seen to move many outputs, but too seldom to tell anything.
bool faint(const Probe& probe, const Pins& open) {
  const auto strong = [](const Profile::Entry& entry) {
    return std::max(entry.rise, entry.fall) > 2 * visible_score;
  };
  const auto weak = [&](Pin i) {
    const auto& row = probe.sides[side_f].of_input[i];
    return row.size() >= 8 && std::ranges::none_of(row, strong);
  };
  return 2 * std::ranges::count_if(open, weak) > std::ssize(open);
}

}  // namespace

Prober::Prober(const Context& context, const SearchPlan& plan)
    : Context(context), plan_(plan), start_(worker_.spent()) {}

bool Prober::out_of_work() const {
  // Beside a wiring that waits for its proof, progress earns no further work.
  const bool brief = plan_.brief || judge_.seems_complete();
  return worker_.spent() >=
         (brief ? std::min(end, start_ + plan_.work) : std::max(end, record_end));
}

std::vector<const Profile*> Prober::profiles() const {
  std::vector<const Profile*> result = {&lasting_.back()->sides[side_f]};
  for (const Probe& probe : recent_) result.push_back(&probe.sides[side_f]);
  return result;
}

bool Prober::settle_root(Colouring& root) {
  end = worker_.spent() + (plan_.exact ? 1 : 2) * plan_.work;
  if (plan_.tolerated && !plan_.lossless) most_lost_ = std::numeric_limits<std::size_t>::max();
  if (!settle(root, root.clock, true)) return false;
  const bool glance = plan_.start == nullptr && plan_.round == 0 && !plan_.tolerated;
  if (!plan_.brief && !glance && !look_closer(root)) return false;
  if (plan_.tolerated) most_lost_ = root.lost() + *plan_.tolerated;
  return true;
}

bool Prober::apply(Colouring& colouring, const Probe& probe, std::uint32_t since) {
  return refine(colouring, probe, since, plan_.tolerated.has_value(), worker_);
}

std::optional<Fact> Prober::start(Colouring& root) {
  if (!plan_.tolerated && !root.out.balanced()) return Fact::search;
  const auto adopt = [&](const Probe& probe) {
    const std::uint32_t since = root.clock;
    lasting_.push_back(&probe);
    return apply(root, probe, 0) && propagate(root, since);
  };
  if (problem_.registers() > 0 && !adopt(survey_.registers())) return Fact::search;
  if (survey_.known() != Dependence::Known::cones) {
    if (!adopt(survey_.graph())) return Fact::supports;
  } else if (!plan_.exact && root.out.balanced() && plan_.round % 2 == 0) {
    // Cones are a guess at the supports, and a good one if they correspond.
    const Colouring before = root;
    if (!adopt(survey_.graph()) || root.lost() > 0) {
      root = before;
      lasting_.pop_back();
    }
  }
  Setting fair(root.in.classes());
  fair.flip_all = true;
  narrow_ = count_exactly(survey_, root, fair, exact_width());
  if (!adopt(narrow_)) return Fact::cones;
  if (!plan_.exact && !adopt(survey_.fair_sample(plan_.work))) return Fact::search;
  return {};
}

std::size_t Prober::exact_width() const {
  return std::min<std::size_t>(first_exact_width + plan_.round, last_exact_width);
}

/// Comparing noisy rows is slow, so that may be left for later.
bool Prober::propagate(Colouring& colouring, std::uint32_t since, bool noisy_too) {
  std::vector<std::uint32_t> seen(lasting_.size(), since);
  for (std::uint32_t clock = 0; clock != colouring.clock;) {
    clock = colouring.clock;
    for (std::size_t at = 0; at < lasting_.size(); ++at) {
      if (lasting_[at]->tolerance != 0 && !noisy_too) continue;
      if (!apply(colouring, *lasting_[at], seen[at])) return false;
      seen[at] = colouring.clock;
    }
  }
  return true;
}

/// Turns to the inputs that the samples could not see. Returns false at a contradiction.
bool Prober::look_closer(Colouring& root) {
  const std::uint32_t since = root.clock;
  // The proofs have left points where rare things happen.
  for (const Block& block : judge_.patterns()) {
    of_g_.load(block);
    for (Pin i = 0; i < problem_.inputs(); ++i) {
      if (!root.in.settled(side_g, i) && !of_g_.latest(i)) of_g_.flip(i);
    }
  }
  const bool known = survey_.known() == Dependence::Known::directions;
  directions_ = {{Profile(survey_.net(side_f)), Profile(survey_.net(side_g))}};
  worker_.call("directions", [&] {
    directions_ = prove_directions(survey_, root, Quota(worker_, known ? 0 : plan_.work));
  });
  lasting_.insert(lasting_.begin(), &directions_);
  end = worker_.spent() + plan_.work;
  if (!apply(root, directions_, 0) || (root.clock != since && !settle(root, since, true)))
    return false;
  end = worker_.spent() + plan_.work;
  // A wrong guess may go unnoticed, so the rounds that start afresh do without it.
  if (plan_.exact || plan_.round % 3 == 2) return true;
  Colouring guessed = root;
  phase_by_witnesses(survey_, survey_.fair_sample(0), guessed, random_);
  if (guessed.clock != root.clock && settle(guessed, root.clock, true)) root = std::move(guessed);
  end = worker_.spent() + plan_.work;
  return true;
}

bool Prober::check_settled(Colouring& colouring) {
  const std::uint32_t clock = colouring.clock;
  const std::vector<Block>& patterns = judge_.patterns();
  return apply(colouring,
               compare_settled(survey_, colouring, patterns[random_.below(patterns.size())]), 0) &&
         propagate(colouring, clock, false);
}

Pins Prober::open_inputs(const Colouring& colouring) {
  Pins open;
  for (Pin i = 0; i < problem_.inputs(); ++i) {
    // Wherever an idle input goes, f computes the same.
    const bool idle = of_f_.unused(i) && !problem_.next_state(side_f, i);
    if (!colouring.in.settled(side_f, i) && !idle) open.push_back(i);
  }
  worker_.progress.inputs_placed = problem_.inputs() - open.size();
  return open;
}

/// Probes until several in a row tell nothing new. Returns false at a contradiction.
bool Prober::settle(Colouring& colouring, std::uint32_t since, bool root) {
  recent_.clear();
  Work last_news = worker_.spent();
  if (!propagate(colouring, since) || !check_settled(colouring) || colouring.lost() > most_lost_)
    return false;
  since = colouring.clock;
  const Partition& in = colouring.in;
  const Work begin = last_news;
  unsigned fruitful = 0;
  std::size_t faint_blocks = 1;
  for (unsigned fruitless = 0; !out_of_work();) {
    bool phased = false;
    for (ClassId id = 0; id < in.classes() && !phased; ++id) phased = in.at(id).phased;
    const Pins open = open_inputs(colouring);
    if (!phased || open.empty()) break;
    // Patience pays where the next guess would have many candidates, and this one has told much.
    const bool risky = std::ranges::all_of(
        open, [&](Pin i) { return in.class_with(side_f, i).size[side_f] > risky_class; });
    const bool patient = root || (risky && colouring.clock > guessed_at_);
    if (fruitless >=
        (patient ? many_probes + 2 * std::min(fruitful, 20U) : few_probes) * (1 + plan_.round / 2))
      break;
    if (fruitless > 2 && worker_.spent() - last_news >
                             (patient ? plan_.work / 2 + (last_news - begin) / 2 : plan_.work / 16))
      break;

    const std::uint32_t clock = colouring.clock;
    const std::size_t witnessed = of_f_.witnessed_inputs();
    const Setting setting = choose_setting(survey_, colouring, judge_.counterexamples(), random_);
    const std::size_t blocks =
        std::max(faint_blocks, std::size_t{1} << std::min(fruitless / 8, 1 + plan_.round / 2));
    std::optional<Probe> rare;
    if (!plan_.exact && fruitless % (rare_events_told_ ? 2 : 4) == 1)
      worker_.call("rare-events", [&] {
        rare = sample_rare_event(
            survey_, colouring, setting,
            std::max({survey_.sampling_work(), plan_.work / 32, 3 * megasteps}), worker_.random());
      });
    Probe probe = rare          ? std::move(*rare)
                  : plan_.exact ? count_exactly(survey_, colouring, setting, exact_width())
                                : sample(survey_, colouring, setting, blocks, random_);
    if (!apply(colouring, probe, 0) || !propagate(colouring, clock, false)) return false;
    if (clock == colouring.clock && since != clock) {
      if (!propagate(colouring, since) || !check_settled(colouring)) return false;
      since = colouring.clock;
    }
    if (colouring.lost() > most_lost_) return false;
    ++fruitless;
    if (rare && clock != colouring.clock) rare_events_told_ = true;
    if (!rare && !plan_.exact && clock == colouring.clock && faint(probe, open))
      faint_blocks = std::min<std::size_t>(4 * blocks, most_blocks);
    if (clock != colouring.clock || witnessed != of_f_.witnessed_inputs()) {
      fruitless = 0;
      ++fruitful;
      end = std::max(end + (worker_.spent() - last_news),
                     worker_.spent() + (worker_.spent() - begin) / 2);
      last_news = worker_.spent();
    }
    if (recent_.size() == kept_probes) recent_.erase(recent_.begin());
    recent_.push_back(std::move(probe));
  }
  return true;
}

std::vector<Connection> Prober::candidates_of(const Colouring& colouring, Pin pin) {
  std::vector<Connection> candidates = survey_.structure().rank(colouring.in, pin, random_);
  std::vector<Connection> kept = candidates;
  if (!plan_.exact)
    keep_compatible(colouring, *lasting_.back(), pin, kept, plan_.tolerated.has_value(), worker_);
  return kept.empty() && plan_.tolerated ? candidates : kept;
}

std::optional<Colouring> Prober::guess(Colouring colouring, Pin pin, Connection candidate) {
  worker_.spend(1000 + 10 * (colouring.in.size(side_f) + colouring.out.size(side_f)));
  const std::uint32_t since = colouring.clock++;
  colouring.in.settle(pin, candidate, colouring.clock);
  guessed_at_ = colouring.clock;
  if (!settle(colouring, since, false)) return std::nullopt;
  return colouring;
}

}  // namespace boolmatch::wide
