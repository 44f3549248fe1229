// Finds mode pins. A few inputs of f that must be constant can spoil every count, but each right
// strap brings f's sensitivity nearer to g's, by a distance that needs no correspondence of pins.
#include <algorithm>
#include <cmath>
#include <set>

#include "circuits/match/refine/search.hpp"

namespace boolmatch::wide {
namespace {

/// Mode pins move many outputs, so of a large block's inputs only the strongest are tried. A set
/// that is not the best so far gets only those that are strongest or did best alone.
constexpr std::size_t many_singles = 320;
constexpr std::size_t few_singles = 32;
/// A block with more straps than this is better left to the overlay.
constexpr std::size_t most_straps = 12;

/// A best-first search over sets of straps.
class StrapFinder {
 public:
  StrapFinder(const Problem& problem, Worker& worker);

  /// The next promising set, as drivers that leave the other inputs in place.
  std::optional<Drivers> next(const Quota& quota);

 private:
  /// Twice the input, plus its value.
  using Straps = std::vector<std::uint32_t>;
  /// What can be said of a pin without naming another.
  using Traits = std::array<float, 5>;
  struct Portrait {
    std::vector<Traits> inputs;
    std::vector<Traits> outputs;
  };

  Drivers drivers_of(const Straps& straps) const;
  /// `strapped` is the flipper's circuit with the straps in place.
  Portrait portray(Flipper& flipper, const Straps& straps, const Net& strapped);
  float distance(const Straps& straps);

