// The cells that need no library: Yosys's gates and flops, and the LUTs, carry logic and flops of
// Xilinx, Lattice and Gowin FPGAs.
#pragma once

#include <optional>
#include <string>

#include "formats/hierarchy/parameters.hpp"
#include "formats/libraries/cell_text.hpp"

namespace boolmatch::formats {

/// The name to ask for below. Vendors give their cells one name and different pins, and
/// Yosys's LUT has any width.
std::string primitive_variant(const Netlist::Instance& instance);

/// A LUT's table is the instance's own, and is not taken from the parameters.
std::optional<CellText> lut_primitive(std::string_view name);
std::optional<CellText> gate_primitive(std::string_view name, Parameters& parameters);
std::optional<CellText> flop_primitive(std::string_view name, Parameters& parameters);

/// Names are parted by spaces, and each output is NAME=FORMULA.
CellText logic_cell(std::string_view inputs, std::string_view outputs,
                    std::string_view internals = {});

}  // namespace boolmatch::formats
