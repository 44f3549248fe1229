#pragma once

#include "circuits/prove/prover.hpp"
#include "products.hpp"

namespace boolmatch::prove {

/// The spare inputs come last, and nothing reads them.
inline Miter miter_of(const products::Builds& builds, std::size_t spare_inputs = 0) {
  Miter miter{.circuit = with_inputs(builds.inputs + spare_inputs)};
  std::vector<Signal> nodes;
  for (Node node = 0; node <= builds.inputs; ++node) nodes.emplace_back(node);
  const auto of = [&](unsigned literal) { return nodes[literal / 2].negated_if(literal % 2 == 1); };
  for (const auto& [a, b] : builds.gates) nodes.push_back(miter.circuit.both(of(a), of(b)));
  for (std::size_t bit = 0; bit < builds.results[0].size(); ++bit)
    miter.claims.push_back({of(builds.results[0][bit]), of(builds.results[1][bit])});
  miter.tidy();
  Rng random(0);
  miter.patterns = {random_block(miter.circuit.inputs().size(), random)};
  return miter;
}

}  // namespace boolmatch::prove
