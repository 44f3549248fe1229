// Makes a flat netlist one in which each net has one driver and no gate depends on itself.
#pragma once

#include "formats/netlists/netlist.hpp"

namespace boolmatch::formats {

/// A variable that has an initial value and no driver keeps that value.
void tie_unassigned(Netlist& netlist);

/// Gives each of a net's several gates a net of its own, and joins those by a `resolve` gate.
void join_drivers(Netlist& netlist);

/// Adds an output for each bidirectional port that is driven. What the design reads there is its
/// own value, or the input's while it lets the port float. Needs one driver for each net.
void split_bidirectional_ports(Netlist& netlist);

/// Cuts each loop that an output or a flop depends on. The cuts do not depend on the order or the
/// spelling of the file, so that two netlists of one structure get the same.
void cut_loops(Netlist& netlist, Deadline& deadline);

}  // namespace boolmatch::formats
