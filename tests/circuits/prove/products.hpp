// Two builds of one product, for the tests of the prover's algebra and of the verifier's.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <deque>
#include <numeric>
#include <optional>
#include <random>
#include <utility>
#include <vector>

namespace boolmatch::products {

struct Recipe {
  unsigned width = 12;
  unsigned result_bits = 24;
  bool is_signed = false;
  /// The operands are XORs of inputs, and a multiplexer hides the result.
  bool buried = false;
  /// The second build has other gates for those XORs.
  bool unlike_operands = false;
  /// Both have one tree, and add a third operand: the first before its last adder, the second
  /// after.
  bool accumulates = false;
  /// One signal of the second build is wrong at one assignment.
  bool faulty = false;
  unsigned seed = 0;
};

/// Literals are numbered as in AIGER.
class Builds {
 public:
  using Literal = unsigned;
  using Bus = std::vector<Literal>;

  explicit Builds(const Recipe& recipe)
      : inputs(2 * recipe.width + 2 + (recipe.accumulates ? recipe.result_bits : 0)),
        recipe_(recipe),
        random_(recipe.seed) {
    for (unsigned i = 0; i < inputs; ++i) point.push_back(random_() % 2 == 0);
    point.back() = true;
    results[0] = product(false);
    // The second build is as large as the first. A third of the faults go into its last adder.
    const std::size_t signals = std::exchange(signals_, 0);
    const std::size_t span = random_() % 3 == 0 ? 4 * std::size_t{recipe.result_bits} : signals;
    if (recipe.faulty) fault_ = signals - random_() % span;
    results[1] = product(true);
  }

  /// The truth about a pair of results, since they agree at all other assignments.
  bool differ(std::size_t bit) const {
    std::vector<bool> values = {false};
    values.insert(values.end(), point.begin(), point.end());
    const auto of = [&](Literal literal) { return values[literal / 2] != (literal % 2 == 1); };
    for (const auto& [a, b] : gates) values.push_back(of(a) && of(b));
    return of(results[0][bit]) != of(results[1][bit]);
  }

  /// Inverts a result of the second build at one assignment, where a multiplexer hides the product.
  void spoil_other_branch(std::size_t bit) {
    point.back() = false;
    fault_ = signals_ + 1;
    results[1][bit] = signal(results[1][bit]);
  }

  unsigned inputs;
  std::vector<std::array<Literal, 2>> gates;
  std::array<Bus, 2> results;
  std::vector<bool> point;

 private:
  static Literal input(unsigned i) { return 2 * i + 2; }
  Literal both(Literal a, Literal b) {
    gates.push_back({a, b});
    return 2 * (inputs + static_cast<Literal>(gates.size()));
  }
  Literal either(Literal a, Literal b) { return both(a ^ 1, b ^ 1) ^ 1; }
  Literal odd(Literal a, Literal b) {
    const Literal all = both(a, b);
    return both(all ^ 1, either(a, b));
  }

  /// A place for the fault.
  Literal signal(Literal right) {
    if (++signals_ != fault_) return right;
    Literal there = 1;
    for (unsigned i = 0; i < inputs; ++i) there = both(there, input(i) ^ (point[i] ? 0 : 1));
    return odd(right, there);
  }

  /// The sum and the carry.
  std::array<Literal, 2> full_adder(Literal a, Literal b, Literal c) {
    const Literal half = odd(a, b);
    const Literal sum = signal(odd(half, c));
    const Literal passed = both(half, c);
    return {sum, signal(either(passed, both(a, b)))};
  }

