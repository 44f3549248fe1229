// Asks the solver whether two edges of a graph can differ. The graph may grow between questions.
#pragma once

#include <memory>
#include <random>
#include <vector>

#include "aig.hpp"
#include "solver.hpp"

namespace boolmatch::verifier {

class Prover {
 public:
  Prover(const Aig& gates, const Deadline& deadline);
  ~Prover();

  // Whether they are equal even if all but the nearest gates are cut off, and what those fed is
  // free. False says nothing.
  bool equal_nearby(Edge a, Edge b) const;
  Answer can_differ(Edge a, Edge b, int conflicts);
  // After `satisfiable`: a word for each input. Lane 0 tells the two apart, and each other lane
  // differs from it in one input.
  std::vector<Word> witness_and_neighbours(std::mt19937_64& random) const;

 private:
  class Cones;

  const Aig& gates_;
  const Deadline& deadline_;
  std::unique_ptr<Cones> cones_;
  int calls_ = 0;
};

}  // namespace boolmatch::verifier
