// From the modules of a file to one circuit.
#pragma once

#include <deque>

#include "formats/netlists/netlist.hpp"
#include "formats/readers.hpp"

namespace boolmatch::formats {

/// Picks the top module and flattens it. A type that the file does not define is looked up in the
/// request's libraries, and then among the built-in primitives.
ParsedCircuit elaborate(std::deque<Netlist> modules, const Input& input);

}  // namespace boolmatch::formats
