// The verifier's algebra, on products that its solver cannot compare.
#include "../../verifier/src/arithmetic.hpp"

#include <gtest/gtest.h>

#include "../../verifier/src/cancellation.hpp"
#include "../../verifier/src/enumeration.hpp"
#include "../circuits/prove/products.hpp"

namespace boolmatch::verifier {
namespace {

Miter miter_of_builds(const products::Builds& builds) {
  Miter miter{Aig(builds.inputs)};
  std::vector<Edge> images;
  for (std::size_t node = 0; node <= builds.inputs; ++node) images.push_back(edge_to(node));
  for (const auto& [a, b] : builds.gates) {
    images.push_back(miter.gates.conjoin(image_of(a, images), image_of(b, images)));
  }
  for (std::size_t bit = 0; bit < builds.results[0].size(); ++bit) {
    miter.pairs.push_back(
        {image_of(builds.results[0][bit], images), image_of(builds.results[1][bit], images)});
  }
  return miter;
}

class Arithmetic : public testing::Test {
 protected:
  Options options_;
  Deadline deadline_{options_};
};

TEST_F(Arithmetic, ConfirmsProductsInTwoPasses) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const Miter miter = miter_of_builds(products::Builds(products::recipe_for(seed, false)));
    EXPECT_FALSE(sweep(miter, deadline_, 2).pair) << seed;
  }
}

TEST_F(Arithmetic, ConfirmsProductsWhoseOperandsMustBeMergedFirst) {
  for (unsigned seed = 0; seed < 3; ++seed) {
    const Miter miter = miter_of_builds(products::Builds(products::behind_unlike_logic(seed)));
    EXPECT_FALSE(sweep(miter, deadline_, 1).pair) << seed;
  }
}

TEST_F(Arithmetic, FindsTheOnePointWhereAMultiplyAddDiffers) {
  for (const unsigned seed : products::seeds(5)) {
    const products::Builds builds(products::multiply_add(seed, true));
    bool differs = false;
    for (std::size_t bit = 0; bit < builds.results[0].size(); ++bit) differs |= builds.differ(bit);
    const SweepResult result = sweep(miter_of_builds(builds), deadline_);
    ASSERT_EQ(result.pair.has_value(), differs) << seed;
    EXPECT_TRUE(!differs || result.input == builds.point) << seed;
  }
}

TEST_F(Arithmetic, GivesUpOnBitsThatDifferAtOnePointWhichTakesFactoring) {
  const products::Builds builds({.width = 24, .result_bits = 48});
  Miter miter = miter_of_builds(builds);
  const std::vector<Word> values =
      miter.gates.simulate(std::vector<Word>(builds.point.begin(), builds.point.end()));
  Edge there = 1;
  for (const auto& [bit, other] : miter.pairs)
    there = miter.gates.conjoin(there, bit ^ 1 ^ (value_of(bit, values) & 1));
  for (auto& [bit, other] : miter.pairs) other = miter.gates.choose(there, other ^ 1, other);
  EXPECT_THROW(sweep(miter, deadline_, 1), LimitReached);
}

TEST_F(Arithmetic, CanBeLeftOut) {
  const Miter miter = miter_of_builds(products::Builds({}));
  EXPECT_THROW(sweep(miter, deadline_, 1, Means::solver), LimitReached);
}

TEST_F(Arithmetic, KeepsAWideWordInOnePart) {
  options_.time_limit = std::chrono::seconds(120);
  const products::Builds builds({.width = 32, .result_bits = 64});
  EXPECT_FALSE(sweep_in_parts(miter_of_builds(builds), deadline_));
}

TEST_F(Arithmetic, EquatesNothingThatDiffersAtOnePoint) {
  std::size_t equated = 0;
  for (const unsigned seed : products::seeds(40)) {
    const products::Builds builds(products::recipe_for(seed, true));
    const Miter miter = miter_of_builds(builds);
    std::vector<Word> point;
    point.reserve(builds.inputs);
    for (const bool value : builds.point) point.push_back(all_if(value));
    const std::vector<Word> values = miter.gates.simulate(point);
    for (const auto& [a, b] : equal_words(miter, 0, deadline_)) {
      ++equated;
      EXPECT_EQ(value_of(a, values), value_of(b, values)) << seed;
    }
  }
  EXPECT_GT(equated, 0U);
}

