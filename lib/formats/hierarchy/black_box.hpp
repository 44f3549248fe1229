// A module or a cell that is left closed.
#pragma once

#include "formats/hierarchy/binding.hpp"

namespace boolmatch::formats {

/// The type with its parameters, as a text that is the same for the same values.
std::string box_type(const Netlist::Instance& instance);

/// Fills `model` with the ports of `open`, and with a flop for each of their bits. Returns the
/// contacts of its power pins.
std::vector<Contact> make_box(Netlist& model, const BoundModule& open, std::string type);

}  // namespace boolmatch::formats
