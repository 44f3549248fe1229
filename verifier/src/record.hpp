// From a line of JSON to a Record, and from a Record to the tables that it speaks of.
#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "boolmatch/verifier.hpp"
#include "table.hpp"

namespace boolmatch::verifier {

constexpr int max_inputs = 24;
constexpr std::size_t max_outputs = 4096;

// Two functions, and the transforms that may join them.
struct Problem {
  int inputs = 0;
  Equivalence equivalence = Equivalence::npn;
  std::vector<Table> f, g;
  // No pin is in two pairs.
  std::vector<std::pair<int, int>> locked_inputs, locked_outputs;
};

// Both throw Error. The first checks the syntax and the fields, the second their values.
Record parse_record(std::string_view json);
Problem problem_of(const Record& record);

}  // namespace boolmatch::verifier
