// The stream of pairs with known answers, and how a pair that shows a fault is made small.
#pragma once

#include <functional>
#include <map>

#include "boolmatch/fuzzing.hpp"
#include "miner.hpp"

namespace boolmatch::fuzz {

/// With the exact matcher's answer.
KnownPair answered(TruthTable f, TruthTable g, Equivalence equivalence, std::string origin);

class PairSource {
 public:
  PairSource(Equivalence equivalence, std::uint64_t seed) : equivalence_(equivalence), rng_(seed) {}

  unsigned any_width(unsigned least, unsigned most);
  KnownPair next(unsigned inputs);

 private:
  KnownPair unscrambled(unsigned inputs);

  Equivalence equivalence_;
  Rng rng_;
  std::map<unsigned, Miner> miners_;
};

/// Calls `take` on the pairs that `options` ask for, until it returns false.
void walk_pairs(const FuzzOptions& options, const std::function<bool(const KnownPair&)>& take);

/// Replaces `pair` by ever smaller ones with the same answer for which `fails` holds. It calls
/// `fails` a bounded number of times, and leaves a good pair if that throws.
void shrink_pair(KnownPair& pair, const FuzzOptions& options,
                 const std::function<bool(const KnownPair&)>& fails);

}  // namespace boolmatch::fuzz
