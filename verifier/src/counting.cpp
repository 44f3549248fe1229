// Colour refinement on the sets of inputs. Each step uses only sums over all sets or all points,
// so no colour depends on how the pins are numbered.
#include "counting.hpp"

#include <algorithm>
#include <set>
#include <span>

namespace boolmatch::verifier {
namespace {

Number sign(bool negative) { return negative ? -Number{1} : 1; }

// The same for v and -v, unless no transform can change the sign.
Number invariant_part(Number value, bool sign_is_fixed) {
  return sign_is_fixed ? value : std::min(value, -value);
}

// For each input in turn, calls step(without, with) on the entries of each two sets that differ in
// just that input. Large tables go half by half, to stay in the cache.
template <class Step>
void sweep(std::span<Number> values, const Deadline& deadline, const Step& step) {
  std::size_t half = 1;
  if (values.size() > 4096) {
    deadline.poll();
    half = values.size() / 2;
    sweep(values.first(half), deadline, step);
    sweep(values.last(half), deadline, step);
  }
  for (; half < values.size(); half *= 2) {
    for (std::size_t block = 0; block < values.size(); block += 2 * half) {
      for (std::size_t i = block; i < block + half; ++i) step(values[i], values[i + half]);
    }
  }
}

void walsh_transform(std::vector<Number>& values, const Deadline& deadline) {
  sweep(values, deadline, [](Number& without, Number& with) {
    const Number sum = without + with;
    with = without - with;
    without = sum;
  });
}

// A colour for each subset of an output's support, from the output and the members' colours.
std::vector<Number> colour_sets(const Side& side, const OutputGroup& group, const Colours& colours,
                                Effort effort, const Deadline& deadline) {
  const Table& table = group.on_support;
  Point negatable = 0;
  const auto never_negated = [&](Point set) { return (set & negatable) == 0; };
  std::vector<Number> sets(table.size());
  for (int i = 0; i < table.inputs(); ++i) {
    const int input = group.support[i];
    if ((side.never_negated & bit(input)) == 0) negatable |= bit(i);
    for (Point s = 0; s < bit(i); ++s) sets[s | bit(i)] = sets[s] + colours.of_input(input);
  }
  std::vector<Number> work = walsh_spectrum(table, deadline);
  for (Point s = 0; s < table.size(); ++s) {
    sets[s] = hash(sets[s], invariant_part(work[s], !group.negatable && never_negated(s)));
  }
  if (effort == Effort::quick) return sets;

  // Magnitudes miss the signs: all bent functions have the same. Weighted by their sets' colours,
  // the coefficients still obey the identity, so they transform back to a function of the points
  // that a transform moves and negates just as it does the table. The product of the two is only
  // moved, and so is any hash of it. Its spectrum thus obeys the identity, without the output.
  for (Point s = 0; s < table.size(); ++s) work[s] *= sets[s];
  walsh_transform(work, deadline);
  for (Point x = 0; x < table.size(); ++x) {
    work[x] = hash(work[x] * sign(table[x]), !group.negatable && table[x] ? 1 : 0);
  }
  walsh_transform(work, deadline);
  for (Point s = 0; s < table.size(); ++s) {
    sets[s] = hash(sets[s], invariant_part(work[s], never_negated(s)));
  }
  return sets;
}

// An output gets the sum of its sets' colours; an input or a pair that of the sets that hold it.
void refine(Colours& colours, const Side& side, Effort effort, const Deadline& deadline) {
  const int inputs = side.inputs();
  std::vector totals(inputs, std::vector<Number>(inputs));
  colours.whole = 0;
  for (std::size_t k = 0; k < side.groups.size(); ++k) {
    deadline.poll();
    const std::vector<int>& support = side.groups[k].support;
    std::vector<Number> sums = colour_sets(side, side.groups[k], colours, effort, deadline);
    sweep(sums, deadline, [](Number& without, const Number& with) { without += with; });
    colours.groups[k] = hash(colours.groups[k], sums[0]);
    colours.whole += colours.groups[k];
    for (int a = 0; a < std::ssize(support); ++a) {
      for (int b = 0; b < std::ssize(support); ++b) {
        totals[support[a]][support[b]] += hash(colours.groups[k], sums[bit(a) | bit(b)]);
      }
    }
  }
  for (int i = 0; i < inputs; ++i) {
    for (int j = 0; j < inputs; ++j) {
      colours.input_pairs[i][j] = hash(colours.input_pairs[i][j], totals[i][j]);
    }
    colours.whole += colours.of_input(i);
  }
}

std::size_t count_input_colours(const Colours& colours) {
  std::set<Number> distinct;
  for (std::size_t i = 0; i < colours.input_pairs.size(); ++i) {
    distinct.insert(colours.input_pairs[i][i]);
  }
  return distinct.size();
}

}  // namespace

Number hash(Number a, Number b) {
  Number h = a * 0x9e3779b97f4a7c15 + b + 1;
  for (int round = 0; round < 2; ++round) h = (h ^ (h >> 31)) * 0xd6e8feb86659fd93;
  return h ^ (h >> 32);
}

std::vector<Number> walsh_spectrum(const Table& table, const Deadline& deadline) {
  std::vector<Number> values(table.size());
  for (Point x = 0; x < table.size(); ++x) values[x] = sign(table[x]);
  walsh_transform(values, deadline);
  return values;
}

Colours colours_of(const Side& side, Effort effort, const Deadline& deadline,
                   const std::vector<int>& marked) {
  const std::size_t inputs = side.input_locks.size();
  Colours colours;
  colours.input_pairs.assign(inputs, std::vector<Number>(inputs));
  for (std::size_t i = 0; i < inputs; ++i) colours.input_pairs[i][i] = hash(side.input_locks[i], 0);
  for (std::size_t m = 0; m < marked.size(); ++m) {
    Number& colour = colours.input_pairs[marked[m]][marked[m]];
    colour = hash(colour, m + 1);
  }
  for (const OutputGroup& group : side.groups) {
    colours.groups.push_back(hash(group.lock, group.outputs.size()));
  }
  if (effort == Effort::none) return colours;
  for (std::size_t before = count_input_colours(colours);;) {
    refine(colours, side, effort, deadline);
    const std::size_t after = count_input_colours(colours);
    if (effort == Effort::quick || after <= before || after == inputs) break;
    before = after;
  }
  return colours;
}

}  // namespace boolmatch::verifier
