// The search by cofactors for one output of up to 6 inputs. A side's zeros and ones travel as one
// vector of two words, and all blocks of a word are counted and tested at once.
#include <algorithm>
#include <numeric>

#include "tables/dontcare/problem.hpp"

namespace boolmatch::dontcare {
namespace {

using Both = Word __attribute__((vector_size(16)));

Both traded(Both both) { return Both{both[1], both[0]}; }
bool any(Both both) { return (both[0] | both[1]) != 0; }

Both flipped(Both both, unsigned input) {
  const unsigned shift = 1U << input;
  return ((both & literal_word[input]) >> shift) | ((both << shift) & literal_word[input]);
}

Both swapped(Both both, unsigned low, unsigned high) {
  const unsigned shift = (1U << high) - (1U << low);
  const Both moved = (both ^ (both >> shift)) & (literal_word[low] & ~literal_word[high]);
  return both ^ moved ^ (moved << shift);
}

using Bytes = std::uint8_t __attribute__((vector_size(16)));

/// `InputBounds` for each input, as bytes: the lower bounds, then the upper ones counted down from
/// the number of edges. Two meet if no sum of opposite bytes passes that number.
std::array<Bytes, word_inputs> packed_bounds(Both known, unsigned inputs) {
  std::array<Bytes, word_inputs> all{};
  for (unsigned i = 0; i < inputs; ++i) {
    const Both here = known & ~literal_word[i];
    const Both there = (known >> (1U << i)) & ~literal_word[i];
    // Each of these fills only half of the points, so two share a count's first steps.
    const auto counts = [&](Both first, Both second) {
      const Both halves = count_in_word(swapped(first | second << (1U << i), i, 5), 5);
      return std::array<Word, 4>{halves[0] & 0xff, halves[1] & 0xff, halves[0] >> 32,
                                 halves[1] >> 32};
    };
    const auto [zeros, ones, rising, falling] = counts(here & there, here & traded(there));
    const std::array<Word, 4> edges = {zeros, rising, falling, ones};
    const std::array<Word, 4> points = counts(here, there);
    for (unsigned e = 0; e < 4; ++e) {
      all[i][e] = edges[e];
      all[i][4 + e] = points[e];
      all[i][8 + e] = points[1 - e / 2] + points[3 - e % 2] - edges[3 - e];
      all[i][12 + e] = points[e ^ 1];
    }
  }
  return all;
}

template <bool input_negated, bool output_negated>
Bytes opposite(Bytes bounds) {
  Bytes result;
  for (unsigned e = 0; e < 16; ++e) {
    result[e] =
        bounds[(e < 8 ? 8 : 0) + InputBounds::entry_after(e % 8, input_negated, output_negated)];
  }
  return result;
}

class WordSearch {
 public:
  WordSearch(unsigned inputs, Both f, Both g, Equivalence equivalence)
      : inputs_(inputs), f_(f), g_(g), negates_(equivalence != Equivalence::p) {}

  template <bool output_negated>
  std::optional<Transform> run() {
    const Both obstacles = output_negated ? g_ : traded(g_);
    const Both totals = count_in_word(f_, word_inputs) + count_in_word(obstacles, word_inputs);
    if (std::max(totals[0], totals[1]) > Word{1} << inputs_) return std::nullopt;
    if (!find_drivers<output_negated>()) return std::nullopt;
    order_inputs();
    // Four bits for each position name the input of g that is there.
    if (!descend_from(obstacles, 0x543210)) return std::nullopt;
    const Wire out{0, output_negated};
    return Transform(std::span(wires_).first(inputs_), {&out, 1});
  }

