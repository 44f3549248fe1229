// The families of functions with one output. To add one, write a function and list it at the end.
#include <algorithm>
#include <array>
#include <bit>
#include <stdexcept>
#include <string>

#include "building_blocks.hpp"
#include "cliff_families.hpp"
#include "generators.hpp"

namespace boolmatch::fuzz {
namespace {

std::uint32_t any_point(unsigned inputs, Rng& rng) { return rng.below(std::size_t{1} << inputs); }

TruthTable sparse(unsigned inputs, Rng& rng) {
  TruthTable f(inputs);
  for (unsigned left = rng.below(2 * inputs + 2); left > 0; --left) f.set(any_point(inputs, rng));
  return f;
}

TruthTable balanced(unsigned inputs, Rng& rng) {
  TruthTable f = uniform(inputs, rng);
  const bool wanted = f.count_ones() < f.size() / 2;
  for (std::size_t ones = f.count_ones(); ones != f.size() / 2;) {
    const std::uint32_t point = any_point(inputs, rng);
    if (f[point] == wanted) continue;
    f.set(point, wanted);
    ones = wanted ? ones + 1 : ones - 1;
  }
  return f;
}

TruthTable self_dual(unsigned inputs, Rng& rng) {
  if (inputs == 0) return uniform(0, rng);
  const TruthTable half = rng.coin() ? uniform(inputs - 1, rng) : sparse(inputs - 1, rng);
  return tabulate(inputs, [&](std::uint32_t x) {
    return x < half.size() ? half[x] : !half[2 * half.size() - 1 - x];
  });
}

TruthTable symmetric(unsigned inputs, Rng& rng) {
  const std::uint64_t by_weight = rng.word();
  return tabulate(inputs, [&](std::uint32_t x) { return by_weight >> std::popcount(x) & 1; });
}

// Depends only on the number of ones in each of three sets of inputs.
TruthTable partly_symmetric(unsigned inputs, Rng& rng) {
  std::array<std::uint32_t, 3> sets{};
  for (unsigned i = 0; i < inputs; ++i) sets[rng.below(sets.size())] |= 1U << i;
  const TruthTable by_weights = uniform(15, rng);
  return tabulate(inputs, [&](std::uint32_t x) {
    std::size_t index = 0;
    for (const std::uint32_t set : sets) index = index * 32 + std::popcount(x & set);
    return by_weights[index];
  });
}

// Keeps its value under one or two random transforms: a union of their orbits.
TruthTable invariant(unsigned inputs, Rng& rng) {
  TruthTable f = sparse(inputs, rng);
  const Equivalence kind = rng.coin() ? Equivalence::p : Equivalence::np;
  std::vector<Transform> moves{random_transform(kind, inputs, 1, rng)};
  if (inputs <= 12 && rng.one_in(4)) moves.push_back(random_transform(kind, inputs, 1, rng));
  for (TruthTable before; before != f;) {
    before = f;
    for (Transform& move : moves) {
      f |= move.apply(f);
      // Squaring closes one cycle in a logarithmic number of steps.
      if (moves.size() == 1) move = move.then(move);
    }
  }
  return f;
}

TruthTable monomial(const std::vector<TruthTable>& x, unsigned degree, Rng& rng) {
  TruthTable product = rng.pick(x);
  for (; degree > 1; --degree) product &= rng.pick(x);
  return product;
}

TruthTable xor_rich(unsigned inputs, Rng& rng) {
  TruthTable f = linear_form(inputs, rng.coin() ? ~0U : any_point(inputs, rng));
  const auto x = variables(inputs);
  for (unsigned left = rng.below(inputs + 1); left > 0; --left) {
    f ^= monomial(x, rng.between(2, 4), rng);
  }
  return f;
}

// The XOR of all rotations of a few monomials.
TruthTable rotation_symmetric(unsigned inputs, Rng& rng) {
  TruthTable f(inputs);
  const auto x = variables(inputs);
  for (unsigned left = rng.between(1, 3); left > 0 && inputs > 0; --left) {
    const unsigned second = rng.below(inputs);
    const unsigned third = rng.below(inputs);
    for (unsigned i = 0; i < inputs; ++i) {
      f ^= x[i] & x[(i + second) % inputs] & x[(i + third) % inputs];
    }
  }
  return f;
}

TruthTable quadratic(unsigned inputs, Rng& rng) {
  TruthTable f(inputs);
  for (unsigned i = 0; i < inputs; ++i) {
    f ^= TruthTable::variable(inputs, i) & linear_form(inputs, any_point(i + 1, rng));
  }
  return f;
}

// Maiorana and McFarland's x . pi(y) + h(y). An odd input is added linearly.
TruthTable bent(unsigned inputs, Rng& rng) {
  const unsigned half = inputs / 2;
  std::vector<unsigned> pi = rng.permutation(1U << half);
  if (rng.one_in(3)) std::ranges::sort(pi);
  const TruthTable h = rng.coin() ? uniform(half, rng) : TruthTable(half);
  return tabulate(inputs, [&](std::uint32_t x) {
    const std::size_t y = (x >> half) & (pi.size() - 1);
    return (std::popcount(x & pi[y]) + h[y] + (x >> 2 * half)) & 1;
  });
}

// The indicator of a code with random parity checks, or with shifts of one check.
TruthTable linear_code(unsigned inputs, Rng& rng) {
  const unsigned checks = rng.between(inputs / 4, inputs - inputs / 4);
  const bool shifted = rng.coin();
  const std::uint32_t first = any_point(inputs - checks, rng) | 1U << (inputs - checks) | 1U;
  TruthTable violated(inputs);
  for (unsigned i = 0; i < checks; ++i) {
    violated |= linear_form(inputs, shifted ? first << i : any_point(inputs, rng));
  }
  return ~violated;
}

// A small function of XORs of the inputs, sometimes plus one more XOR.
TruthTable linear_forms(unsigned inputs, Rng& rng) {
  std::vector<TruthTable> forms(rng.between(1, std::clamp(inputs, 1U, 7U)));
  for (TruthTable& form : forms) form = linear_form(inputs, any_point(inputs, rng));
  TruthTable f = compose(gate(forms.size(), rng), forms, inputs);
  if (rng.coin()) f ^= linear_form(inputs, any_point(inputs, rng));
  return f;
}

// Random gates of two or three inputs. Each signal is used, and some are used again.
TruthTable circuit(unsigned inputs, Rng& rng) {
  if (inputs == 0) return uniform(0, rng);
  std::vector<TruthTable> open = variables(inputs);
  for (unsigned reuses = rng.below(inputs + 1); open.size() > 1;) {
    rng.shuffle(open);
    const unsigned fan_in = open.size() > 2 && rng.one_in(3) ? 3 : 2;
    TruthTable out = compose(gate(fan_in, rng), std::span(open).last(fan_in), inputs);
    const unsigned kept = reuses > 0 && rng.coin() ? 1 : 0;
    reuses -= kept;
    open.resize(open.size() - fan_in + kept);
    open.push_back(std::move(out));
  }
  return open.front();
}

// Copies of a small gate on disjoint inputs, sometimes with one odd copy, then the spare inputs.
std::vector<TruthTable> blocks(unsigned inputs, Rng& rng) {
  const auto x = variables(inputs);
  const unsigned width = rng.between(2, std::clamp(inputs / 2, 2U, 6U));
  const TruthTable usual = gate(width, rng);
  const TruthTable first = rng.one_in(3) ? gate(width, rng) : usual;
  std::vector<TruthTable> outputs;
  unsigned i = 0;
  for (; i + width <= inputs; i += width) {
    outputs.push_back(compose(i == 0 ? first : usual, std::span(x).subspan(i, width), inputs));
  }
  outputs.insert(outputs.end(), x.begin() + i, x.end());
  return outputs;
}

TruthTable product(unsigned inputs, Rng& rng) {
  const bool by_xor = rng.coin();
  TruthTable f(inputs);
  for (const TruthTable& block : blocks(inputs, rng)) f = by_xor ? f ^ block : f | block;
  return f;
}

TruthTable composition(unsigned inputs, Rng& rng) {
  const auto inner = blocks(inputs, rng);
  return compose(rng.coin() ? symmetric(inner.size(), rng) : gate(inner.size(), rng), inner,
                 inputs);
}

// True where some edge has both ends set.
TruthTable graph_cover(unsigned inputs, Rng& rng) {
  const auto x = variables(inputs);
  TruthTable f(inputs);
  for (const auto& [u, v] : regular_graph(inputs, rng)) f |= x[u] & x[v];
  return f;
}

TruthTable graph_quadratic(unsigned inputs, Rng& rng) {
  const auto x = variables(inputs);
  TruthTable f(inputs);
  for (const auto& [u, v] : regular_graph(inputs, rng)) f ^= x[u] & x[v];
  return f;
}

// One point for each edge.
TruthTable graph_points(unsigned inputs, Rng& rng) {
  TruthTable f(inputs);
  for (const auto& [u, v] : regular_graph(inputs, rng)) f.set(1U << u | 1U << v);
  return f;
}

TruthTable unused_inputs(unsigned inputs, Rng& rng) {
  if (inputs == 0) return uniform(0, rng);
  const unsigned used = inputs - rng.between(1, (inputs + 1) / 2);
  return rng.pick(families()).make(used, rng).padded(inputs);
}

constexpr auto all_families = std::to_array<Family>({
    {"uniform", uniform},
    {"sparse", sparse},
    {"balanced", balanced},
    {"self-dual", self_dual},
    {"symmetric", symmetric},
    {"partly-symmetric", partly_symmetric},
    {"rotation-symmetric", rotation_symmetric},
    {"invariant", invariant},
    {"xor-rich", xor_rich},
    {"quadratic", quadratic},
    {"bent", bent},
    {"linear-code", linear_code},
    {"linear-forms", linear_forms},
    {"circuit", circuit},
    {"product", product},
    {"composition", composition},
    {"graph-cover", graph_cover},
    {"graph-quadratic", graph_quadratic},
    {"graph-points", graph_points},
    {"unused-inputs", unused_inputs},
    {"tied-origins", tied_origins},
});

}  // namespace

std::span<const Family> families() { return all_families; }

const Family& family(std::string_view name) {
  for (const Family& known : all_families) {
    if (known.name == name) return known;
  }
  throw std::invalid_argument("no family is called " + std::string(name));
}

}  // namespace boolmatch::fuzz
