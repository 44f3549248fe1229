// Proved facts about the pins of two circuits, as hashes that every allowed transform preserves.
// As in counting.hpp, a collision loses a fact and never adds one.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "counting.hpp"
#include "dependence.hpp"
#include "problem.hpp"

namespace boolmatch::verifier {

class PinColours {
 public:
  struct Pins {
    const Circuit* circuit = nullptr;
    std::vector<Number> sources{}, sinks{};  // the sources include the padding
    Moves moves{};
    std::vector<std::map<int, Number>> links{};  // for each sink, a colour for each of its sources
  };

  PinColours(const Problem& problem, const Deadline& deadline);

  const Pins& f() const { return sides_[0]; }
  const Pins& g() const { return sides_[1]; }
  // Whether `moves` hold every move that there is.
  bool knows_unateness() const { return knows_unateness_; }

  // Each step adds what it can prove, and tells whether a transform is still possible. Take them in
  // this order. Those after the first two do nothing under `tie`.
  bool by_pin_counts();
  bool by_locked_inputs();
  bool by_supports();
  bool by_small_cones();
  bool by_unateness();

 private:
  bool may_negate(const Pins& side, std::size_t sink) const;
  bool answer(Question question);
  bool refine();
  bool agree() const;

  const Problem& problem_;
  const Deadline& deadline_;
  std::array<Pins, 2> sides_;
  bool knows_supports_ = false, knows_unateness_ = false;
};

}  // namespace boolmatch::verifier
