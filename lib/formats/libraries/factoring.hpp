// Libraries often multiply a cell's function out: an AND-OR-invert gate becomes a sum of products
// over pins that never meet in the cell. That hides the structure by which wide circuits are wired.
#pragma once

#include "formats/netlists/netlist.hpp"

namespace boolmatch::formats {

/// The gates from `first_gate` on compute `formula`, in order, and nothing else uses them. If they
/// read up to six nets, some twice, and ANDs and ORs that read each once would do, those replace
/// them; if none would, they get a `formula` gate. Returns the signal that then holds the function.
Signal factored(Netlist& netlist, std::size_t first_gate, Signal formula);

}  // namespace boolmatch::formats
