#include <gtest/gtest.h>

#include <sstream>

#include "boolmatch/bitset.hpp"
#include "reference.hpp"

namespace boolmatch {
namespace {

using reference::random_table;

TEST(TruthTableTest, BitZeroOfThePointIsInputZero) {
  const auto x = [](unsigned i) { return TruthTable::variable(3, i); };
  EXPECT_EQ((x(2) & x(1)) | (~x(2) & x(0)), TruthTable(3, 0xca));
  EXPECT_EQ((x(0) ^ x(1) ^ x(2)).hex(), "96");
  EXPECT_EQ((~TruthTable(0)).hex(), "1");
  EXPECT_EQ(TruthTable::variable(7, 6).hex(), "ffffffffffffffff0000000000000000");
}

TEST(TruthTableTest, Holds24Inputs) {
  const TruthTable top = TruthTable::variable(24, 23);
  EXPECT_EQ(top.count_ones(), 1U << 23);
  EXPECT_TRUE(top.depends_on(23));
  EXPECT_FALSE(top.depends_on(22));
}

TEST(TruthTableTest, OrdersByWidthThenAsNumbers) {
  EXPECT_LT(TruthTable(2, 0xf), TruthTable(3, 0x01));
  EXPECT_LT(TruthTable::variable(9, 0), TruthTable::variable(9, 8));
}

TEST(TruthTableTest, ConvertsToBitsetsAndBack) {
  Rng rng(1);
  for (unsigned n = 0; n <= 10; ++n) {
    const TruthTable f = random_table(n, rng);
    const boost::dynamic_bitset<> bits = to_bitset(f);
    ASSERT_EQ(bits.size(), f.size());
    for (std::size_t x = 0; x < f.size(); ++x) ASSERT_EQ(bits[x], f[x]);
    EXPECT_EQ(from_bitset(bits), f);
  }
}

TEST(TruthTableTest, RefusesMisuse) {
  EXPECT_THROW(TruthTable(25).size(), std::invalid_argument);
  EXPECT_THROW(TruthTable(2, 0x10).size(), std::invalid_argument);
  EXPECT_THROW(TruthTable(7, 1).size(), std::invalid_argument);
  EXPECT_THROW(TruthTable(2).set(4), std::invalid_argument);
  EXPECT_THROW(TruthTable(2) & TruthTable(3), std::invalid_argument);
  EXPECT_THROW(from_bitset(boost::dynamic_bitset<>(6)), std::invalid_argument);
  EXPECT_THROW(Function({TruthTable(2), TruthTable(3)}).inputs(), std::invalid_argument);
  EXPECT_THROW(Function(std::vector<TruthTable>()).inputs(), std::invalid_argument);
}

TEST(FunctionTest, ShrinkingUndoesPadding) {
  EXPECT_EQ(Function(TruthTable(3, 0x0a)).shrunk(), TruthTable(2, 0x2));
  EXPECT_EQ(Function(TruthTable(4, 0xffff)).shrunk(), TruthTable(0, 1));
  const Function adder({TruthTable(3, 0xe8), TruthTable(3, 0x96)});
  EXPECT_EQ(adder.padded(10).support(), (std::vector<unsigned>{0, 1, 2}));
  EXPECT_EQ(adder.padded(10).shrunk(), adder);
  const auto x = [](unsigned i) { return TruthTable::variable(11, i); };
  EXPECT_EQ(Function((x(9) & x(4)) | (~x(9) & x(1))).shrunk(), TruthTable(3, 0xca));
}

TEST(TransformTest, AThreeCycleIsNotItsOwnInverse) {
  const Transform cycle(std::vector<Wire>{{1}, {2}, {0}}, std::vector<Wire>{{0}});
  EXPECT_EQ(cycle.apply(TruthTable(3, 0xca)), TruthTable(3, 0xe4));
  EXPECT_EQ(cycle.inverse().apply(TruthTable(3, 0xca)), TruthTable(3, 0xb8));
}

TEST(TransformTest, AppliesComposesAndInvertsAsDefined) {
  Rng rng(2);
  for (unsigned round = 0; round < 66; ++round) {
    const unsigned n = round % 11, outputs = 1 + round % 3;
    std::vector<TruthTable> tables;
    while (tables.size() < outputs) tables.push_back(random_table(n, rng));
    const Function f(tables);
    const Transform a = fuzz::random_transform(Equivalence::npn, n, outputs, rng);
    const Transform b = fuzz::random_transform(Equivalence::npn, n, outputs, rng);
    ASSERT_EQ(a.apply(f), reference::wired(f, a));
    ASSERT_EQ(a.then(b).apply(f), b.apply(a.apply(f)));
    ASSERT_EQ(a.then(a.inverse()), Transform::identity(n, outputs));
  }
}

TEST(TransformTest, KnowsItsInvertersAndPrintsThem) {
  const Transform transform(std::vector<Wire>{{1, true}, {0}}, std::vector<Wire>{{0}});
  EXPECT_EQ(transform.inverters(), 1);
  EXPECT_TRUE(transform.allowed_by(Equivalence::np));
  EXPECT_FALSE(transform.allowed_by(Equivalence::p));
  std::ostringstream text;
  text << transform;
  EXPECT_EQ(text.str(), "y0 <- !x1, y1 <- x0, g <- f");
}

TEST(TransformTest, RefusesWhatIsNoPermutationOrDoesNotFit) {
  const std::vector<Wire> one = {{0}};
  EXPECT_THROW(Transform(std::vector<Wire>{{0}, {0}}, one).inverters(), std::invalid_argument);
  EXPECT_THROW(Transform(one, std::vector<Wire>{{1}}).inverters(), std::invalid_argument);
  EXPECT_THROW(Transform::identity(2).apply(TruthTable(3)), std::invalid_argument);
}

}  // namespace
}  // namespace boolmatch
