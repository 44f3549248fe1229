// What is known of the origin, as linear equations over GF(2). Negating the inputs in s changes the
// sign of the Walsh coefficient of u just if u.s is odd, so fixing a sign is one such equation.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "base/kernels/cube_map.hpp"

namespace boolmatch {

class Phases {
 public:
  /// A set of inputs, and in the top bit the parity that the origin has on it.
  using Equation = std::uint32_t;
  static constexpr Equation odd = Equation{1} << 31;

  /// Takes out all that is known. 0 is left if the equation follows, and `odd` if it cannot hold.
  Equation reduce(Equation equation) const {
    for (InputSet rest = equation & pivots_; rest != 0; rest &= rest - 1) {
      equation ^= rows_[lowest_input(rest)];
    }
    return equation;
  }

  bool knows(InputSet set) const { return (reduce(set) & ~odd) == 0; }
  unsigned rank() const { return std::popcount(pivots_); }

  /// False if it contradicts the others, and is left out.
  bool add(Equation equation) {
    equation = reduce(equation);
    if ((equation & ~odd) == 0) return equation == 0;
    const unsigned pivot = lowest_input(equation);
    for (Equation& row : rows_) row ^= contains(row, pivot) ? equation : 0;
    rows_[pivot] = equation;
    pivots_ |= input_bit(pivot);
    return true;
  }

  /// One solution.
  InputSet origin() const {
    InputSet point = 0;
    for (unsigned i = 0; i < max_dimension; ++i) point |= InputSet{(rows_[i] & odd) != 0} << i;
    return point;
  }

  /// A basis of the shifts that lead from one solution to the others.
  std::vector<InputSet> free_shifts(unsigned inputs) const {
    std::vector<InputSet> shifts;
    for (InputSet open = first_inputs(inputs) & ~pivots_; open != 0; open &= open - 1) {
      InputSet& shift = shifts.emplace_back(input_bit(lowest_input(open)));
      for (unsigned i = 0; i < inputs; ++i) {
        shift |= InputSet{contains(rows_[i], lowest_input(open))} << i;
      }
    }
    return shifts;
  }

 private:
  /// In reduced echelon form: row i is 0, or the only one that holds input i.
  PerInput<Equation> rows_{};
  InputSet pivots_ = 0;
};

}  // namespace boolmatch
