// What a driver for one input of f costs before any gate is simulated: how unlike the two pins
// look, and how far the distances to its placed neighbours differ between the circuits.
#pragma once

#include <span>
#include <vector>

#include "circuits/match/refine/colouring.hpp"
#include "circuits/match/structural/itinerary.hpp"

namespace boolmatch::wide {

class Shortlist {
 public:
  struct Entry {
    Pin pin;
    int cost;
  };

  /// `classes` may be null. `fixed` marks the nodes of g that drive inputs which are not open.
  Shortlist(const Problem& problem, const Both<Layout>& layouts, const Partition* classes,
            std::vector<bool> fixed, Rng& random, Worker& worker);

  /// Turns to the input of this step.
  void prepare(const Itinerary::Step& step);
  bool may_tie() const { return classes_ == nullptr && problem_.may_tie(step_->input); }
  bool allows(Signal driver) const;
  /// The pins of g that could drive it, where the placed inputs have these drivers.
  std::span<const Entry> price(const std::vector<Signal>& drivers);

 private:
  void measure_gaps(const std::vector<Signal>& drivers, std::size_t first, std::size_t end);

  const Problem& problem_;
  const Layout& of_f_;
  const Layout& of_g_;
  const Partition* classes_;
  std::vector<bool> fixed_;
  Worker& worker_;
  /// How much looks count. No one weight suits all circuits, so each search draws its own.
  unsigned looks_;
  const Itinerary::Step* step_ = nullptr;
  std::vector<Entry> by_looks_;
  std::vector<Entry> entries_;
  std::vector<std::uint8_t> gaps_;
};

}  // namespace boolmatch::wide
