// Circuits and checks that the tests of the circuit matcher share.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "oracle.hpp"

namespace boolmatch::blocks {

using Bus = std::vector<Signal>;

inline Bus add_bus(Circuit& circuit, const std::string& name, std::size_t width) {
  Bus bus;
  for (std::size_t i = 0; i < width; ++i)
    bus.push_back(circuit.add_input(name + std::to_string(i)));
  return bus;
}

inline Bus sum(Circuit& circuit, const Bus& a, const Bus& b) {
  Bus result;
  Signal carry;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const Signal unequal = circuit.differ(a[i], b[i]);
    result.push_back(circuit.differ(unequal, carry));
    carry = circuit.choose(unequal, carry, a[i]);
  }
  result.push_back(carry);
  return result;
}

inline Circuit adder(std::size_t width) {
  Circuit circuit;
  const Bus a = add_bus(circuit, "a", width);
  const Bus b = add_bus(circuit, "b", width);
  for (const Signal bit : sum(circuit, a, b))
    circuit.add_output(bit, "s" + std::to_string(circuit.outputs().size()));
  return circuit;
}

inline Circuit disguised(const Circuit& circuit, Equivalence equivalence = Equivalence::npn) {
  Rng rng(1);
  return circuit_fuzz::disguised(circuit, equivalence, rng);
}

inline Circuit faulty(const Circuit& circuit, std::size_t output, std::size_t rarity) {
  Rng rng(2);
  return circuit_fuzz::with_fault(circuit, output, rarity, rng);
}

inline CircuitMatchResult checked(const Circuit& f, const Circuit& g,
                                  const CircuitMatchOptions& options = {}) {
  CircuitMatchResult result = match(f, g, options);
  EXPECT_EQ(circuit_fuzz::complaint(f, g, options, result), "");
  return result;
}

inline std::vector<Lock> locks_in_order(unsigned pins) {
  std::vector<Lock> locks;
  for (unsigned i = 0; i < pins; ++i) locks.push_back({i, i});
  return locks;
}

}  // namespace boolmatch::blocks
