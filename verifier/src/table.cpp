// Reading, negating and rewiring truth tables.
#include "table.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <string>

namespace boolmatch::verifier {

Table Table::from_hex(std::string_view hex, int inputs) {
  const std::size_t digits = std::max<std::size_t>(1, bit(inputs) / 4);
  if (hex.size() != digits) {
    throw Error("a table of " + std::to_string(inputs) + " inputs has " + std::to_string(digits) +
                " hex digits, not " + std::to_string(hex.size()));
  }
  Table table(inputs);
  for (std::uint64_t& word : table.words_) {
    const std::string_view last = hex.substr(hex.size() - std::min<std::size_t>(hex.size(), 16));
    const char* const end = last.data() + last.size();
    if (std::from_chars(last.data(), end, word, 16).ptr != end) {
      throw Error("a table holds a character that is no hex digit");
    }
    if (word > all_ones(inputs)) {
      throw Error("the digit is too large for a table of " + std::to_string(inputs) + " inputs");
    }
    hex.remove_suffix(last.size());
  }
  return table;
}

Table Table::negated_if(bool condition) const {
  Table result = *this;
  if (condition) {
    for (std::uint64_t& word : result.words_) word ^= all_ones(inputs_);
  }
  return result;
}

std::uint64_t variable_word(int input, std::size_t index) {
  static constexpr std::array<std::uint64_t, 6> within_word = {
      0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
      0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};
  return input < 6 ? within_word[input] : -std::uint64_t{(index >> (input - 6)) & 1};
}

Table Table::variable(int input, int inputs) {
  Table result(inputs);
  for (std::size_t w = 0; w < result.words_.size(); ++w)
    result.set_word(w, variable_word(input, w));
  return result;
}

Point Table::count_ones() const {
  Point count = 0;
  for (const std::uint64_t word : words_) count += std::popcount(word);
  return count;
}

Table Table::operator&(const Table& other) const {
  Table result = *this;
  for (std::size_t w = 0; w < words_.size(); ++w) result.words_[w] &= other.words_[w];
  return result;
}

Table Table::flipped(int input) const {
  Table result(inputs_);
  const std::uint64_t high = variable_word(input, 0);
  for (std::size_t w = 0; w < words_.size(); ++w) {
    result.words_[w] = input >= 6
                           ? words_[w ^ bit(input - 6)]
                           : (words_[w] & high) >> bit(input) | (words_[w] & ~high) << bit(input);
  }
  return result;
}

Table Table::on(const std::vector<int>& inputs) const {
  Transform selection{std::vector(inputs_, -1), std::vector(inputs_, 0), {}, {}};
  int count = 0;
  for (const int input : inputs) selection.in[input] = count++;
  return wired(selection, count);
}

Table Table::wired(const Transform& transform, int inputs) const {
  // y is affine in x, so the share of the low bits of x is worked out once.
  std::vector<Point> low_share(bit(inputs / 2));
  const Point origin = wired_point(transform, 0);
  for (Point low = 0; low < low_share.size(); ++low) {
    low_share[low] = wired_point(transform, low) ^ origin;
  }
  Table result(inputs);
  for (Point x = 0; x < result.size();) {
    const Point high_share = wired_point(transform, x);
    for (const Point share : low_share) result.set_if((*this)[high_share ^ share], x++);
  }
  return result;
}

Point Table::first_difference(const Table& other) const {
  Point x = 0;
  while (x < size() && (*this)[x] == other[x]) ++x;
  if (x == size()) throw std::logic_error("two tables that must differ are equal");
  return x;
}

Point wired_point(const Transform& transform, Point x) {
  Point y = 0;
  for (std::size_t i = 0; i < transform.in.size(); ++i) {
    const Point value = transform.in[i] < 0 ? 0 : (x >> transform.in[i]) & 1;
    y |= (value ^ transform.in_neg[i]) << i;
  }
  return y;
}

}  // namespace boolmatch::verifier
