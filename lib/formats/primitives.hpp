// The cells that need no library: Yosys's gates and flops, and the LUTs, carry logic and flops of
// Xilinx, Lattice and Gowin FPGAs.
#pragma once

#include <optional>
#include <string>

#include "formats/cell_text.hpp"

namespace boolmatch::formats {

/// The name to ask `primitive` for. Vendors give their LUTs one name and different pins, and
/// Yosys's has any width.
std::string primitive_variant(const Netlist::Instance& instance);

std::optional<CellText> primitive(const std::string& name);

}  // namespace boolmatch::formats
