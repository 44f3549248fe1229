#include "tables/canon/cones.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "base/core/access.hpp"

namespace boolmatch {
namespace {

unsigned place_within(InputSet support, unsigned input) {
  return std::popcount(support & first_inputs(input));
}

/// Lists the support's inputs first, and then the others.
CubeMap support_first(InputSet support, unsigned inputs) {
  CubeMap map;
  std::stable_partition(map.source.begin(), map.source.begin() + inputs,
                        [&](unsigned input) { return contains(support, input); });
  return map;
}

/// Drops unused inputs from the top down, so that each one halves the work on the others.
Cone cone_of(const TruthTable& table, std::vector<Word>& scratch) {
  const Word* words = table.words().data();
  unsigned width = table.inputs();
  InputSet support = 0;
  InputSet unused_in_word = 0;
  for (unsigned input = width; input-- > 0;) {
    if (!kernels().keeps_shift(words, width, input_bit(input), false)) {
      support |= input_bit(input);
    } else if (input < word_inputs) {
      unused_in_word |= input_bit(input);
    } else if (--width > input) {
      scratch.resize(std::max(scratch.size(), table.words().size() / 2));
      const std::size_t run = word_count(input);
      for (std::size_t w = words == scratch.data() ? run : 0; w < word_count(width); ++w) {
        scratch[w] = words[w + (w & ~(run - 1))];
      }
      words = scratch.data();
    }
  }
  TruthTable rest(width, std::span(words, word_count(width)));
  if (unused_in_word == 0) return {support, std::move(rest)};
  rest = pulled_back(rest, support_first(~unused_in_word, width));
  const unsigned used = std::popcount(support);
  writable_words(rest).front() &= used_bits(used);
  return {support, TruthTable(used, rest.words().first(word_count(used)))};
}

}  // namespace

InputSet numbered_within(InputSet support, InputSet set) {
  InputSet places = 0;
  for (; set != 0; set &= set - 1) places |= input_bit(place_within(support, lowest_input(set)));
  return places;
}

bool Cones::kept_by_swap(unsigned i, unsigned j, bool negated) const {
  const auto uses_one = [&](const Cone& cone) {
    return contains(cone.support, i) != contains(cone.support, j);
  };
  const auto is_kept = [&](const Cone& cone) {
    return !contains(cone.support, i) ||
           kernels().keeps_swap(cone.table.words().data(), cone.table.inputs(),
                                place_within(cone.support, i), place_within(cone.support, j),
                                negated);
  };
  return std::ranges::none_of(outputs, uses_one) && std::ranges::all_of(outputs, is_kept);
}

Function Cones::spread() const {
  std::vector<TruthTable> tables;
  tables.reserve(outputs.size());
  for (const Cone& cone : outputs) {
    tables.push_back(pulled_back(cone.table.padded(inputs),
                                 support_first(cone.support, inputs).inverse(inputs)));
  }
  return Function(std::move(tables));
}

LockedPins Cones::locked_pins() const {
  LockedPins locked{locked_inputs, {}};
  for (unsigned j = 0; j < outputs.size(); ++j) {
    if (outputs[j].lock != 0) locked.outputs.push_back(j);
  }
  std::ranges::sort(locked.outputs, {}, [&](unsigned j) { return outputs[j].lock; });
  return locked;
}

Cones cones_of(std::span<const TruthTable> tables, const LockedPins& locked,
               const Deadline& deadline) {
  Cones cones{tables.front().inputs(), {}, locked.inputs};
  std::vector<Word> scratch;
  cones.outputs.reserve(tables.size());
  for (const TruthTable& table : tables) {
    deadline.check();
    cones.outputs.push_back(cone_of(table, scratch));
  }
  for (std::size_t l = 0; l < locked.outputs.size(); ++l) {
    cones.outputs[locked.outputs[l]].lock = static_cast<std::uint16_t>(l + 1);
  }
  return cones;
}

Arrangement arranged(const Cones& cones, const CubeMap& map, Equivalence equivalence) {
  std::vector<std::size_t> starts = {0};
  for (const Cone& cone : cones.outputs) {
    starts.push_back(starts.back() + 1 + cone.table.words().size());
  }
  std::vector<Word> unsorted(starts.back());
  Arrangement result;
  for (std::size_t j = 0; j < cones.outputs.size(); ++j) {
    const Cone& cone = cones.outputs[j];
    CubeMap local = CubeMap::translation(numbered_within(cone.support, map.origin & cone.support));
    InputSet support = 0;
    for (unsigned p = 0, place = 0; p < cones.inputs; ++p) {
      if (!contains(cone.support, map.source[p])) continue;
      support |= input_bit(p);
      local.source[place++] = static_cast<std::uint8_t>(place_within(cone.support, map.source[p]));
    }
    const bool negate =
        equivalence == Equivalence::npn && cone.lock == 0 && cone.table[local.origin];
    unsorted[starts[j]] = Word{cone.lock} << 32 | support;
    kernels().pull_back(cone.table.words().data(), cone.table.inputs(), local, negate,
                        &unsorted[starts[j] + 1]);
    result.outputs.push_back({static_cast<std::uint16_t>(j), negate});
  }
  const auto record = [&](Wire output) {
    return std::span(unsorted).subspan(starts[output.pin],
                                       starts[output.pin + 1] - starts[output.pin]);
  };
  std::ranges::stable_sort(result.outputs, std::ranges::lexicographical_compare, record);
  result.words.reserve(unsorted.size());
  std::span<Word> previous;
  for (const Wire output : result.outputs) {
    result.repeats.push_back(std::ranges::equal(record(output), previous));
    previous = record(output);
    result.words.insert(result.words.end(), previous.begin(), previous.end());
  }
  return result;
}

Function function_of_arrangement(unsigned inputs, std::span<const Word> words) {
  Cones cones{inputs, {}, {}};
  while (!words.empty()) {
    const auto support = static_cast<InputSet>(words.front());
    const unsigned used = std::popcount(support);
    cones.outputs.push_back({support, TruthTable(used, words.subspan(1, word_count(used)))});
    words = words.subspan(1 + word_count(used));
  }
  return cones.spread();
}

}  // namespace boolmatch
