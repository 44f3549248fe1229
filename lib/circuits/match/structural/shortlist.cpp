#include "circuits/match/structural/shortlist.hpp"

#include <algorithm>

namespace boolmatch::wide {

Shortlist::Shortlist(const Problem& problem, const Both<Layout>& layouts, const Partition* classes,
                     std::vector<bool> fixed, Rng& random, Worker& worker)
    : problem_(problem),
      of_f_(layouts[side_f]),
      of_g_(layouts[side_g]),
      classes_(classes),
      fixed_(std::move(fixed)),
      worker_(worker),
      looks_(1U << random.below(4)),
      gaps_(problem.inputs()) {}

bool Shortlist::allows(Signal driver) const {
  const Pin input = step_->input;
  if (driver.node() == 0) return may_tie();
  const Pin pin = driver.node() - 1;
  if (classes_ == nullptr) return problem_.allows_input(input, connection_of(driver));
  const ClassId id = classes_->class_of(side_f, input);
  return id == classes_->class_of(side_g, pin) &&
         (!classes_->at(id).phased ||
          driver.negated() == (classes_->phase(side_f, input) != classes_->phase(side_g, pin)));
}

void Shortlist::prepare(const Itinerary::Step& step) {
  step_ = &step;
  by_looks_.clear();
  worker_.spend(10 * problem_.inputs());
  for (Pin pin = 0; pin < problem_.inputs(); ++pin) {
    if (may_tie() ? of_g_.uses(pin + 1) == 0 : fixed_[pin + 1]) continue;
    if (!allows(input_signal(pin)) && !allows(!input_signal(pin))) continue;
    const unsigned cost = looks_ * of_f_.unlikeness(step.input, of_g_, pin) / 6;
    by_looks_.push_back({pin, static_cast<int>(std::min(cost, 64U))});
  }
}

void Shortlist::measure_gaps(const std::vector<Signal>& drivers, std::size_t first,
                             std::size_t end) {
  // Another synthesis can move a neighbour anywhere, so one of them costs only so much.
  constexpr std::uint8_t widest = 8;
  static_assert(widest * Itinerary::most_neighbours < 256);
  std::uint8_t* gaps = gaps_.data();
  const auto tied = std::ranges::count(step_->neighbours, 0U,
                                       [&](Pin neighbour) { return drivers[neighbour].node(); });
  std::fill(gaps + first, gaps + end, static_cast<std::uint8_t>(tied * widest / 4));
  for (const Pin neighbour : step_->neighbours) {
    if (drivers[neighbour].node() == 0) continue;
    const std::uint8_t wanted = of_f_.distances(step_->input)[neighbour];
    const std::uint8_t* distances = of_g_.distances(drivers[neighbour].node() - 1).data();
    for (std::size_t pin = first; pin < end; ++pin) {
      const auto gap = static_cast<std::uint8_t>(std::max(distances[pin], wanted) -
                                                 std::min(distances[pin], wanted));
      gaps[pin] += std::min(gap, widest);
    }
  }
}

std::span<const Shortlist::Entry> Shortlist::price(const std::vector<Signal>& drivers) {
  // A pass over all pins is vectorised.
  const bool few = 32 * by_looks_.size() < gaps_.size();
  worker_.spend(100 + 2 * std::min(gaps_.size(), 32 * by_looks_.size()) + 3 * by_looks_.size());
  if (!few) measure_gaps(drivers, 0, gaps_.size());
  const auto weight = static_cast<int>(512 / (step_->neighbours.size() + 2));
  entries_ = by_looks_;
  for (auto& [pin, cost] : entries_) {
    if (few) measure_gaps(drivers, pin, pin + 1);
    cost += gaps_[pin] * weight / 64;
  }
  return entries_;
}

}  // namespace boolmatch::wide
