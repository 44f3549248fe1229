// Joins the connections of an instance to the ports of its type.
#pragma once

#include "formats/hierarchy/binding.hpp"

namespace boolmatch::formats {

/// Adds joints and contacts to `parent`, for one of the `copies` that an array of instances has.
void connect(BoundModule& parent, const Netlist::Instance& instance, const BoundModule& type,
             std::size_t copy, std::size_t copies);

}  // namespace boolmatch::formats
