// Which sinks of a circuit really depend on which sources, and in which direction.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "aig.hpp"

namespace boolmatch::verifier {

// What a sink was seen to do when a source went from 0 to 1.
enum Move : std::uint8_t { rises = 1, falls = 2, rises_and_falls = 3 };

// For each sink, its moves by source. Each has a witness.
using Moves = std::vector<std::map<int, std::uint8_t>>;

enum class Question {
  supports,   // a sink that can move with a source has some move for it
  unateness,  // it has every move that it can make
};

// Adds to `moves` until they answer the question. False if that took too much effort.
bool complete_moves(const Circuit& circuit, Question question, Moves& moves,
                    const Deadline& deadline);

}  // namespace boolmatch::verifier