TEST_F(Arithmetic, EquatesAllBitsBehindAMultiplexerButOneThatDiffersAtOnePoint) {
  products::Builds builds(products::behind_a_multiplexer);
  builds.spoil_other_branch(30);
  const Miter miter = miter_of_builds(builds);
  const auto equal = equal_words(miter, 0, deadline_);
  for (std::size_t bit = 0; bit < miter.pairs.size(); ++bit)
    EXPECT_EQ(std::ranges::count(equal, miter.pairs[bit]) > 0, bit != 30) << bit;
}

TEST_F(Arithmetic, TriesANarrowRestAtEveryPoint) {
  for (const unsigned seed : products::seeds(20)) {
    const products::Builds builds({.width = 7, .result_bits = 14, .faulty = true, .seed = seed});
    const Miter miter = miter_of_builds(builds);
    for (std::size_t bit = 6; bit < 14; ++bit) {
      const auto [a, b] = miter.pairs[bit];
      EXPECT_EQ(cancels(miter.gates, {{a, 0, false}, {b, 0, true}}, 1, 1, deadline_),
                !builds.differ(bit))
          << seed;
    }
  }
}

TEST_F(Arithmetic, EnumeratesJustWhatIsEqualAtEveryPoint) {
  for (const unsigned seed : products::seeds(40)) {
    const unsigned width = 3 + seed % 7;
    const products::Builds builds(
        {.width = width, .result_bits = 2 * width, .faulty = true, .seed = seed});
    const Miter miter = miter_of_builds(builds);
    const Enumerated found = enumerate(miter.gates, miter.pairs, 1e12, deadline_);
    std::size_t differing = 0;
    for (std::size_t bit = 0; bit < miter.pairs.size(); ++bit) {
      differing += builds.differ(bit) ? 1 : 0;
      EXPECT_EQ(std::ranges::count(found.equal, miter.pairs[bit]) == 0, builds.differ(bit)) << seed;
    }
    ASSERT_EQ(found.witnesses.size(), differing);
    for (const std::vector<Word>& witness : found.witnesses) {
      const std::vector<Word> values = miter.gates.simulate(witness);
      EXPECT_TRUE(std::ranges::any_of(miter.pairs, [&](const auto& pair) {
        return value_of(pair[0], values) != value_of(pair[1], values);
      }));
    }
  }
}

TEST_F(Arithmetic, EnumeratesNothingThatItsEffortDoesNotPayFor) {
  Miter miter = miter_of_builds(products::Builds({}));
  miter.pairs = {miter.pairs.back()};
  EXPECT_TRUE(enumerate(miter.gates, miter.pairs, 1e6, deadline_).equal.empty());
  EXPECT_EQ(enumerate(miter.gates, miter.pairs, 1e8, deadline_).equal, miter.pairs);
}

TEST_F(Arithmetic, CancelsModuloAPowerOfTwo) {
  Aig gates(2);
  const Edge x = input_edge(0);
  const Edge y = input_edge(1);
  const Edge odd = gates.choose(x, y ^ 1, y);
  std::vector<Summand> sum = {{x, 0, false}, {y, 0, false}, {odd, 0, true}};
  EXPECT_TRUE(cancels(gates, sum, 1, 1, deadline_));
  EXPECT_FALSE(cancels(gates, sum, 2, 1, deadline_));
  sum.push_back({gates.conjoin(x, y), 1, true});
  EXPECT_TRUE(cancels(gates, sum, most_word_bits, 1, deadline_));
  sum.push_back({1, most_word_bits - 1, false});
  EXPECT_FALSE(cancels(gates, sum, most_word_bits, 1, deadline_));
}

}  // namespace
}  // namespace boolmatch::verifier