  Bus product(bool second) {
    const unsigned n = recipe_.width;
    Bus operands;
    const Literal other = second && recipe_.unlike_operands ? 1 : 0;
    for (unsigned i = 0; i < 2 * n; ++i)
      operands.push_back(recipe_.buried ? odd(input(i) ^ other, input(2 * n)) ^ other : input(i));
    const unsigned rows = recipe_.is_signed ? recipe_.result_bits : n;
    std::vector<std::deque<Literal>> columns(recipe_.result_bits + 1);
    for (unsigned i = 0; i < rows; ++i) {
      for (unsigned j = 0; j < rows && i + j < recipe_.result_bits; ++j) {
        std::deque<Literal>& column = columns[i + j];
        const Literal bit =
            signal(both(operands[std::min(i, n - 1)], operands[n + std::min(j, n - 1)]));
        const std::size_t place =
            second && !recipe_.accumulates ? random_() % (column.size() + 1) : column.size();
        column.insert(column.begin() + static_cast<int>(place), bit);
      }
    }
    Bus x;
    Bus y;
    for (unsigned k = 0; k < recipe_.result_bits; ++k) {
      std::deque<Literal>& column = columns[k];
      for (; column.size() > 2; column.erase(column.begin(), column.begin() + 3)) {
        // A half adder, so that two bits are left.
        if (column.size() % 2 == 1) column.push_front(0);
        const auto [sum, carry] = full_adder(column[0], column[1], column[2]);
        column.push_back(sum);
        columns[k + 1].push_back(carry);
      }
      column.resize(2);
      x.push_back(column[0]);
      y.push_back(column[1]);
    }
    Bus sums = recipe_.accumulates ? add_three(x, y, second) : add(x, y, second);
    for (unsigned k = 0; k < sums.size() && recipe_.buried; ++k) {
      const Literal chosen = both(sums[k], input(inputs - 1));
      sums[k] = either(chosen, both(input(k % n), input(inputs - 1) ^ 1));
    }
    return sums;
  }

  Bus add_three(const Bus& x, const Bus& y, bool by_two_adders) {
    Bus z;
    for (unsigned k = 0; k < x.size(); ++k) z.push_back(input(2 * recipe_.width + 1 + k));
    if (by_two_adders) return add(add(x, y, true), z, true);
    Bus sums;
    Bus carries = {0};
    for (std::size_t k = 0; k < x.size(); ++k) {
      const auto [sum, carry] = full_adder(x[k], z[k], y[k]);
      sums.push_back(sum);
      carries.push_back(carry);
    }
    return add(sums, carries, false);
  }

  /// With a ripple of carries, or with Sklansky's tree.
  Bus add(const Bus& x, const Bus& y, bool by_tree) {
    Bus sums;
    Bus carries;
    for (std::size_t k = 0; k < x.size(); ++k) {
      sums.push_back(signal(odd(x[k], y[k])));
      carries.push_back(signal(both(x[k], y[k])));
    }
    Bus passes = sums;
    for (std::size_t step = 1; step < (by_tree ? x.size() : 2); step *= 2) {
      for (std::size_t k = 1; k < x.size(); ++k) {
        if (by_tree && (k & step) == 0) continue;
        const std::size_t from = by_tree ? k / step * step - 1 : k - 1;
        carries[k] = either(carries[k], both(passes[k], carries[from]));
        passes[k] = both(passes[k], passes[from]);
      }
    }
    for (std::size_t k = 1; k < x.size(); ++k)
      sums[k] = signal(odd(sums[k], signal(carries[k - 1])));
    return sums;
  }

  Recipe recipe_;
  std::mt19937 random_;
  std::size_t signals_ = 0;
  std::optional<std::size_t> fault_;
};

/// `--gtest_random_seed=N` gives other ones, for fuzzing.
inline std::vector<unsigned> seeds(unsigned count) {
  std::vector<unsigned> all(count);
  std::iota(all.begin(), all.end(), count * static_cast<unsigned>(GTEST_FLAG_GET(random_seed)));
  return all;
}

inline Recipe behind_unlike_logic(unsigned seed) {
  return {.width = 20, .result_bits = 39, .buried = true, .unlike_operands = true, .seed = seed};
}

/// The top bits are found only in the cofactors by the multiplexer's select.
inline constexpr Recipe behind_a_multiplexer = {.width = 20, .result_bits = 40, .buried = true};

inline Recipe multiply_add(unsigned seed, bool faulty) {
  return {.accumulates = true, .faulty = faulty, .seed = seed};
}

/// Whole, truncated and signed products, in turn.
inline Recipe recipe_for(unsigned seed, bool faulty) {
  const unsigned width = 11 + seed % 4;
  return {.width = width,
          .result_bits = seed % 3 == 1 ? width + 3 : 2 * width - (seed % 5 == 2 ? 1 : 0),
          .is_signed = seed % 6 == 1,
          .buried = seed % 5 == 2,
          .faulty = faulty,
          .seed = seed};
}

}  // namespace boolmatch::products
