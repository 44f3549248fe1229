// Decides whether pairs of signals of one circuit are equal. Each sweep merges the inner nodes that
// it can prove equal, from the inputs up; the next one goes on from there with more patience.
#pragma once

#include <cstdint>
#include <vector>

#include "circuits/match/net.hpp"

namespace boolmatch::wide {

struct Claim {
  enum class Status { open, proved, refuted };

  Signal a;
  Signal b;
  Status status = Status::open;
  /// Where the two differ, once refuted.
  Point counterexample{};
};

/// A circuit from `with_inputs`, what is claimed of it, and the patterns that tell its nodes apart.
struct Miter {
  Circuit circuit;
  std::vector<Claim> claims;
  std::vector<Block> patterns;
  /// Patterns that the sweeps found: a word for each input.
  std::vector<std::vector<Word>> learned{};
  /// One refuted claim makes the others moot.
  bool all_or_nothing = true;

  bool any(Claim::Status status) const;
  bool decided() const;
  /// Marks the claims whose two sides are one node, and drops the gates that no open one needs.
  void tidy();
};

class Prover {
 public:
  Prover(Miter miter, Effort& effort);

  /// Goes on where the last call stopped.
  void run(Work work);
  bool decided() const { return miter_.decided(); }
  bool all_proved() const {
    return !miter_.any(Claim::Status::open) && !miter_.any(Claim::Status::refuted);
  }
  const std::vector<Claim>& claims() const { return miter_.claims; }
  /// The gates that no other seems to equal. The fewer, the easier the proof.
  std::size_t lone_gates();

 private:
  void enumerate(const Budget& budget);
  void solve_claims(const Budget& budget);

  Miter miter_;
  Effort& effort_;
  unsigned level_ = 0;
};

/// Work that sweeps two circuits of this size, if they are alike.
Work sweeping_work(std::size_t nodes);

}  // namespace boolmatch::wide
