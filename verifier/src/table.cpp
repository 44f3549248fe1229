// Reading, negating and rewiring truth tables.
#include "table.hpp"

#include <algorithm>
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

Table Table::wired(const Transform& transform) const {
  // y is affine in x, so the share of the low bits of x is worked out once.
  std::vector<Point> low_share(bit(inputs_ / 2));
  const Point origin = wired_point(transform, 0);
  for (Point low = 0; low < low_share.size(); ++low) {
    low_share[low] = wired_point(transform, low) ^ origin;
  }
  Table result(inputs_);
  for (Point x = 0; x < size();) {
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
    y |= (((x >> transform.in[i]) & 1) ^ transform.in_neg[i]) << i;
  }
  return y;
}

}  // namespace boolmatch::verifier
