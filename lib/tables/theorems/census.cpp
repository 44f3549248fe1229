// All NPN classes of a width, without the matcher. The upper half of a class's smallest table is
// itself the smallest of a class with one input less. That leaves few enough candidates to try
// every transform on each, and the transforms that keep a table give the size of its class.
#include <algorithm>
#include <array>
#include <numeric>
#include <stdexcept>

#include "base/core/contract.hpp"
#include "boolmatch/theorems.hpp"
#include "tables/theorems/definitions.hpp"

namespace boolmatch {
namespace {

using Bits = std::uint32_t;

constexpr std::array<Bits, max_census_inputs> input_is_1 = {0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0,
                                                            0xff00ff00, 0xffff0000};

/// Exchanges the points in `mask` with those `distance` above them.
struct Exchange {
  Bits mask = 0;
  unsigned distance = 0;

  Bits operator()(Bits table) const {
    const Bits differ = (table ^ table >> distance) & mask;
    return table ^ differ ^ differ << distance;
  }
};

/// Heap's algorithm: swaps that lead through all orders of the top `count` inputs. The top input
/// changes most often, which shows soonest that a table is not the smallest.
void add_swaps(unsigned count, unsigned inputs, std::vector<Exchange>& swaps) {
  for (unsigned round = 0; count > 1 && round < count; ++round) {
    add_swaps(count - 1, inputs, swaps);
    if (round + 1 == count) return;
    const unsigned low = inputs - count;
    const unsigned high = inputs - 1 - (count % 2 == 0 ? round : 0);
    swaps.push_back({input_is_1[low] & ~input_is_1[high], (1U << high) - (1U << low)});
  }
}

/// The number of transforms that keep `table`, or 0 if one makes it smaller.
unsigned stabiliser_if_smallest(Bits table, unsigned inputs, const std::vector<Exchange>& swaps) {
  const Bits all = ~Bits{0} >> (32 - (1U << inputs));
  const unsigned negations = 1U << inputs;
  std::array<Bits, 32> images{table};
  for (unsigned i = 0; i < inputs; ++i) {
    const Exchange negate{~input_is_1[i], 1U << i};
    for (unsigned k = 0; k < 1U << i; ++k) images[k + (1U << i)] = negate(images[k]);
  }
  unsigned keep = 0;
  for (const Exchange swap : swaps) {
    unsigned smaller = 0;
    for (unsigned k = 0; k < negations; ++k) {
      const Bits image = images[k] = swap(images[k]);
      smaller +=
          static_cast<unsigned>(image < table) + static_cast<unsigned>((image ^ all) < table);
      keep += static_cast<unsigned>(image == table) + static_cast<unsigned>((image ^ all) == table);
    }
    if (smaller != 0) return 0;
  }
  return keep;
}

std::vector<NpnClass> enumerate(unsigned inputs) {
  if (inputs == 0) return {{TruthTable(0), 2}};
  std::vector<Exchange> swaps(1);
  add_swaps(inputs, inputs, swaps);
  const std::uint64_t transforms = swaps.size() << (inputs + 1);
  const unsigned half = 1U << (inputs - 1);
  std::vector<NpnClass> classes;
  for (const NpnClass& upper : enumerate(inputs - 1)) {
    for (Bits lower = 0; lower >> half == 0; ++lower) {
      const Bits table = static_cast<Bits>(upper.smallest.words()[0]) << half | lower;
      if (const unsigned keep = stabiliser_if_smallest(table, inputs, swaps); keep != 0) {
        classes.push_back({TruthTable(inputs, table), transforms / keep});
      }
    }
  }
  return classes;
}

/// Burnside's lemma: the number of classes is the mean number of functions that a transform keeps.
/// Such a function is constant on each cycle of points or, if the output is negated, alternates.
std::uint64_t count_by_burnside(unsigned inputs) {
  const Transform straight = Transform::identity(inputs);
  std::vector<Wire> in(straight.in().begin(), straight.in().end());
  std::uint64_t kept = 0;
  std::uint64_t transforms = 0;
  do {
    for (unsigned negated = 0; negated >> inputs == 0; ++negated, transforms += 2) {
      for (unsigned i = 0; i < inputs; ++i) in[i].negated = (negated >> i & 1) != 0;
      const Transform transform(in, straight.out());
      std::vector<bool> seen(std::size_t{1} << inputs);
      unsigned cycles = 0;
      bool all_even = true;
      for (plain::Point start = 0; start < seen.size(); ++start) {
        unsigned length = 0;
        for (plain::Point x = start; !seen[x]; x = plain::wired_point(transform, x), ++length) {
          seen[x] = true;
        }
        cycles += length != 0;
        all_even &= length % 2 == 0;
      }
      kept += std::uint64_t{all_even ? 2U : 1U} << cycles;
    }
  } while (std::ranges::next_permutation(in, {}, &Wire::pin).found);
  return kept / transforms;
}

}  // namespace

std::vector<NpnClass> npn_census(unsigned inputs) {
  require(inputs <= max_census_inputs, "npn_census", "at most 5 inputs");
  std::vector<NpnClass> classes = enumerate(inputs);
  std::uint64_t functions = 0;
  for (const NpnClass& one : classes) functions += one.size;
  if (classes.size() != count_by_burnside(inputs) || functions != std::uint64_t{1}
                                                                      << (1U << inputs)) {
    throw std::logic_error("the census does not add up");
  }
  return classes;
}

}  // namespace boolmatch
