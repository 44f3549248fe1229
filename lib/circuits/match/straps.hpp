// Finds mode pins. A few inputs of f that must be constant can spoil every count, but each right
// strap brings f's sensitivity nearer to g's, by a distance that needs no correspondence of pins.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "circuits/match/flipper.hpp"
#include "circuits/match/problem.hpp"

namespace boolmatch::wide {

/// A best-first search over sets of straps.
class StrapFinder {
 public:
  StrapFinder(const Problem& problem, Effort& effort);

  /// The next promising set, as drivers that leave the other inputs in place.
  std::optional<Drivers> next(const Budget& budget);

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
  Effort& effort_;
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

}  // namespace boolmatch::wide
