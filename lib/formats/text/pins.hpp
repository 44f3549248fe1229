// What all readers share: pin names, the choice of outputs, size limits and don't-cares.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "boolmatch/design.hpp"
#include "formats/text/scan.hpp"

namespace boolmatch::formats {

/// The most inputs, and the most outputs, that a file may declare.
inline constexpr std::size_t max_declared_pins = std::size_t{1} << 20;

/// A design that has names but no function yet. Empty names are filled and repeated ones are
/// numbered. If none was empty, they are also the ports of a module.
Design design_with_pins(std::vector<std::string> inputs, std::vector<std::string> outputs,
                        const Place& place);

/// Drops the names of all other inputs.
void keep_inputs(Design& design, std::span<const unsigned> kept);

/// The first few names in quotes, for a message.
std::string some_of(const std::vector<std::string>& names);

}  // namespace boolmatch::formats
