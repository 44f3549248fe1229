// Partners for a function: random transforms and near misses.
#include "building_blocks.hpp"
#include "generators.hpp"

namespace boolmatch::fuzz {
namespace {

std::vector<Wire> random_wires(unsigned pins, bool may_negate, Rng& rng) {
  std::vector<Wire> wires;
  wires.reserve(pins);
  for (const unsigned pin : rng.permutation(pins)) {
    wires.push_back({static_cast<std::uint16_t>(pin), may_negate && rng.coin()});
  }
  return wires;
}

// Keeps the number of ones, unless f is constant.
TruthTable with_point_moved(TruthTable f, Rng& rng) {
  const std::size_t from = rng.below(f.size());
  std::size_t to = rng.below(f.size());
  for (std::size_t left = f.size(); left > 0 && f[to] == f[from]; --left) to = (to + 1) % f.size();
  const bool value = f[from];
  f.set(to, value);
  f.set(from, !value);
  return f;
}

}  // namespace

Transform random_transform(Equivalence equivalence, unsigned inputs, unsigned outputs, Rng& rng) {
  const auto in = random_wires(inputs, equivalence != Equivalence::p, rng);
  return {in, random_wires(outputs, equivalence == Equivalence::npn, rng)};
}

TruthTable near_miss(const TruthTable& f, Rng& rng) {
  const unsigned inputs = f.inputs();
  if (inputs < 2 || rng.one_in(3)) return with_point_moved(f, rng);
  const std::vector<unsigned> pins = rng.permutation(inputs);
  const TruthTable x = TruthTable::variable(inputs, pins[0]);
  if (rng.one_in(4)) return f ^ (x & TruthTable::variable(inputs, pins[1]));

  // Negate one input, or swap two, in one cofactor only.
  std::vector<Wire> in(inputs);
  for (unsigned i = 0; i < inputs; ++i) in[i].pin = i;
  if (inputs > 2 && rng.coin()) {
    std::swap(in[pins[1]], in[pins[2]]);
  } else {
    in[pins[1]].negated = true;
  }
  return f ^ (x & (f ^ Transform(in, Transform::identity(0).out()).apply(f)));
}

Function near_miss(const Function& f, Rng& rng) {
  std::vector<TruthTable> tables(f.tables().begin(), f.tables().end());
  TruthTable& changed = tables[rng.below(tables.size())];
  // Rewiring one output alone keeps each output in its class.
  changed = tables.size() > 1 && rng.coin()
                ? random_transform(Equivalence::np, f.inputs(), 1, rng).apply(changed)
                : near_miss(changed, rng);
  return Function(std::move(tables));
}

}  // namespace boolmatch::fuzz