 private:
  template <bool output_negated>
  bool find_drivers() {
    if (!bounded_) {
      f_bounds_ = packed_bounds(f_, inputs_);
      g_bounds_ = packed_bounds(g_, inputs_);
      bounded_ = true;
    }
    drivers_ = {};
    const auto bias = static_cast<std::uint8_t>(0x7f - (1U << inputs_) / 2);
    const auto meet = [](Bytes sum) { return !any(reinterpret_cast<Both>(sum & 0x80)); };
    for (unsigned j = 0; j < inputs_; ++j) {
      const Bytes plain = opposite<false, output_negated>(g_bounds_[j]) + bias;
      const Bytes negated = opposite<true, output_negated>(g_bounds_[j]) + bias;
      unsigned takers = 0;
      for (unsigned i = 0; i < inputs_; ++i) {
        const unsigned phases = (meet(f_bounds_[i] + plain) ? 1 : 0) |
                                (negates_ && meet(f_bounds_[i] + negated) ? 2 : 0);
        drivers_[i] |= phases << 2 * j;
        takers |= phases;
      }
      if (takers == 0) return false;
    }
    return std::ranges::count(std::span(drivers_).first(inputs_), 0) == 0;
  }

  /// The input with the fewest drivers goes on top, and among those the most lopsided.
  void order_inputs() {
    std::array<int, word_inputs> rank{};
    for (unsigned i = 0; i < inputs_; ++i) {
      const Bytes b = f_bounds_[i];
      rank[i] = std::abs(b[5] - b[7]) + std::abs(b[4] - b[6]) + b[1] + b[2] -
                8 * static_cast<int>(count_in_word<Word>(drivers_[i], 4));
    }
    std::iota(order_.begin(), order_.end(), 0);
    Both f = f_;
    for (unsigned p = inputs_; p-- > 0;) {
      unsigned best = p;
      for (unsigned q = 0; q < p; ++q) best = rank[order_[q]] > rank[order_[best]] ? q : best;
      std::swap(order_[best], order_[p]);
      f = swapped(f, best, p);
      counts_[p] = count_in_word(f, p) + BlockTest(p).bias;
    }
    ordered_ = f;
  }

  template <unsigned p = word_inputs - 1>
  bool descend_from(Both g, unsigned names) {
    if constexpr (p > 0) {
      if (inputs_ <= p) return descend_from<p - 1>(g, names);
    }
    return inputs_ == 0 || descend<p>(g, names);
  }

  /// Fills position p from the positions up to it.
  template <unsigned p>
  bool descend(Both g, unsigned names) {
    const unsigned drivers = drivers_[order_[p]];
#pragma GCC unroll 6
    for (unsigned q = 0; q <= p; ++q) {
      const unsigned name = names >> 4 * q & 15;
      const unsigned phases = drivers >> 2 * name & 3;
      if (phases == 0) continue;
      const Both moved = swapped(g, q, p);
      const Both counts = count_in_word(moved, p);
      const unsigned renamed = names ^ ((name ^ (names >> 4 * p & 15)) << 4 * q);
      for (const bool negated : {false, true}) {
        const Both theirs = negated ? flipped(counts, p) : counts;
        const Both misfits =
            p == 0 ? ordered_ & theirs : (counts_[p] + theirs) & BlockTest(p).overflow;
        if ((phases >> negated & 1) == 0 || any(misfits)) continue;
        if constexpr (p > 0) {
          if (!descend<p - 1>(negated ? flipped(moved, p) : moved, renamed)) continue;
        }
        wires_[order_[p]] = {static_cast<std::uint16_t>(name), negated};
        return true;
      }
    }
    return false;
  }

  unsigned inputs_;
  Both f_;
  Both g_;
  bool negates_;
  bool bounded_ = false;
  std::array<Bytes, word_inputs> f_bounds_{};
  std::array<Bytes, word_inputs> g_bounds_{};
  /// For each input of f, two bits for each input of g: whether it may drive it plain, and negated.
  std::array<unsigned, word_inputs> drivers_{};
  std::array<unsigned, word_inputs> order_{};
  Both ordered_{};
  std::array<Both, word_inputs> counts_{};
  std::array<Wire, word_inputs> wires_{};
};

}  // namespace

std::optional<Transform> search_one_word(unsigned inputs, std::array<Word, 2> f,
                                         std::array<Word, 2> g, Equivalence equivalence) {
  WordSearch search(inputs, Both{f[0], f[1]}, Both{g[0], g[1]}, equivalence);
  std::optional<Transform> found = search.run<false>();
  return found || equivalence != Equivalence::npn ? found : search.run<true>();
}

}  // namespace boolmatch::dontcare
