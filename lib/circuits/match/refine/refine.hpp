// Splits classes by a probe: a measurement of both circuits on which partners must agree.
//
// A pin's row lists, for each class of the other kind, its scores towards that class's pins in
// sorted order. Two pins may be partners if their rows agree, and the new classes are the connected
// components of that relation.
#pragma once

#include <cstdint>
#include <vector>

#include "circuits/match/refine/colouring.hpp"

namespace boolmatch::wide {

/// How one circuit's outputs answer to its inputs. A missing score is 0.
struct Profile {
  struct Entry {
    Pin other = 0;
    std::uint32_t rise = 0;
    std::uint32_t fall = 0;
  };

  Profile() = default;
  explicit Profile(const Net& net)
      : of_input(net.inputs()), of_output(net.outputs().size()), values(net.outputs().size()) {}
  void add(Pin input, Pin output, std::uint32_t rise, std::uint32_t fall) {
    of_input[input].push_back({output, rise, fall});
    of_output[output].push_back({input, rise, fall});
  }

  std::vector<std::vector<Entry>> of_input;
  std::vector<std::vector<Entry>> of_output;
  /// Scores for how often each output is 0 and 1.
  std::vector<std::array<std::uint32_t, 2>> values;
};

struct Probe {
  Both<Profile> sides;
  /// How far partners' scores may lie apart. With 0, the probe is a proved fact.
  std::uint32_t tolerance = 0;
  /// For a sample, the score of something that happens in every lane.
  std::uint32_t full_score = 0;
};

/// Refines to a fixed point, looking only at what changed after the time `since`. Returns false at
/// a class with more pins on one side. If `tolerant`, such outputs stay in classes of their own,
/// and such inputs stay together.
bool refine(Colouring& colouring, const Probe& probe, std::uint32_t since, bool tolerant,
            Worker& worker);

/// Drops the candidates of an input of f whose rows disagree with its own. Noise can chain a whole
/// class together, though each pin fits only a few.
void keep_compatible(const Colouring& colouring, const Probe& probe, Pin f_pin,
                     std::vector<Connection>& candidates, bool tolerant, Worker& worker);

}  // namespace boolmatch::wide
