// The families of functions with several outputs.
#include <array>

#include "building_blocks.hpp"
#include "cliff_families.hpp"
#include "generators.hpp"

namespace boolmatch::fuzz {
namespace {

TruthTable any_table(unsigned inputs, Rng& rng) { return rng.pick(families()).make(inputs, rng); }

Function independent(unsigned inputs, unsigned outputs, Rng& rng) {
  std::vector<TruthTable> tables(outputs);
  for (TruthTable& table : tables) table = any_table(inputs, rng);
  return Function(std::move(tables));
}

// Equal, complementary and constant outputs.
Function repeated(unsigned inputs, unsigned outputs, Rng& rng) {
  std::vector<TruthTable> pool(rng.between(1, 3));
  for (TruthTable& table : pool) table = any_table(inputs, rng);
  if (rng.coin()) pool.emplace_back(inputs);
  std::vector<TruthTable> tables(outputs);
  for (TruthTable& table : tables) {
    table = rng.pick(pool);
    if (rng.coin()) table = ~table;
  }
  return Function(std::move(tables));
}

// Each output is the last one under a transform that rotates `outputs` inputs, or under any
// transform, so that symmetries permute the outputs.
Function orbit(unsigned inputs, unsigned outputs, Rng& rng) {
  Transform step = random_transform(Equivalence::npn, inputs, 1, rng);
  if (outputs <= inputs && !rng.one_in(4)) {
    std::vector<Wire> in(inputs);
    for (unsigned i = 0; i < inputs; ++i) {
      const bool rotated = i < inputs - inputs % outputs;
      in[i].pin = rotated ? i - i % outputs + (i + 1) % outputs : i;
    }
    step = Transform(in, step.out());
  }
  std::vector<TruthTable> tables{any_table(inputs, rng)};
  while (tables.size() < outputs) tables.push_back(step.apply(tables.back()));
  return Function(std::move(tables));
}

// One gate on each edge of a regular graph.
Function edge_gates(unsigned inputs, unsigned outputs, Rng& rng) {
  const std::vector<Edge> edges = regular_graph(inputs, rng);
  const auto x = variables(inputs);
  const TruthTable on_edge = gate(2, rng);
  std::vector<TruthTable> tables(outputs, TruthTable(inputs));
  for (unsigned j = 0; j < outputs && j < edges.size(); ++j) {
    tables[j] = compose(on_edge, std::array{x[edges[j].first], x[edges[j].second]}, inputs);
  }
  return Function(std::move(tables));
}

Function linear_map(unsigned inputs, unsigned outputs, Rng& rng) {
  std::vector<TruthTable> tables(outputs);
  for (TruthTable& table : tables) table = linear_form(inputs, rng.below(1U << inputs));
  return Function(std::move(tables));
}

// The low bits of the sum or the product of the two halves of the inputs.
Function arithmetic(unsigned inputs, unsigned outputs, Rng& rng) {
  const bool multiply = rng.coin();
  std::vector<TruthTable> tables(outputs);
  for (unsigned j = 0; j < outputs; ++j) {
    tables[j] = tabulate(inputs, [&](std::uint32_t x) {
      const std::uint32_t a = x >> inputs / 2;
      const std::uint32_t b = x & ((1U << inputs / 2) - 1);
      return (multiply ? a * b : a + b) >> j % 32 & 1;
    });
  }
  return Function(std::move(tables));
}

constexpr auto all_multi_output_families = std::to_array<MultiOutputFamily>({
    {"independent-outputs", independent},
    {"repeated-outputs", repeated},
    {"output-orbit", orbit},
    {"edge-gates", edge_gates},
    {"linear-map", linear_map},
    {"arithmetic", arithmetic},
    {"tied-outputs", tied_outputs},
    {"bit-slices", bit_slices},
    {"rotator", rotator},
    {"decoder", decoder},
});

}  // namespace

std::span<const MultiOutputFamily> multi_output_families() { return all_multi_output_families; }

}  // namespace boolmatch::fuzz
