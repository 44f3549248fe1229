// Asks SAT for a wiring among given choices. Each point on which its last answer was wrong adds a
// copy of f's cones that must give g's values there, until an answer holds or none is left.
#pragma once

#include <set>
#include <vector>

#include "circuits/match/context.hpp"
#include "circuits/prove/encoder.hpp"

namespace boolmatch::wide {

/// Every choice must be allowed by the rules.
struct Choices {
  /// For each input of f, the likeliest first. One without a choice must not matter.
  std::vector<std::vector<Connection>> in;
  /// For each output of g. One without a choice is left open.
  std::vector<std::vector<Connection>> out;
  /// How many outputs must be connected, if not all that have a choice.
  std::optional<std::size_t> least{};
};

class WiringSolver : Context {
 public:
  enum class End {
    /// The judge was given a wiring from the choices, and has not refuted it.
    found,
    /// Proved: the choices hold no wiring.
    exhausted,
    stopped,
  };

  /// The survey must be of the problem's own f.
  WiringSolver(const Context& context, Choices choices);

  /// May be called again after `stopped`.
  End run(Quota quota);
  /// The last wiring that passed simulation, which after `found` still does. Empty if none has.
  const Wiring& wiring() const { return found_; }

 private:
  using Selectors = std::vector<std::vector<sat::Literal>>;

  std::vector<sat::Literal> choose_one(std::size_t choices, sat::Literal needed);
  void use_pins_once();
  void link_registers();
  void limit_open_outputs(const std::vector<sat::Literal>& connected, std::size_t slack);
  Wiring model() const;
  bool cover_supports(const Wiring& wiring);
  std::optional<std::pair<std::size_t, std::size_t>> wrong_lane(const Wiring& wiring);
  void add_example(std::size_t block, std::size_t lane);

  Choices choices_;
  sat::Solver solver_;
  sat::Encoder encoder_;
  Selectors in_;
  Selectors out_;
  /// The outputs of g that examples speak of: those that were wrong once.
  std::vector<bool> watched_;
  /// Output of g, and code of f's, for which the supports were encoded.
  std::set<std::pair<Pin, std::uint32_t>> covered_;
  Wiring found_;
};

/// Looks for the phases that the drivers lack, and then for any wiring within the classes.
void repair(Survey& survey, Judge& judge, const Drivers& drivers, const Colouring& colouring,
            Work work);

}  // namespace boolmatch::wide
