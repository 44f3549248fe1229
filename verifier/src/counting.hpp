// The helper facts. For a set S of inputs, the Walsh coefficient W(S) counts the points where a
// function equals the XOR of S, less those where it does not. If a transform turns f into g and
// wires the set S of f to the set T of g, it pairs those points off, so
//
//     W_g(T) = W_f(S), negated once for each negation on an input in S or on the output.
//
// Every fact follows from this identity. None uses a theorem about sensitivity.
#pragma once

#include <cstdint>
#include <vector>

#include "deadline.hpp"
#include "side.hpp"

namespace boolmatch::verifier {

// Arithmetic is modulo 2^64, which holds the coefficients exactly.
using Number = std::uint64_t;

Number hash(Number a, Number b);

// W(S) for every S.
std::vector<Number> walsh_spectrum(const Table& table, const Deadline& deadline);

// Hashes that every allowed transform preserves: it wires a pin only to a pin of the same colour,
// and exists only if the colours of the wholes agree. A collision loses a fact; it never adds one.
struct Colours {
  Number whole = 0;
  std::vector<Number> groups;
  std::vector<std::vector<Number>> input_pairs;  // [i][i] is the colour of input i

  Number of_input(int input) const { return input_pairs[input][input]; }
};

enum class Effort {
  none,      // only what the problem states: the locks and the sizes of the groups
  quick,     // one pass over the magnitudes of the coefficients
  thorough,  // their signs too, until no more pins are told apart
};

// With `marked` inputs, it speaks only of transforms that wire the two sides' lists in order.
Colours colours_of(const Side& side, Effort effort, const Deadline& deadline,
                   const std::vector<int>& marked = {});

}  // namespace boolmatch::verifier
