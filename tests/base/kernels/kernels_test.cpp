// Each kernel against a loop over points, on every target that this CPU has.
#include "base/kernels/kernels.hpp"

#include <gtest/gtest.h>

#include "base/core/access.hpp"
#include "reference.hpp"
#include "tables/canon/few_leaves.hpp"
#include "tables/canon/presort.hpp"

namespace boolmatch {
namespace {

using reference::random_table;
using reference::table_of;

class KernelTest : public testing::TestWithParam<const Kernels*> {
 protected:
  static constexpr unsigned widest = 12;
  const Kernels& kernel = *GetParam();
  Rng rng{7};

  PerInput<std::uint32_t> random_colours() {
    PerInput<std::uint32_t> colours{};
    for (std::uint32_t& colour : colours) colour = rng.below(1U << 31);
    return colours;
  }

  std::vector<std::uint32_t> spectrum_of(const TruthTable& f) const {
    std::vector<std::uint32_t> spectrum(f.size());
    kernel.walsh_spectrum(f.words().data(), f.inputs(), spectrum.data());
    return spectrum;
  }
};

std::uint32_t colour_sum(const PerInput<std::uint32_t>& colours, InputSet set) {
  return set == 0 ? 0 : colours[lowest_input(set)] + colour_sum(colours, set & (set - 1));
}

std::uint32_t with_sign(bool negative, std::uint32_t value) { return negative ? -value : value; }

TEST_P(KernelTest, CountsOnesCofactorsAndInfluences) {
  for (unsigned n = 0; n <= widest; ++n) {
    const TruthTable f = random_table(n, rng);
    std::uint32_t total = 0;
    PerInput<std::uint32_t> ones{}, edges{}, counted_ones{}, counted_edges{};
    for (InputSet x = 0; x < f.size(); ++x) {
      total += f[x];
      for (unsigned i = 0; i < n; ++i) {
        ones[i] += f[x] && contains(x, i);
        edges[i] += f[x] && !f[x ^ input_bit(i)];
      }
    }
    EXPECT_EQ(kernel.count_ones(f.words().data(), n), total);
    EXPECT_EQ(kernel.cofactor_counts(f.words().data(), n, counted_ones.data()), total);
    kernel.influences(f.words().data(), n, first_inputs(n), counted_edges.data());
    for (unsigned i = 0; i < n; ++i) {
      EXPECT_EQ(counted_ones[i], ones[i]) << n << " inputs, input " << i;
      EXPECT_EQ(counted_edges[i], edges[i]) << n << " inputs, input " << i;
    }
  }
}

TEST_P(KernelTest, PullsBackThroughAnyMap) {
  for (unsigned round = 0; round < 20 * (widest + 1); ++round) {
    const unsigned n = round % (widest + 1);
    const TruthTable f = random_table(n, rng);
    const CubeMap map = cube_map_of(fuzz::random_transform(Equivalence::np, n, 1, rng));
    const bool negate = round % 2 != 0;
    TruthTable result(n);
    kernel.pull_back(f.words().data(), n, map, negate, writable_words(result).data());
    ASSERT_EQ(result, table_of(n, [&](InputSet x) { return f[map(x)] != negate; }));
  }
}

TEST_P(KernelTest, FindsKeptSwapsAndSeesOneChangedBit) {
  for (unsigned n = 2; n <= 10; ++n) {
    for (unsigned pair = 0; pair < 2 * n * n; ++pair) {
      const unsigned i = pair % n, j = pair / n % n;
      const bool negated = pair >= n * n;
      if (i == j) continue;
      const CubeMap map = CubeMap::swap(i, j, negated);
      const TruthTable seed = random_table(n, rng);
      TruthTable f = table_of(n, [&](InputSet x) { return seed[std::min(x, map(x))]; });
      ASSERT_TRUE(kernel.keeps_swap(f.words().data(), n, i, j, negated));
      const InputSet x = rng.below(f.size());
      f.set(x, !f[x]);
      ASSERT_EQ(kernel.keeps_swap(f.words().data(), n, i, j, negated), map(x) == x);
    }
  }
}

TEST_P(KernelTest, FindsKeptShiftsAndSeesOneChangedBit) {
  for (unsigned round = 0; round < 10 * widest; ++round) {
    const unsigned n = 1 + round % widest;
    const InputSet shift = 1 + rng.below(first_inputs(n));
    const bool negate = rng.below(2) != 0;
    const TruthTable seed = random_table(n, rng);
    TruthTable f = table_of(
        n, [&](InputSet x) { return x < (x ^ shift) ? seed[x] : seed[x ^ shift] != negate; });
    ASSERT_TRUE(kernel.keeps_shift(f.words().data(), n, shift, negate));
    ASSERT_FALSE(kernel.keeps_shift(f.words().data(), n, shift, !negate));
    const InputSet x = rng.below(f.size());
    f.set(x, !f[x]);
    ASSERT_FALSE(kernel.keeps_shift(f.words().data(), n, shift, negate));
  }
}

TEST_P(KernelTest, CountsLocalSensitivities) {
  for (const unsigned n : {0, 1, 3, 5, 6, 7, 8, 9, 12, 17}) {
    // Parity with some noise reaches the highest sensitivities.
    const TruthTable f =
        table_of(n, [&](InputSet x) { return (std::popcount(x) % 2 == 1) != (rng.below(5) == 0); });
    std::vector<unsigned> local(f.size());
    SensitivityHistogram expected{}, histogram{};
    for (InputSet x = 0; x < f.size(); ++x) {
      for (unsigned i = 0; i < n; ++i) local[x] += f[x] != f[x ^ input_bit(i)];
      ++expected[f[x]][local[x]];
    }
    kernel.sensitivity_histogram(f.words().data(), n, histogram);
    EXPECT_EQ(histogram, expected);
    for (const unsigned k : {0U, n / 2, n, n + 1, n + 32}) {
      TruthTable domain(n);
      kernel.sensitivity_domain(f.words().data(), n, k, writable_words(domain).data());
      EXPECT_EQ(domain, table_of(n, [&](InputSet x) { return local[x] == k; }));
    }
  }
}

TEST_P(KernelTest, ComputesTheWalshSpectrum) {
  for (const unsigned n : {6, 7, 8, 9, 10, 11, 12, 13, 16}) {
    const TruthTable f = random_table(n, rng);
    const std::vector<std::uint32_t> spectrum = spectrum_of(f);
    for (unsigned sample = 0; sample < (n <= 13 ? 64 : 4); ++sample) {
      const InputSet u = n == 6 ? sample : rng.below(f.size());
      std::uint32_t sum = 0;
      for (InputSet x = 0; x < f.size(); ++x)
        sum += with_sign((f[x] + std::popcount(u & x)) % 2 != 0, 1);
      ASSERT_EQ(spectrum[u], sum);
    }
  }
}

TEST_P(KernelTest, SumsHashesOverSubsets) {
  for (unsigned n = 6; n <= widest; ++n) {
    const std::vector<std::uint32_t> spectrum = spectrum_of(random_table(n, rng));
    const PerInput<std::uint32_t> colours = random_colours();
    PerInput<std::uint32_t> expected{}, sums{};
    std::uint32_t total = 0;
    for (InputSet u = 0; u < spectrum.size(); ++u) {
      const std::uint32_t hash = scramble(spectrum[u] + 99 + colour_sum(colours, u));
      total += hash;
      for (unsigned i = 0; i < n; ++i) expected[i] += contains(u, i) ? hash : 0;
    }
    std::vector<std::uint32_t> scratch(spectrum.size() / 4);
    EXPECT_EQ(
        kernel.subset_sums(spectrum.data(), n, colours.data(), 99, sums.data(), scratch.data()),
        total);
    EXPECT_EQ(sums, expected);
  }
}

TEST_P(KernelTest, ScoresPoints) {
  for (const auto& [n, low] : {std::pair{6U, 6U}, {7, 6}, {8, 8}, {9, 7}, {9, 9}}) {
    const TruthTable f = random_table(n, rng);
    const std::vector<std::uint32_t> spectrum = spectrum_of(f);
    const PerInput<std::uint32_t> colours = random_colours();
    const bool negate = n % 2 == 0;
    std::vector<std::int32_t> scores(input_bit(low));
    const DroppedInputs dropped{n % 3, 77 * (n % 3)};
    kernel.point_scores(spectrum.data(), n, colours.data(), dropped, low,
                        negate ? f.words().data() : nullptr, scores.data());
    for (InputSet x = 0; x < scores.size(); ++x) {
      std::uint32_t sum = 0;
      for (InputSet u = 0; u < f.size(); ++u) {
        const auto value = static_cast<std::int32_t>(spectrum[u]);
        const auto hash = static_cast<std::int32_t>(
            scramble((std::abs(value) << dropped.count) + dropped.colour + colour_sum(colours, u)));
        if (value != 0)
          sum += with_sign((value < 0) != (std::popcount(u & x) % 2 != 0),
                           hash >> ((n + dropped.count) / 2 + 3));
      }
      ASSERT_EQ(static_cast<std::uint32_t>(scores[x]), with_sign(negate && f[x], sum));
    }
  }
}

TEST_P(KernelTest, SortsInputsStably) {
  for (unsigned round = 0; round < 250; ++round) {
    const unsigned n = round % 25;
    PerInput<std::int32_t> primary{}, secondary{};
    for (unsigned i = 0; i < max_dimension; ++i) {
      primary[i] = static_cast<std::int32_t>(rng.below(5)) - 2;
      secondary[i] = static_cast<std::int32_t>(rng.below(3));
    }
    const auto key = [&](unsigned i) { return std::pair(primary[i], secondary[i]); };
    PerInput<std::uint8_t> expected = CubeMap().source, order = expected;
    std::ranges::stable_sort(expected.begin(), expected.begin() + n, {}, key);
    InputSet starts = 1 | input_bit(n);
    for (unsigned p = 1; p < n; ++p)
      starts |= InputSet{key(expected[p - 1]) != key(expected[p])} << p;
    ASSERT_EQ(kernel.sort_inputs(primary, secondary, n, order.data()), starts);
    ASSERT_EQ(order, expected);
  }
}

TEST_P(KernelTest, FindsTheHighestKeys) {
  for (unsigned round = 0; round < 90; ++round) {
    const std::uint32_t count = input_bit(round % 9);
    std::vector<std::int32_t> keys(count + 8, -1);
    for (std::uint32_t at = 0; at < count; ++at)
      keys[at] = -1 - static_cast<std::int32_t>(rng.below(6));
    const std::int32_t highest = *std::max_element(keys.begin(), keys.begin() + count);
    ASSERT_EQ(kernel.highest_key(keys.data(), count), highest);
    const std::uint32_t avoided = rng.below(count) & 0x15;
    std::vector<std::uint32_t> expected, places(count);
    for (std::uint32_t at = 0; at < count; ++at) {
      if (keys[at] == highest && (at & avoided) == 0) expected.push_back(at);
    }
    places.resize(kernel.find_key(keys.data(), count, highest, avoided, places.data()));
    ASSERT_EQ(places, expected);
  }
}

TEST_P(KernelTest, ParsesHexAndRejectsEveryOtherByte) {
  for (unsigned n = 6; n <= 9; ++n) {
    const TruthTable f = random_table(n, rng);
    TruthTable parsed(n);
    const auto parses = [&](const std::string& text) {
      return kernel.parse_hex(text.data(), word_count(n), writable_words(parsed), 0);
    };
    ASSERT_TRUE(parses(f.hex()));
    EXPECT_EQ(parsed, f);
    for (int byte = 0; byte < 256; ++byte) {
      std::string text = f.hex();
      const std::size_t at = rng.below(text.size());
      text[at] = static_cast<char>(byte);
      ASSERT_EQ(parses(text), std::isxdigit(byte) != 0) << byte;
      if (std::isxdigit(byte) != 0) {
        EXPECT_EQ(parsed.hex()[at], std::tolower(byte));
      }
    }
  }
}

TEST_P(KernelTest, ParsesLinesOfHex) {
  for (const unsigned n : {6, 7, 9}) {
    std::string text;
    std::vector<Word> expected;
    for (unsigned line = 0; line < 3; ++line) {
      const TruthTable f = random_table(n, rng);
      text += f.hex() + '\n';
      expected.insert(expected.end(), f.words().begin(), f.words().end());
    }
    std::vector<Word> tables(expected.size());
    ASSERT_TRUE(kernel.parse_hex(text.data(), word_count(n), tables, text.size() / 3));
    EXPECT_EQ(tables, expected);
    text[text.size() / 2] = 'g';
    EXPECT_FALSE(kernel.parse_hex(text.data(), word_count(n), tables, text.size() / 3));
  }
}

TEST_P(KernelTest, SimulatesGates) {
  const std::vector<RowGate> gates = {{0, 2, 2}, {1, 4, 3}, {7, 3, 4}, {8, 5, 0}};
  for (const std::size_t words : {1, 3, 8, 21}) {
    std::vector<Word> rows(5 * words);
    for (Word& word : rows) word = rng.word();
    std::vector<Word> expected = rows;
    for (const RowGate& gate : gates) {
      for (std::size_t w = 0; w < words; ++w) {
        const auto value = [&](unsigned fanin) {
          return expected[fanin / 2 * words + w] ^ all_if(fanin % 2 != 0);
        };
        expected[gate.row * words + w] = value(gate.left) & value(gate.right);
      }
    }
    kernel.simulate_gates(gates, rows.data(), words);
    EXPECT_EQ(rows, expected);
  }
}

TEST_P(KernelTest, FindsTheLeastWordUnderFourInputs) {
  for (const Equivalence equivalence : {Equivalence::np, Equivalence::p}) {
    const std::vector<Transform> transforms = reference::all_transforms(equivalence, 4);
    for (unsigned round = 0; round < 20; ++round) {
      const TruthTable f(6, rng.word() >> (3 * round));
      Word least = ~Word{0};
      for (const Transform& transform : transforms) {
        const CubeMap map = cube_map_of(transform);
        least = std::min(least, table_of(6, [&](InputSet x) { return f[map(x)]; }).words()[0]);
      }
      ASSERT_EQ(kernel.least_under_four_inputs(f.words()[0], equivalence == Equivalence::np),
                least);
    }
  }
}

TEST_P(KernelTest, PresortsInLanesAsOneTableAtATime) {
  for (unsigned round = 0; round < 3 * (widest_in_lanes + 1); ++round) {
    const unsigned n = round / 3;
    const Equivalence equivalence = reference::equivalences[round % 3];
    std::vector<TruthTable> given;
    std::vector<Word> tables;
    for (const fuzz::Family& family : fuzz::families()) {
      given.push_back(fuzz::random_transform(equivalence, n, 1, rng).apply(family.make(n, rng)));
    }
    // These have the largest counts, biases and influences that a lane must hold.
    for (const InputSet read : {InputSet{0}, InputSet{1}, first_inputs(n)}) {
      for (const int value : {0, 1}) {
        given.push_back(
            table_of(n, [&](InputSet x) { return std::popcount(x & read) % 2 == value; }));
      }
    }
    for (const TruthTable& table : given) {
      tables.insert(tables.end(), table.words().begin(), table.words().end());
    }
    std::vector<LaneFacts> facts(given.size());
    kernel.presort_in_lanes(tables.data(), given.size(), n,
                            {equivalence != Equivalence::p, equivalence == Equivalence::npn},
                            facts.data());
    for (std::size_t t = 0; t < given.size(); ++t) {
      std::vector<Word> sorted(word_count(n));
      const PresortedTable alone = presort(kernel, given[t], equivalence, sorted.data());
      ASSERT_TRUE(std::equal(sorted.begin(), sorted.end(), &tables[t * sorted.size()]));
      for (unsigned p = 0; p < n; ++p)
        ASSERT_EQ(facts[t].order >> (4 * p) & 0xf, alone.map.source[p]);
      ASSERT_EQ(facts[t].origin(), alone.map.origin);
      ASSERT_EQ(facts[t].negated(), alone.negated);
      ASSERT_EQ(facts[t].starts(), alone.ties.starts);
      ASSERT_EQ(facts[t].unphased(), alone.ties.unphased);
      ASSERT_EQ(facts[t].free_polarity(), alone.traits.free_polarity);
      ASSERT_EQ(facts[t].settled(),
                alone.ties.unphased == 0 && !alone.traits.free_polarity &&
                    unlike_neighbours({n, alone.ties, {}}, sorted.data(), kernel) == 0);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(EveryTarget, KernelTest, testing::ValuesIn(supported_kernels()),
                         [](const auto& run) { return run.param->target; });

}  // namespace
}  // namespace boolmatch
