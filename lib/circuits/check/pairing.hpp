// Ways to guess a relation between the registers. Each extends the one that it is given, and none
// proves anything: a `Trial` does.
#pragma once

#include "circuits/check/patterns.hpp"
#include "circuits/check/product.hpp"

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
  /// Registers may also be twins of those that have a partner.
  bool with_twins = false;
};
/// Register correspondence: the most that stay equal or constant from one state on.
Relation pair_by_induction(const Product& product, Relation relation, Start start,
                           Patterns& patterns, Budget& budget, Work work);

/// Gives what is left to the circuit matcher, if it is as much on both sides.
Relation pair_by_matching(const Product& product, Relation relation, Budget& budget, Work work);

/// For each register, whether it is the image of another.
inline std::vector<bool> claimed_in(const Product& product, const Relation& relation) {
  std::vector<bool> claimed(relation.size());
  for (const std::optional<Signal>& image : relation) {
    if (const auto at = product.register_at(image.value_or(Signal()).node())) claimed[*at] = true;
  }
  return claimed;
}

}  // namespace boolmatch::checking
