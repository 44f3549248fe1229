// The part of a search that needs no guess: it probes and refines until the classes stall. It also
// keeps the search's allowance, which is not charged for work that tells something.
#pragma once

#include <vector>

#include "circuits/match/refine/search.hpp"

namespace boolmatch::wide {

class Prober : Context {
 public:
  Prober(const Context& context, const SearchPlan& plan);

  /// Applies the probes that hold at every node. Returns the kind of one that fails.
  std::optional<Fact> start(Colouring& root);
  /// Goes on from there as far as it can. Returns false at a contradiction.
  bool settle_root(Colouring& root);
  /// Places an input, and settles the rest. Gives nothing at a contradiction.
  std::optional<Colouring> guess(Colouring colouring, Pin pin, Connection candidate);
  /// Whether more has happened than one guess.
  static bool told(const Colouring& before, const Colouring& after) {
    return after.clock > before.clock + 1;
  }

  /// The inputs of f that matter and are not placed.
  Pins open_inputs(const Colouring& colouring);
  /// The candidates that the probes at hand allow, the likeliest first.
  std::vector<Connection> candidates_of(const Colouring& colouring, Pin pin);
  /// What the last probes saw of f.
  std::vector<const Profile*> profiles() const;

  bool out_of_work() const;
  /// The work at which the search stops, and the same as it was earned by its deepest node.
  Work end = 0;
  Work record_end = 0;

 private:
  bool apply(Colouring& colouring, const Probe& probe, std::uint32_t since);
  bool propagate(Colouring& colouring, std::uint32_t since, bool noisy_too = true);
  bool check_settled(Colouring& colouring);
  bool look_closer(Colouring& root);
  bool settle(Colouring& colouring, std::uint32_t since, bool root);
  std::size_t exact_width() const;

  const SearchPlan& plan_;
  Work start_;
  Probe narrow_;
  Probe directions_;
  std::vector<const Probe*> lasting_;
  std::vector<Probe> recent_;
  std::uint32_t guessed_at_ = 0;
  std::size_t most_lost_ = 0;
  bool rare_events_told_ = false;
};

}  // namespace boolmatch::wide
