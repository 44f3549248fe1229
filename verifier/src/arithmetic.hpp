// Proves equal the bits of two words that are added up in different ways, such as two products.
#pragma once

#include "sweep.hpp"

namespace boolmatch::verifier {

// Whether the node is an XOR of three gates.
bool is_parity_gate(const Aig& gates, std::size_t node);

// Pairs of edges that are equal on all inputs. Each round samples anew, and tries harder.
std::vector<std::array<Edge, 2>> equal_words(const Miter& miter, std::size_t round,
                                             const Deadline& deadline);

}  // namespace boolmatch::verifier
