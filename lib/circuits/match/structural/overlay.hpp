// Lays f over g so that as many inner gates as possible coincide. Circuits that come from one
// design share many, and a fault or a tie spoils only some. It builds a wiring by a beam search,
// and then tears down and rebuilds one part after another. The judge gets each wiring that stands
// out.
#pragma once

#include <functional>
#include <optional>

#include "circuits/match/context.hpp"
#include "circuits/match/structural/beam.hpp"
#include "circuits/match/structural/neighbourhood.hpp"

namespace boolmatch::wide {

class Overlay : Context {
 public:
  /// Another way to improve a wiring.
  using Polish = std::function<Drivers(const Drivers&)>;

  /// Its memory grows with the gates, and with the square of the inputs.
  static bool fits(const Problem& problem);

  /// The survey must be of the problem's own f.
  explicit Overlay(const Context& context);
  Overlay(const Overlay&) = delete;
  Overlay& operator=(const Overlay&) = delete;

  /// Goes on from the judge's best wiring and from its own, and then starts afresh. Work that
  /// brings many more outputs is not counted.
  void run(Work work, const Polish& polish);
  /// Improves drivers within the classes that they keep, and returns the best.
  Drivers refit(const Drivers& drivers, const Partition& classes, Work work);

 private:
  struct Fit {
    Drivers drivers;
    int score;
    Evidence evidence;
  };
  /// What holds for one call.
  struct Scope {
    Pins movable;
    BeamPlan plan;
    Quota quota;
  };

  int score(const Drivers& drivers);
  Fit assess(Drivers drivers);
  Fit build(Drivers drivers, const Scope& scope);
  bool rebuild_part(Fit& fit, const Scope& scope);
  Fit improve(Fit fit, Scope& scope);
  void pursue(Fit fit, Scope& scope, const Polish& polish);
  bool submit(Fit& fit);
  void redraw_patterns();

  Both<Layout> layouts_;
  Landmarks landmarks_;
  Scorer scorer_;
  std::vector<RowGate> gates_;
  /// The inputs that there is a choice for, and drivers for the others.
  Pins movable_;
  Drivers rest_;
  std::optional<Fit> best_;
  /// How many counterexamples the judge had when the patterns were drawn.
  std::size_t learned_;
  std::size_t most_paired_ = 0;
};

}  // namespace boolmatch::wide
