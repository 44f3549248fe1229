#include "circuits/match/ties/misfit.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "circuits/match/analysis/justify.hpp"

namespace boolmatch::wide {
namespace {

/// In pairing outputs, beside a price of about 1,100 for differing like a coin: reading other
/// inputs, another sensitivity, and a partner that is taken.
constexpr int for_supports = 4000;
constexpr int for_sensitivity = 2000;
constexpr int for_sharing = 500;

int root(std::uint64_t value) { return static_cast<int>(std::sqrt(static_cast<double>(value))); }

}  // namespace

Misfit::Misfit(const Context& context)
    : Context(context),
      flippers_{Flipper(problem_.f(), worker_), Flipper(problem_.f(), worker_)},
      targets_of_(problem_.f().outputs().size()),
      prices_(1) {
  // Holding on to the exact outputs helps as often as it hinders.
  const int first_error = random_.coin() ? 200 : 0;
  for (unsigned wrong = 1; wrong <= all_lanes / 2; ++wrong)
    prices_.push_back(first_error + root(Work{256} * wrong) + static_cast<int>(3 * wrong / 2));
  for (const std::size_t side : both_sides) {
    for (const auto& entries : survey_.fair_sample(0).sides[side].of_output) {
      std::uint64_t sum = 1;
      for (const auto& [input, rise, fall] : entries) sum += Work{rise} * rise + Work{fall} * fall;
      restlessness_[side].push_back(root(sum));
    }
  }

  std::vector<Signal> rare;
  for (Pin j = 0; j < problem_.g().outputs().size(); ++j) {
    if (of_g_.support(j).size() <= trivial_support) continue;
    targets_.push_back({j});
    if (judge_.skewed(j))
      rare.push_back(problem_.g().outputs()[j].negated_if(!judge_.rarer_value(j)));
  }
  for (Block& block : patterns_) block = random_block(problem_.inputs(), random_);
  for (std::size_t lane = 0; lane < std::min(64 * rare.size(), block_lanes / 2); ++lane)
    set_lane(lane, justify(problem_.g().circuit(), rare, 200, random_, worker_));
  respond();
}

void Misfit::set_lane(std::size_t lane, const Assignment& point) {
  for (Pin i = 0; i < point.size(); ++i) patterns_.back()[i].set(lane, point[i]);
}

void Misfit::respond() {
  for (std::size_t b = 0; b < blocks; ++b) responses_[b] = worker_.simulate(side_g, patterns_[b]);
  for (Target& target : targets_) {
    unsigned ones = 0;
    for (const Block& block : responses_) ones += block[target.output].count();
    target.weight = 128 * all_lanes / std::max(std::min(ones, all_lanes - ones), 32U);
  }
}

void Misfit::compare(Target& target) const {
  target.count = 0;
  for (std::size_t b = 0; b < blocks; ++b) {
    target.differs[b] = (*values_[b])[target.partner] ^ responses_[b][target.output];
    target.count += target.differs[b].count();
  }
}

void Misfit::load(const Drivers& drivers) {
  for (std::size_t b = 0; b < blocks; ++b)
    values_[b] = &flippers_[b].load(drive(drivers, patterns_[b]));
  worker_.spend(30 * targets_.size());
  for (Target& target : targets_) compare(target);
}

int Misfit::price() const {
  int sum = 0;
  for (const Target& target : targets_) sum += price(target, target.count);
  return sum;
}

std::size_t Misfit::exact() const {
  return static_cast<std::size_t>(std::ranges::count_if(targets_, &Target::exact));
}

/// One wrong input of a parity makes it differ like a coin, so values alone cannot pair outputs.
int Misfit::distance(const Target& trial, const Pins& reads) const {
  const Pins& support = of_g_.support(trial.output);
  worker_.spend(60 + 2 * support.size());
  const auto unshared = static_cast<int>(for_supports * disputed(reads, support).size() /
                                         (reads.size() + support.size()));
  const int of_f = restlessness_[side_f][trial.partner];
  const int of_g = restlessness_[side_g][trial.output];
  return price(trial, trial.count) + unshared +
         for_sensitivity * std::abs(of_f - of_g) / (of_f + of_g);
}

void Misfit::pair_outputs(const Drivers& drivers) {
  std::vector<bool> taken(targets_of_.size());
  for (const Target& target : targets_) {
    if (target.exact()) taken[target.partner] = true;
  }
  std::vector<std::tuple<int, std::size_t, Pin>> offers;
  for (Pin k = 0; k < targets_of_.size(); ++k) {
    const Pins& support = of_f_.support(k);
    if (support.size() <= trivial_support) continue;
    worker_.spend(50 + 10 * support.size());
    const Pins reads = wired_to(drivers, support);
    for (std::size_t t = 0; t < targets_.size(); ++t) {
      if (targets_[t].exact() || support.size() < of_g_.seen_inputs(targets_[t].output)) continue;
      Target trial = targets_[t];
      trial.partner = k;
      compare(trial);
      const int rank = distance(trial, reads) + (taken[k] ? for_sharing : 0) +
                       static_cast<int>(random_.below(10));
      offers.emplace_back(trial.exact() ? 0 : rank, t, k);
    }
  }
  worker_.spend(60 * offers.size());
  std::ranges::sort(offers);
  std::vector<bool> paired(targets_.size());
  taken.assign(taken.size(), false);
  for (const bool sharing : {false, true}) {
    for (const auto& [rank, t, k] : offers) {
      if (paired[t] || (taken[k] && !sharing && rank != 0)) continue;
      paired[t] = taken[k] = true;
      targets_[t].partner = k;
      compare(targets_[t]);
    }
  }
  for (std::vector<std::size_t>& list : targets_of_) list.clear();
  for (std::size_t t = 0; t < targets_.size(); ++t) targets_of_[targets_[t].partner].push_back(t);
}

bool Misfit::learn(const Drivers& drivers) {
  bool any = false;
  for (std::size_t b = 0; b < judge_.patterns().size(); ++b) {
    const Block& patterns = judge_.patterns()[b];
    const Block values = worker_.simulate(drivers, patterns);
    for (const Target& target : targets_) {
      const Lanes wrong = values[target.partner].negated_if(target.count != 0) ^
                          judge_.responses()[b][target.output];
      if (!target.exact() || !wrong.any()) continue;
      for (int copy = 0; copy < 2; ++copy) {
        const Assignment point = assignment_at(patterns, wrong.find(random_.below(block_lanes)));
        set_lane(random_.below(block_lanes), point);
      }
      any = true;
    }
  }
  if (!any) return false;
  respond();
  load(drivers);
  pair_outputs(drivers);
  return true;
}

}  // namespace boolmatch::wide
