// What all readers share: pin names, the choice of outputs, size limits and don't-cares.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "boolmatch/design.hpp"
#include "formats/scan.hpp"

namespace boolmatch {

/// The most inputs, and the most outputs, that a file may declare.
inline constexpr std::size_t max_declared_pins = std::size_t{1} << 20;

/// A design that has names but no function yet. Empty names are filled and repeated ones are
/// numbered. If none was empty, they are also the ports of a module.
Design design_with_pins(std::vector<std::string> inputs, std::vector<std::string> outputs,
                        const Place& place);

/// The outputs that `options` asks for. Drops the names of the others.
std::vector<std::size_t> select_outputs(Design& design, const ReadOptions& options,
                                        const Place& place);

/// Drops the names of all other inputs.
void keep_inputs(Design& design, std::span<const unsigned> kept);

/// Refuses a design whose pins are more than a Function holds.
void check_size(const Design& design, const ReadOptions& options, const Place& place);

/// Refuses a design whose tables take too many operations on words to compute.
void check_work(std::uint64_t operations, const Place& place);

/// Gives `table` the chosen value on the points of `open`, or refuses them.
void fill_dont_cares(TruthTable& table, const TruthTable& open, const std::string& output,
                     DontCares choice, const Place& place);

}  // namespace boolmatch
