// The first step of the canonical form: fix polarities, phases and the order of the inputs as far
// as counts of ones, cofactor counts and influences can. Random functions end here.
#pragma once

#include <span>
#include <vector>

#include "boolmatch/function.hpp"
#include "boolmatch/transform.hpp"
#include "tables/canon/problem.hpp"

namespace boolmatch {

struct PresortedTable {
  CubeMap map;
  bool negated = false;
  InputTies ties;
  OutputTraits traits;
};

/// The quick path, for one output without locks. `sorted` receives table(map(x)) XOR negated.
PresortedTable presort(const Kernels& kernels, const TruthTable& table, Equivalence equivalence,
                       Word* sorted);

/// Pins that keep their polarity and are told apart by their place in these lists.
struct LockedPins {
  std::vector<unsigned> inputs;
  std::vector<unsigned> outputs;

  bool empty() const { return inputs.empty() && outputs.empty(); }
};

struct PresortedFunction {
  CubeMap map;
  std::vector<bool> negated;
  InputTies ties;
  std::vector<OutputTraits> traits;
  std::vector<Word> tables;
};

/// The general path. It orders the inputs otherwise than the quick path does.
PresortedFunction presort(const Kernels& kernels, const Function& function, Equivalence equivalence,
                          const LockedPins& locked);

}  // namespace boolmatch
