#include "cliff_families.hpp"

#include <algorithm>
#include <bit>

#include "building_blocks.hpp"

namespace boolmatch::fuzz {
namespace {

constexpr unsigned widest_tied = 13;

}  // namespace

TruthTable flat_form(unsigned inputs, Rng& rng) {
  std::vector<TruthTable> x = variables(inputs);
  rng.shuffle(x);
  TruthTable f(inputs);
  for (; x.size() >= 4; x.resize(x.size() - 4)) {
    const std::span<const TruthTable> block = std::span(x).last(4);
    f ^= ((block[0] ^ block[1]) & (block[2] ^ block[3])) ^ block[0] ^ block[2];
  }
  for (const TruthTable& left_over : x) f ^= left_over;
  return f;
}

TruthTable flat_choice(unsigned inputs, Rng& rng) {
  if (inputs == 0) return uniform(0, rng);
  const TruthTable top = TruthTable::variable(inputs, inputs - 1);
  const TruthTable low = flat_form(inputs - 1, rng).padded(inputs);
  return (low & ~top) | (flat_form(inputs - 1, rng).padded(inputs) & top);
}

TruthTable tied_origins(unsigned inputs, Rng& rng) {
  return flat_choice(std::min(inputs, widest_tied), rng).padded(inputs);
}

Function tied_outputs(unsigned inputs, unsigned outputs, Rng& rng) {
  std::vector<TruthTable> tables(outputs);
  for (TruthTable& table : tables) {
    table = flat_form(std::min(inputs, widest_tied - 1), rng).padded(inputs);
  }
  return Function(std::move(tables));
}

Function bit_slices(unsigned inputs, unsigned outputs, Rng& rng) {
  const std::vector<TruthTable> x = variables(inputs);
  const unsigned shared = rng.below(std::min(inputs, 2U) + 1);
  const unsigned own = std::min(rng.between(1, 3), inputs - shared);
  const TruthTable slice = gate(shared + own, rng);
  std::vector<TruthTable> tables;
  TruthTable any(inputs);
  for (unsigned j = 0; j < outputs; ++j) {
    std::vector<TruthTable> arguments(x.begin(), x.begin() + shared);
    for (unsigned k = 0; k < own; ++k) {
      arguments.push_back(x[shared + (j * own + k) % (inputs - shared)]);
    }
    tables.push_back(compose(slice, arguments, inputs));
    if (j + 1 < outputs) any |= tables.back();
  }
  if (rng.one_in(3)) tables.back() = any;
  return Function(std::move(tables));
}

Function rotator(unsigned inputs, unsigned outputs, Rng& rng) {
  const unsigned selects = std::min(rng.between(1, 4), inputs / 3);
  const unsigned data = std::max(inputs - selects, 1U);
  std::vector<TruthTable> tables(outputs);
  for (unsigned j = 0; j < outputs; ++j) {
    tables[j] = tabulate(inputs, [&](std::uint32_t x) {
      return (x >> (selects + (j + x % (1U << selects)) % data)) & 1;
    });
  }
  return Function(std::move(tables));
}

Function decoder(unsigned inputs, unsigned outputs, Rng& rng) {
  const bool linear = !rng.one_in(3);
  std::vector<std::uint32_t> points = {0};
  std::vector<TruthTable> tables(outputs, TruthTable(inputs));
  for (unsigned j = 1; j < outputs; ++j) {
    const unsigned top = std::bit_floor(j);
    points.push_back(linear && j != top ? points[top] ^ points[j - top] : rng.below(1U << inputs));
  }
  for (unsigned j = 0; j < outputs; ++j) tables[j].set(points[j]);
  return Function(std::move(tables));
}

}  // namespace boolmatch::fuzz
