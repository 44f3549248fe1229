// Finds tables of different NPN classes that a matcher's usual signatures cannot tell apart.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "base/core/rng.hpp"
#include "boolmatch/fuzzing.hpp"

namespace boolmatch::fuzz {

/// For one width. It remembers what it has drawn, so it finds more the longer it is used.
class Miner {
 public:
  explicit Miner(unsigned inputs);

  /// Empty if none was found yet; with 3 inputs or fewer there are hardly any.
  std::optional<KnownPair> next(Rng& rng);

 private:
  /// The classes that share one set of signatures.
  struct Seam {
    std::unordered_map<std::uint64_t, std::vector<TruthTable>> by_key;
    std::vector<std::pair<TruthTable, TruthTable>> pairs;
  };

  void dig(Rng& rng);

  unsigned inputs_;
  std::vector<Seam> seams_;
  /// One table of each class that was drawn, and the hashes of their forms.
  std::vector<TruthTable> drawn_;
  std::unordered_set<std::uint64_t> seen_;
};

}  // namespace boolmatch::fuzz
