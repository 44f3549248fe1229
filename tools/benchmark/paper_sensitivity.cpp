// The paper's Figure 3, and its Algorithm 1 in three forms.
#include <bit>
#include <set>

#include "base/core/text.hpp"
#include "boolmatch/canonical.hpp"
#include "experiments.hpp"
#include "tables/signature/sensitivity.hpp"

namespace boolmatch::experiments {
namespace {

/// One character a point, every point in turn.
OrderedSensitivityVector naive_osv(const std::string& bits, unsigned inputs) {
  OrderedSensitivityVector vector;
  for (std::size_t x = 0; x < bits.size(); ++x) {
    unsigned local = 0;
    for (unsigned i = 0; i < inputs; ++i) local += bits[x] != bits[x ^ (std::size_t{1} << i)];
    ++vector.count[local];
  }
  return vector;
}

/// As the paper prints it: packed words, whose ones are taken off one by one. That gives the
/// 1-side.
OrderedSensitivityVector packed_osv1(const TruthTable& f) {
  OrderedSensitivityVector vector;
  const std::span<const Word> words = f.words();
  for (std::size_t w = 0; w < words.size(); ++w) {
    for (Word rest = words[w]; rest != 0; rest &= rest - 1) {
      const std::size_t x = 64 * w + std::countr_zero(rest);
      unsigned local = 0;
      for (unsigned i = 0; i < f.inputs(); ++i) {
        const std::size_t y = x ^ (std::size_t{1} << i);
        local += ~(words[y / 64] >> (y % 64)) & 1;
      }
      ++vector.count[local];
    }
  }
  return vector;
}

}  // namespace

void print_figure3() {
  print_header("Figure 3: the 14 classes of 3 inputs (2x3 stands for 2, 2, 2)",
               {"Smallest table", "s", "s¹", "Average", "OSV", "OSV¹"});
  std::set<TruthTable> forms;
  for (std::uint64_t word = 0; word < 256; ++word)
    forms.insert(smallest_form(TruthTable(3, word)).form[0]);
  for (const TruthTable& f : forms) {
    const SensitivityVectors vectors(f);
    print_row({f.hex(), concat(vectors[Side::both].sensitivity()),
               concat(vectors[Side::one].sensitivity()),
               concat(vectors[Side::both].average_sensitivity()), describe(vectors[Side::both]),
               describe(vectors[Side::one])});
  }
}

void compare_algorithm1(Rng& rng) {
  print_header("Algorithm 1 on random tables (the paper reports about 5× for packed over naive)",
               {"Inputs", "Naive µs", "Packed µs (1-side only)", "Ours µs (both sides)",
                "Packed over naive", "Ours over naive"});
  for (unsigned inputs = 6; inputs <= 16; inputs += 2) {
    const std::size_t count = std::size_t{1} << (21 - inputs);
    std::vector<TruthTable> tables(count);
    std::vector<std::string> strings(count);
    for (std::size_t t = 0; t < count; ++t) {
      tables[t] = random_table(inputs, rng);
      for (std::size_t x = 0; x < tables[t].size(); ++x) strings[t] += tables[t][x] ? '1' : '0';
    }
    std::vector<OrderedSensitivityVector> results(count);
    const auto microseconds = [&](Side side, const auto& compute) {
      const double seconds = seconds_for([&] {
        for (std::size_t t = 0; t < count; ++t) results[t] = compute(t);
      });
      for (std::size_t t = 0; t < count; ++t) {
        expect(results[t] == ordered_sensitivity_vector(tables[t], side), "the three forms agree");
      }
      return 1e6 * seconds / static_cast<double>(count);
    };
    const double naive =
        microseconds(Side::both, [&](std::size_t t) { return naive_osv(strings[t], inputs); });
    const double packed =
        microseconds(Side::one, [&](std::size_t t) { return packed_osv1(tables[t]); });
    const double ours = microseconds(
        Side::both, [&](std::size_t t) { return ordered_sensitivity_vector(tables[t]); });
    print_row({concat(inputs), figure(naive), figure(packed), figure(ours),
               figure(naive / packed) + "×", figure(naive / ours) + "×"});
  }
}

}  // namespace boolmatch::experiments
