#include "tables/theorems/cases.hpp"

#include <algorithm>

#include "base/core/contract.hpp"
#include "base/core/rng.hpp"
#include "tables/theorems/definitions.hpp"

namespace boolmatch {
namespace {

std::uint64_t table_count(unsigned inputs) { return std::uint64_t{1} << (1U << inputs); }

std::vector<Wire> straight_wires(unsigned inputs) {
  std::vector<Wire> wires(inputs);
  for (unsigned i = 0; i < inputs; ++i) wires[i].pin = i;
  return wires;
}

Transform transform_of(const std::vector<Wire>& in, bool negated = false) {
  const Wire out{0, negated};
  return {in, std::span(&out, 1)};
}

/// Negate x0, swap x0 and x1, rotate the inputs, and negate the output, as far as they apply.
std::vector<Transform> group_generators(unsigned inputs, Equivalence equivalence) {
  std::vector<Transform> generators;
  const auto add = [&](const auto& change) {
    std::vector<Wire> in = straight_wires(inputs);
    change(in);
    generators.push_back(transform_of(in));
  };
  if (inputs >= 1 && equivalence != Equivalence::p) add([](auto& in) { in[0].negated = true; });
  if (inputs >= 2) add([](auto& in) { std::swap(in[0], in[1]); });
  if (inputs >= 3) add([](auto& in) { std::ranges::rotate(in, in.begin() + 1); });
  if (equivalence == Equivalence::npn) {
    generators.push_back(transform_of(straight_wires(inputs), true));
  }
  return generators;
}

class Sampler {
 public:
  explicit Sampler(std::uint64_t seed) : rng_(seed) {}

  /// In turn: uniform, balanced, sparse, and an XOR of a few cubes.
  TruthTable function(unsigned inputs, unsigned sample) {
    TruthTable f(inputs);
    const unsigned kind = sample % 4;
    if (kind == 3) {
      for (unsigned term = 0; term < inputs; ++term) f ^= cube(inputs);
      return f;
    }
    std::size_t ones_left = f.size() / 2;
    for (std::size_t x = 0; x < f.size(); ++x) {
      const bool value =
          kind == 1 ? rng_.below(f.size() - x) < ones_left : rng_.below(kind == 0 ? 2 : 16) == 0;
      ones_left -= kind == 1 && value;
      f.set(x, value);
    }
    return f;
  }

  Transform transform(unsigned inputs, Equivalence equivalence) {
    std::vector<Wire> in = straight_wires(inputs);
    for (unsigned i = inputs; i-- > 0;) {
      std::swap(in[i], in[rng_.below(i + 1)]);
      in[i].negated = equivalence != Equivalence::p && rng_.below(2) == 0;
    }
    return transform_of(in, equivalence == Equivalence::npn && rng_.below(2) == 0);
  }

 private:
  TruthTable cube(unsigned inputs) {
    TruthTable product = ~TruthTable(inputs);
    for (unsigned literal = 0; literal < 3; ++literal) {
      product &= TruthTable::variable(inputs, rng_.below(inputs));
    }
    return product;
  }

  Rng rng_;
};

}  // namespace

std::vector<ClaimResult> check_claims(const std::vector<Claim>& claims, Equivalence equivalence,
                                      const TheoremOptions& options,
                                      std::span<const TruthTable> more) {
  require(
      options.exhaustive_inputs <= most_exhaustive_inputs && options.sampled_inputs <= max_inputs,
      "the theorem checker", "at most 4 exhaustive inputs and at most 24 sampled inputs");
  const unsigned widest =
      std::max(options.exhaustive_inputs, options.samples > 0 ? options.sampled_inputs : 0);
  require(widest > 0, "the theorem checker", "functions of at least one input to check");

  std::vector<ClaimResult> results;
  results.reserve(claims.size());
  unsigned last = widest;
  for (const TruthTable& f : more) last = std::max(last, f.inputs());
  for (const Claim& claim : claims) {
    const std::vector<std::uint64_t> zeros(std::min(last, claim.widest) + 1);
    results.push_back({claim.name, claim.statement, zeros, zeros});
  }
  const auto check = [&](const TruthTable& f, const Transform& transform) {
    const Case pair{f, plain::apply(transform, f)[0], transform};
    for (std::size_t c = 0; c < claims.size(); ++c) {
      if (f.inputs() > claims[c].widest) continue;
      ++results[c].cases[f.inputs()];
      if (claims[c].holds(pair)) continue;
      ++results[c].failures[f.inputs()];
      std::optional<Case>& smallest = results[c].counterexample;
      if (!smallest || f.inputs() < smallest->f.inputs()) smallest = pair;
    }
  };

  for (unsigned inputs = 0; inputs <= options.exhaustive_inputs; ++inputs) {
    const std::vector<Transform> generators = group_generators(inputs, equivalence);
    for (std::uint64_t word = 0; word < table_count(inputs); ++word) {
      for (const Transform& generator : generators) check(TruthTable(inputs, word), generator);
    }
  }
  Sampler sampler(options.seed);
  for (unsigned inputs = options.exhaustive_inputs + 1; inputs <= widest; ++inputs) {
    for (unsigned sample = 0; sample < options.samples; ++sample) {
      const TruthTable f = sampler.function(inputs, sample);
      check(f, sampler.transform(inputs, equivalence));
    }
  }
  for (const TruthTable& f : more) check(f, sampler.transform(f.inputs(), equivalence));
  return results;
}

std::vector<std::vector<TruthTable>> npn_classes(unsigned inputs) {
  const std::vector<Transform> generators = group_generators(inputs, Equivalence::npn);
  std::vector<std::vector<TruthTable>> classes;
  std::vector<bool> seen(table_count(inputs));
  for (std::uint64_t word = 0; word < seen.size(); ++word) {
    if (seen[word]) continue;
    seen[word] = true;
    std::vector<TruthTable>& orbit = classes.emplace_back(1, TruthTable(inputs, word));
    for (std::size_t next = 0; next < orbit.size(); ++next) {
      for (const Transform& generator : generators) {
        TruthTable image = plain::apply(generator, orbit[next])[0];
        if (seen[image.words()[0]]) continue;
        seen[image.words()[0]] = true;
        orbit.push_back(std::move(image));
      }
    }
    std::ranges::sort(orbit);
  }
  return classes;
}

}  // namespace boolmatch
