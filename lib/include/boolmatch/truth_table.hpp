// A Boolean function with one output. Bit i is f(x), where x0 is the lowest bit of i.
#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "boolmatch/api.hpp"

namespace boolmatch {

inline constexpr unsigned max_inputs = 24;

/// The number of 64-bit words in a table of `inputs` inputs.
constexpr std::size_t word_count(unsigned inputs) {
  return inputs <= 6 ? 1 : std::size_t{1} << (inputs - 6);
}

/// Tables of up to 8 inputs never allocate. Bits past the table's size are always 0.
class BOOLMATCH_API TruthTable {
 public:
  /// The constant 0.
  TruthTable() = default;
  explicit TruthTable(unsigned inputs);
  /// `TruthTable(3, 0xca)`. Needs at most 6 inputs and no bit past the table's size.
  TruthTable(unsigned inputs, std::uint64_t word);
  /// Needs `word_count(inputs)` words, lowest first, and no bit past the table's size.
  TruthTable(unsigned inputs, std::span<const std::uint64_t> words);
  TruthTable(const TruthTable&) = default;
  TruthTable& operator=(const TruthTable&) = default;
  /// A wide table that is moved from becomes the constant 0 of no inputs.
  TruthTable(TruthTable&& other) noexcept
      : inputs_(other.inputs_), small_(other.small_), large_(std::move(other.large_)) {
    if (inputs_ > 8) other.inputs_ = 0;
  }
  TruthTable& operator=(TruthTable&& other) noexcept {
    if (this == &other) return *this;
    inputs_ = other.inputs_;
    small_ = other.small_;
    large_ = std::move(other.large_);
    if (inputs_ > 8) other.inputs_ = 0;
    return *this;
  }
  ~TruthTable() = default;
  /// The function x[input].
  static TruthTable variable(unsigned inputs, unsigned input);

  unsigned inputs() const { return inputs_; }
  /// The number of points, 2^inputs.
  std::size_t size() const { return std::size_t{1} << inputs_; }
  std::span<const std::uint64_t> words() const {
    return inputs_ <= 8 ? std::span(small_.data(), word_count(inputs_)) : std::span(large_);
  }

  /// Needs `point < size()`, which only `set` checks.
  bool operator[](std::size_t point) const { return (words()[point / 64] >> (point % 64)) & 1; }
  void set(std::size_t point, bool value = true);

  std::size_t count_ones() const;
  bool depends_on(unsigned input) const;
  /// f with the input fixed, over the same inputs.
  TruthTable cofactor(unsigned input, bool value) const;
  /// The same function with unused inputs added on top, `inputs` in all.
  TruthTable padded(unsigned inputs) const;
  /// Lower-case digits without a prefix, most significant first.
  std::string hex() const;

  /// The binary operators need tables of one width.
  TruthTable operator~() const;
  TruthTable& operator&=(const TruthTable& other);
  TruthTable& operator|=(const TruthTable& other);
  TruthTable& operator^=(const TruthTable& other);
  friend TruthTable operator&(TruthTable a, const TruthTable& b) { return std::move(a &= b); }
  friend TruthTable operator|(TruthTable a, const TruthTable& b) { return std::move(a |= b); }
  friend TruthTable operator^(TruthTable a, const TruthTable& b) { return std::move(a ^= b); }

  bool operator==(const TruthTable& other) const = default;
  /// By width, then as numbers.
  std::strong_ordering operator<=>(const TruthTable& other) const;
  std::size_t hash() const;

 private:
  friend struct TableAccess;

  unsigned inputs_ = 0;
  std::array<std::uint64_t, 4> small_{};
  std::vector<std::uint64_t> large_;
};

}  // namespace boolmatch

template <>
struct std::hash<boolmatch::TruthTable> {
  std::size_t operator()(const boolmatch::TruthTable& table) const { return table.hash(); }
};
