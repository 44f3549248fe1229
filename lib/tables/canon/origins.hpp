// The second step of the canonical form: choose the point that becomes 0...0. That fixes every
// phase and polarity at once, and leaves only permutations to search. The candidates are an
// invariant set of points, kept small by colouring the points and by dividing out the shifts that
// keep the function (its linear structure).
#pragma once

#include <span>

#include "tables/canon/problem.hpp"

namespace boolmatch {

/// A space of shifts, as a basis whose vectors have different highest bits.
class ShiftSpace {
 public:
  /// Needs a shift whose highest bit is no pivot yet.
  void add(InputSet shift) {
    basis_[highest_input(shift)] = shift;
    pivots_ |= input_bit(highest_input(shift));
  }

  /// The basis vectors' highest bits.
  InputSet pivots() const { return pivots_; }
  InputSet basis(unsigned pivot) const { return basis_[pivot]; }

  /// The smallest point that a shift of the space reaches from `point`. It has no pivot set.
  InputSet reduce(InputSet point) const {
    while ((point & pivots_) != 0) point ^= basis_[highest_input(point & pivots_)];
    return point;
  }

 private:
  PerInput<InputSet> basis_{};
  InputSet pivots_ = 0;
};

struct Origins {
  /// All the shifts that keep each output, up to a free polarity.
  ShiftSpace structure;
  /// Reduced by the structure, in ascending order.
  std::span<InputSet> points;

  /// Whether it pays to look for another way than a search from each.
  bool are_many() const { return points.size() > 32; }
};

Origins choose_origins(const Problem& problem, const SearchContext& context);

/// Keeps an invariant part of the origins, chosen by a score that form 1 does not have.
void thin_out(Origins& origins, const Problem& problem, const SearchContext& context);

}  // namespace boolmatch
