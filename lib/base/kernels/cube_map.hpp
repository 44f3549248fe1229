// A symmetry of the hypercube: the input half of a transform, in the form that kernels apply.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace boolmatch {

inline constexpr unsigned max_dimension = 24;

/// A set of inputs, or a point of the hypercube: bit i stands for input i.
using InputSet = std::uint32_t;

constexpr InputSet input_bit(unsigned input) { return InputSet{1} << input; }
constexpr InputSet first_inputs(unsigned count) { return input_bit(count) - 1; }
constexpr bool contains(InputSet set, unsigned input) { return ((set >> input) & 1) != 0; }
constexpr unsigned lowest_input(InputSet set) { return std::countr_zero(set); }
constexpr unsigned highest_input(InputSet set) { return 31 - std::countl_zero(set); }

/// One value for each input.
template <class T>
using PerInput = std::array<T, max_dimension>;

/// Sends the point x to `origin` XOR (bit p of x moved to bit `source[p]`). Pulling a table f back
/// through it gives the table f(map(x)), whose input p is f's input `source[p]`.
struct CubeMap {
  PerInput<std::uint8_t> source = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11,
                                   12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23};
  InputSet origin = 0;

  static CubeMap translation(InputSet shift) { return {.origin = shift}; }

  /// Swaps two inputs, and negates both if asked.
  static CubeMap swap(unsigned i, unsigned j, bool negated) {
    CubeMap map = translation(negated ? input_bit(i) | input_bit(j) : 0);
    std::swap(map.source[i], map.source[j]);
    return map;
  }

  InputSet operator()(InputSet point) const {
    InputSet image = origin;
    for (; point != 0; point &= point - 1) image ^= input_bit(source[lowest_input(point)]);
    return image;
  }

  /// Pulling back through the result is pulling back through this map, then through `next`.
  CubeMap then(const CubeMap& next, unsigned inputs) const {
    CubeMap both = translation(origin);
    for (unsigned p = 0; p < inputs; ++p) {
      both.source[p] = source[next.source[p]];
      both.origin ^= ((next.origin >> p) & 1) << source[p];
    }
    return both;
  }

  CubeMap inverse(unsigned inputs) const {
    CubeMap back;
    for (unsigned p = 0; p < inputs; ++p) {
      back.source[source[p]] = static_cast<std::uint8_t>(p);
      back.origin |= ((origin >> source[p]) & 1) << p;
    }
    return back;
  }
};

}  // namespace boolmatch
