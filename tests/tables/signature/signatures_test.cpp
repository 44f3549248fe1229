#include "boolmatch/signatures.hpp"

#include <gtest/gtest.h>

#include <bit>

#include "reference.hpp"

namespace boolmatch {
namespace {

/// As the paper prints it: descending, without zeros.
std::string printed(const OrderedSensitivityVector& vector) {
  std::string digits;
  for (unsigned k = 9; k > 0; --k) digits.append(vector.count[k], static_cast<char>('0' + k));
  return digits;
}

TEST(SignatureTest, Figure3AsCorrected) {
  const struct {
    std::uint64_t table;
    unsigned s, s1;
    double average;
    const char *osv, *osv1;
  } rows[] = {
      {0x00, 0, 0, 0, "", ""},
      {0x01, 3, 3, 0.75, "3111", "3"},
      {0x03, 2, 2, 1, "221111", "22"},
      {0x06, 3, 3, 1.5, "332211", "33"},
      {0x18, 3, 3, 1.5, "33111111", "33"},
      {0x07, 2, 2, 1.25, "2221111", "221"},
      {0x19, 3, 3, 1.75, "32222111", "322"},
      {0x16, 3, 3, 2.25, "3333222", "333"},
      {0x0f, 1, 1, 1, "11111111", "1111"},
      {0x17, 2, 2, 1.5, "222222", "222"},
      {0x1b, 2, 2, 1.5, "22221111", "2211"},
      {0x1e, 3, 3, 2, "33222211", "3221"},
      {0x3c, 2, 2, 2, "22222222", "2222"},
      {0x69, 3, 3, 3, "33333333", "3333"},
  };
  for (const auto& row : rows) {
    SCOPED_TRACE(row.table);
    const TruthTable f(3, row.table);
    const OrderedSensitivityVector all = ordered_sensitivity_vector(f);
    const OrderedSensitivityVector ones = ordered_sensitivity_vector(f, Side::one);
    EXPECT_EQ(all.sensitivity(), row.s);
    EXPECT_EQ(ones.sensitivity(), row.s1);
    EXPECT_EQ(all.average_sensitivity(), row.average);
    EXPECT_EQ(printed(all), row.osv);
    EXPECT_EQ(printed(ones), row.osv1);
  }
}

TEST(SignatureTest, HammingDistanceSeparatesTheFourthAndFifthClassOfFigure3) {
  EXPECT_EQ(domain_signature(TruthTable(3, 0x06), 3, Side::one).average_hamming_distance(), 2);
  EXPECT_EQ(domain_signature(TruthTable(3, 0x18), 3, Side::one).average_hamming_distance(), 3);
}

TEST(SignatureTest, TheSidesOfABalancedFunctionCanDiffer) {
  const TruthTable f(4, 0x037d);
  EXPECT_NE(ordered_sensitivity_vector(f, Side::zero), ordered_sensitivity_vector(f, Side::one));
  EXPECT_EQ(ordered_sensitivity_vector(f, Side::zero), ordered_sensitivity_vector(~f, Side::one));
}

void expect_domain_as_defined(const TruthTable& f, unsigned k, Side side) {
  boost::dynamic_bitset<> domain(f.size());
  DomainSignature expected;
  SensitivityGraph graph;
  for (std::uint32_t x = 0; x < f.size(); ++x) {
    domain[x] = local_sensitivity(f, x) == k && (side == Side::both || f[x] == (side == Side::one));
    for (std::uint32_t y = 0; domain[x] && y < x; ++y) {
      if (!domain[y]) continue;
      expected.hamming_sum += std::popcount(x ^ y);
      if (std::popcount(x ^ y) == 1) graph.edges.emplace_back(y, x);
    }
  }
  std::ranges::sort(graph.edges);
  expected.points = domain.count();
  expected.edges = graph.edges.size();
  EXPECT_EQ(sensitivity_domain(f, k, side), domain);
  EXPECT_EQ(sensitivity_graph(f, k, side).edges, graph.edges);
  EXPECT_EQ(domain_signature(f, k, side), expected);
  EXPECT_EQ(ordered_sensitivity_vector(f, side).count[k], expected.points);
}

TEST(SignatureTest, DomainsAndGraphsFollowTheirDefinitions) {
  Rng rng(3);
  for (unsigned n = 0; n <= 9; ++n) {
    const TruthTable f = reference::random_table(n, rng);
    for (unsigned k = 0; k <= n; ++k) {
      for (const Side side : {Side::zero, Side::one, Side::both})
        expect_domain_as_defined(f, k, side);
    }
  }
}

TEST(SignatureTest, CofactorsAndSymmetriesOfTwoAndsIntoAnOr) {
  const auto x = [](unsigned i) { return TruthTable::variable(5, i); };
  const TruthTable f = (x(0) & ~x(1)) | (x(2) & x(3)) | x(4);
  EXPECT_EQ(cofactor_signature(f), (std::vector<std::uint32_t>{7, 10, 10, 10, 10}));
  EXPECT_EQ(symmetry_signature(f), (std::vector<unsigned>{1, 2, 2}));
  EXPECT_EQ(higher_order_symmetry_signature(f),
            (std::vector<std::pair<unsigned, unsigned>>{{1, 0}, {2, 1}, {2, 1}}));
}

}  // namespace
}  // namespace boolmatch
