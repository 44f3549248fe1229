// Ways to guess a relation between the registers. Each extends the one that it is given, and none
// proves anything: a `Trial` does.
#pragma once

#include "circuits/check/trial.hpp"

namespace boolmatch::checking {

/// By the names of the registers, of the nets that repeat them and of their cells, and of boxes.
Relation pair_by_names(const Product& product);
/// Pairs the boxes that are left in their order. With `only_sure`, just those that have no choice.
Relation pair_boxes(const Product& product, Relation relation, bool only_sure);

/// The state from which registers are taken to be equal.
struct Start {
  bool high = false;
  /// Random steps from there. They find the inverted ones, once a reset or data has reached them.
  unsigned steps = 0;
  /// Registers may also be twins of those that have a partner, or that nothing reads.
  bool with_twins = false;
};
/// Register correspondence: the most that stay equal or constant from one state on.
Relation pair_by_induction(const Product& product, Relation relation, Start start,
                           Patterns& patterns, Budget& budget, Work work);

/// These two need as many registers left on both sides. The first pairs those with the same gates
/// around them, and the second asks the circuit matcher.
Relation pair_by_structure(const Product& product, const Relation& relation, Budget& budget,
                           Work work);
Relation pair_by_matching(const Product& product, const Relation& relation, Budget& budget,
                          Work work);

/// Changes one register at a time, among those that a failing point reads, while that makes the
/// points fail less.
Relation pair_by_repair(const Product& product, Relation relation, Patterns& patterns,
                        Budget& budget, Work work);

/// The relation without the pairs that a failing point has or reads. Constants and twins stay.
Relation without_doubtful(const Trial& trial);

/// For each register, whether it is the image of another.
inline std::vector<bool> claimed_in(const Product& product, const Relation& relation) {
  std::vector<bool> claimed(relation.size());
  for (const std::optional<Signal>& image : relation) {
    if (const auto at = product.register_at(image.value_or(Signal()).node())) claimed[*at] = true;
  }
  return claimed;
}

}  // namespace boolmatch::checking