  const Problem& problem_;
  Worker& worker_;
  Flipper flipper_;
  std::vector<Block> patterns_;
  Portrait of_g_;
  /// The single straps, the most promising first.
  std::vector<std::pair<float, std::uint32_t>> singles_;
  std::set<std::pair<float, Straps>> frontier_;
  std::set<Straps> seen_;
  /// For each input, a little for the gates that read it. It decides where samples see nothing.
  std::vector<float> bonus_;
  std::size_t expansions_ = 0;
  /// The least distance of an extended set, and whether the current one has it.
  std::optional<float> record_;
  bool leads_ = true;
  /// The set that is being extended, and by how many singles it has been.
  Straps current_;
  std::size_t extended_ = 0;
};

StrapFinder::StrapFinder(const Problem& problem, Worker& worker)
    : problem_(problem), worker_(worker), flipper_(problem.f(), worker) {
  patterns_.assign(problem.inputs() * problem.f().circuit().size() < 300'000 ? 4 : 2,
                   Block(problem.inputs()));
  for (Block& block : patterns_) block = random_block(block.size(), worker.random());
  Flipper of_g(problem.g(), worker);
  of_g_ = portray(of_g, {}, problem.g());
  const Portrait of_f = portray(flipper_, {}, problem.f());
  const std::vector<bool> live = problem.f().circuit().cone(problem.f().outputs());
  bonus_.resize(problem.inputs());
  const std::vector<RowGate> gates = row_gates(problem.f().circuit());
  for (const RowGate& gate : gates) {
    for (const std::uint32_t node : {gate.left / 2, gate.right / 2}) {
      if (node <= problem.inputs()) bonus_[node - 1] += 1 / static_cast<float>(gates.size());
    }
  }
  for (Pin i = 0; i < problem.inputs(); ++i) {
    if (!problem.may_tie(i) || !live[i + 1]) continue;
    for (const Pin value : {0, 1})
      singles_.emplace_back(-of_f.inputs[i][0] - bonus_[i], 2 * i + value);
  }
  std::ranges::sort(singles_);
}

Drivers StrapFinder::drivers_of(const Straps& straps) const {
  Drivers drivers = identity(problem_.inputs());
  for (const std::uint32_t strap : straps)
    drivers[strap / 2] = Connection::constant(strap % 2 != 0);
  return drivers;
}

StrapFinder::Portrait StrapFinder::portray(Flipper& flipper, const Straps& straps,
                                           const Net& strapped) {
  Portrait portrait{std::vector<Traits>(problem_.inputs()), {}};
  const auto lanes = static_cast<float>(patterns_.size() * block_lanes);
  const auto blocks = static_cast<float>(patterns_.size());
  for (Block block : patterns_) {
    std::vector<bool> held(block.size());
    for (const std::uint32_t strap : straps) {
      block[strap / 2] = Lanes::constant(strap % 2 != 0);
      held[strap / 2] = true;
    }
    const Block& values = flipper.load(block);
    portrait.outputs.resize(values.size());
    for (std::size_t k = 0; k < values.size(); ++k)
      portrait.outputs[k][3] += static_cast<float>(values[k].count()) / lanes;
    for (Pin i = 0; i < block.size(); ++i) {
      if (held[i]) continue;
      for (const Change& change : flipper.flip(i)) {
        const float rise = static_cast<float>(change.rise.count()) / block_lanes;
        const float fall = static_cast<float>(change.fall.count()) / block_lanes;
        for (Traits* traits : {&portrait.inputs[i], &portrait.outputs[change.output]}) {
          (*traits)[0] += (rise + fall) / blocks;
          (*traits)[1] += std::sqrt(rise + fall) / blocks;
          (*traits)[2] += (rise * rise + fall * fall) / blocks;
        }
      }
    }
  }
  for (Traits& traits : portrait.outputs)
    traits[3] = std::min(traits[3], std::max(0.0F, 1 - traits[3]));
  // Samples cannot tell an output that is seldom awake from one that a strap has cut off.
  const std::vector<Pins> supports = strapped.supports(worker_);
  for (std::size_t k = 0; k < portrait.outputs.size(); ++k)
    portrait.outputs[k][4] = static_cast<float>(supports[k].size()) / 4;
  for (auto* pins : {&portrait.inputs, &portrait.outputs}) {
    for (Traits& traits : *pins) {
      for (float& value : traits) value = std::sqrt(value);
    }
  }
  return portrait;
}

/// Each pin of g counts by its distance to the nearest of f, and so does each input of f.
float StrapFinder::distance(const Straps& straps) {
  worker_.spend(80 * Work{problem_.f().circuit().size()});
  const Net strapped(problem_.f().circuit(), drivers_of(straps), problem_.inputs());
  const Portrait of_f = portray(flipper_, straps, strapped);
  const auto nearest = [&](const std::vector<Traits>& from, const std::vector<Traits>& to) {
    worker_.spend(2 * from.size() * to.size());
    float sum = 0;
    for (const Traits& a : from) {
      float least = a[0] + a[1] + a[2] + a[3] + a[4];
      for (const Traits& b : to) {
        least =
            std::min(least, std::abs(a[0] - b[0]) + std::abs(a[1] - b[1]) + std::abs(a[2] - b[2]) +
                                std::abs(a[3] - b[3]) + std::abs(a[4] - b[4]));
      }
      sum += least;
    }
    return sum;
  };
  // Nearest pins cannot count, so the inputs are also compared in sorted order.
  Both<std::vector<float>> strengths;
  for (const Traits& traits : of_f.inputs) strengths[side_f].push_back(traits[1]);
  for (const Traits& traits : of_g_.inputs) strengths[side_g].push_back(traits[1]);
  for (std::vector<float>& side : strengths) std::ranges::sort(side);
  float sum = nearest(of_g_.outputs, of_f.outputs) + nearest(of_g_.inputs, of_f.inputs) +
              nearest(of_f.inputs, of_g_.inputs);
  for (std::size_t at = 0; at < problem_.inputs(); ++at)
    sum += std::abs(strengths[side_f][at] - strengths[side_g][at]);
  for (const std::uint32_t strap : straps) sum -= bonus_[strap / 2];
  return sum;
}

std::optional<Drivers> StrapFinder::next(const Quota& quota) {
  const std::size_t singles =
      std::min<std::size_t>(singles_.size(), leads_ ? many_singles : few_singles);
  const auto offer = [&](const Straps& straps) {
    return !straps.empty() && seen_.insert(straps).second
               ? frontier_.emplace(distance(straps), straps).first->first
               : 0;
  };
  for (; extended_ < singles && current_.size() < most_straps; ++extended_) {
    if (quota.exhausted()) return std::nullopt;
    const std::uint32_t strap = singles_[extended_].second;
    Straps straps = current_;
    std::erase_if(straps, [&](std::uint32_t other) { return other / 2 == strap / 2; });
    straps.insert(std::ranges::lower_bound(straps, strap), strap);
    const float apart = offer(straps);
    if (current_.empty()) singles_[extended_].first = apart;
  }
  if (frontier_.empty() || quota.exhausted()) return std::nullopt;
  if (current_.empty() && extended_ > few_singles / 2) {
    std::sort(singles_.begin() + few_singles / 2,
              singles_.begin() + static_cast<std::ptrdiff_t>(extended_));
  }
  for (const std::uint32_t strap : current_) {
    Straps fewer = current_;
    std::erase(fewer, strap);
    offer(fewer);
  }
  // Now and then a small set goes first, since wrong straps can also make f look simpler.
  const auto size = [](const auto& entry) { return entry.second.size(); };
  const auto chosen =
      ++expansions_ % 4 == 0 ? std::ranges::min_element(frontier_, {}, size) : frontier_.begin();
  leads_ = !record_ || chosen->first < *record_;
  if (leads_) record_ = chosen->first;
  current_ = frontier_.extract(chosen).value().second;
  extended_ = 0;
  return drivers_of(current_);
}

/// The straps whose search was cut short.
struct Promising : std::vector<Drivers> {};

/// Searches f with the straps in place, briefly unless it is `again`.
void try_set(Matcher& matcher, const Drivers& straps, Work work, bool again) {
  const Problem& problem = matcher.problem;
  const Net strapped(problem.f().circuit(), straps, problem.inputs());
  Survey survey(problem, strapped, matcher.worker);
  matcher.worker.spend(300 * Work{strapped.circuit().size() + problem.g().circuit().size()});
  if (again) survey.resolve(Dependence::Known::directions, work / 2);
  SearchPlan plan = {.round = matcher.round, .work = work / (again ? 2 : 8)};
  plan.lossless = strapped.outputs().size() != problem.g().outputs().size();
  if (plan.lossless) plan.tolerated = 0;
  const SearchResult result = search(survey, matcher.judge, plan, [&](Proposal proposal) {
    for (Pin i = 0; i < straps.size(); ++i) {
      if (straps[i].is_constant()) proposal.drivers[i] = straps[i];
    }
    return attempt(matcher, survey, proposal);
  });
  if (result.end == SearchResult::End::stopped) matcher.state<Promising>().push_back(straps);
}

}  // namespace

void try_straps(Matcher& matcher, Work work) {
  constexpr std::size_t most_retried = 2;
  Promising& promising = matcher.state<Promising>();
  const Promising earlier = std::exchange(promising, {});
  for (std::size_t at = 0; at < std::min(earlier.size(), most_retried) && !matcher.done(); ++at)
    try_set(matcher, earlier[at], work, true);
  StrapFinder& finder = matcher.state<StrapFinder>(matcher.problem, matcher.worker);
  const Quota quota(matcher.worker, promising.empty() ? work : work / 4);
  while (!matcher.done()) {
    const std::optional<Drivers> straps = finder.next(quota);
    if (!straps) return;
    const std::size_t before = promising.size();
    try_set(matcher, *straps, work, false);
    // Few sets get this far, so the first do not wait for the next round.
    if (promising.size() == before || before >= most_retried || matcher.done()) continue;
    promising.pop_back();
    try_set(matcher, *straps, work, true);
  }
}

}  // namespace boolmatch::wide
