// The verifier's truth table. It is rewired a bit at a time, to stay close to the definitions.
#pragma once

#include <compare>
#include <cstdint>
#include <string_view>
#include <vector>

#include "boolmatch/verifier.hpp"

namespace boolmatch::verifier {

// An input of a function, or a set of its variables: bit i stands for variable i.
using Point = std::uint32_t;

constexpr Point bit(int index) { return Point{1} << index; }

// 64 values of an input, for the points from 64 * `index` on.
std::uint64_t variable_word(int input, std::size_t index);

class Table {
 public:
  // The constant 0.
  explicit Table(int inputs) : inputs_(inputs), words_((bit(inputs) + 63) / 64) {}

  // Throws Error unless `hex` has just the digits that `inputs` calls for.
  static Table from_hex(std::string_view hex, int inputs);
  static Table variable(int input, int inputs);

  int inputs() const { return inputs_; }
  Point size() const { return bit(inputs_); }
  bool operator[](Point x) const { return ((words_[x / 64] >> (x % 64)) & 1) != 0; }
  void set_if(bool condition, Point x) { words_[x / 64] |= std::uint64_t{condition} << (x % 64); }
  // The 2^`inputs` values from `first` on, which must lie in one word.
  std::uint64_t slice(Point first, int inputs) const {
    return (words_[first / 64] >> (first % 64)) & all_ones(inputs);
  }
  static std::uint64_t all_ones(int inputs) {
    return inputs >= 6 ? ~std::uint64_t{0} : (std::uint64_t{1} << bit(inputs)) - 1;
  }

  // Sets the values from 64 * `index` on.
  void set_word(std::size_t index, std::uint64_t word) { words_[index] = word & all_ones(inputs_); }
  Point count_ones() const;

  Table negated_if(bool condition) const;
  Table operator~() const { return negated_if(true); }
  Table operator&(const Table& other) const;
  Table operator|(const Table& other) const { return ~(~*this & ~other); }
  // The function with that input negated.
  Table flipped(int input) const;
  bool depends_on(int input) const { return flipped(input) != *this; }
  // The function of the listed inputs, with the others at 0.
  Table on(const std::vector<int>& inputs) const;
  // The function x -> f(y), where y[i] = x[in[i]] XOR in_neg[i].
  Table wired(const Transform& transform) const { return wired(transform, inputs_); }
  Table wired(const Transform& transform, int inputs) const;

  // The first input on which the tables differ. There must be one.
  Point first_difference(const Table& other) const;

  auto operator<=>(const Table&) const = default;

 private:
  int inputs_;
  std::vector<std::uint64_t> words_;
};

// The y that `transform` feeds to f when g gets x.
Point wired_point(const Transform& transform, Point x);

}  // namespace boolmatch::verifier
