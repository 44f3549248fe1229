// The two designs of a check in one graph, with their ports joined and their holds applied.
// GOLDEN's x is 0, which makes no difference where it is not `unknown`.
#pragma once

#include "design.hpp"
#include "miter.hpp"

namespace boolmatch::verifier {

struct Half {
  const Design& design;
  std::size_t first_source;
  // With clock gates as enables, and as they were built.
  Signals signals{}, unfolded{};

  std::size_t state(std::size_t latch) const { return first_source + design.first_state() + latch; }
  bool stores(std::size_t latch) const { return !design.is_pin[latch] && !design.is_loop[latch]; }
};

class Joint {
 public:
  explicit Joint(const CheckRecord& record);

  bool is_port(Edge edge) const;
  bool is_input(Edge edge) const {
    return is_port(edge) || node_of(edge) == node_of(implicit_clock);
  }

  // It has the record's sources, and one more.
  Aig gates;
  // What stands for each of the record's.
  std::vector<Edge> sources;
  Half golden, revised;
  // That further source, or the one edge of a port that all other flops have.
  Edge implicit_clock;

 private:
  struct GatedClock {
    Edge root, enable;
  };

  std::optional<GatedClock> fold(const Half& half, Edge clock, int depth);
  void fold_clock_gates(Half& half);
  Edge place_of_implicit_clock() const;
};

// Of an image that is no constant.
constexpr std::size_t latch_of(Image image) { return image / 2 - 1; }

// Without the initial values that the record ignores.
std::vector<Start> golden_starts(const CheckRecord& record);

// `read` tells which nodes of the joint graph an obligation reads. Pins have only pins as images.
Objection objection_to_boxes(const CheckRecord& record, const std::vector<bool>& read);

}  // namespace boolmatch::verifier
