// Each output over its own support. Real designs have many outputs that use few inputs each, and
// work on such an output should cost what its cone does, not what the whole function's table does.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "boolmatch/transform.hpp"
#include "tables/canon/presort.hpp"

namespace boolmatch {

struct Cone {
  InputSet support = 0;
  /// Its input k is the k-th of the support.
  TruthTable table;
  /// 0, or the number of the lock that holds this output, from 1.
  std::uint16_t lock = 0;
};

struct Cones {
  unsigned inputs = 0;
  std::vector<Cone> outputs;
  /// In the order of their locks.
  std::vector<unsigned> locked_inputs;

  /// Whether `CubeMap::swap(i, j, negated)` keeps every output.
  bool kept_by_swap(unsigned i, unsigned j, bool negated) const;
  /// The tables over all the inputs. Needs an output.
  Function spread() const;
  LockedPins locked_pins() const;
};

/// Throws LimitReached.
Cones cones_of(std::span<const TruthTable> tables, const LockedPins& locked,
               const Deadline& deadline);

/// The members of `set`, which lies in `support`, as numbered within the support.
InputSet numbered_within(InputSet support, InputSet set);

/// The outputs once the inputs are relabelled: each negated, if it may be, so that it is 0 at the
/// origin, and then sorted. Equal words mean equal functions.
struct Arrangement {
  /// For each output, a word with its lock and its support, and then its table.
  std::vector<Word> words;
  /// Where each came from.
  std::vector<Wire> outputs;
  /// Whether each equals the one before it.
  std::vector<bool> repeats;
};

Arrangement arranged(const Cones& cones, const CubeMap& map, Equivalence equivalence);
/// The function that an arrangement's words stand for.
Function function_of_arrangement(unsigned inputs, std::span<const Word> words);

}  // namespace boolmatch
