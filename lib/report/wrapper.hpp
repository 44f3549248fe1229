// Writes a match as Verilog, so that another tool can use it or check it.
#pragma once

#include <string>

#include "boolmatch/design.hpp"
#include "boolmatch/transform.hpp"

namespace boolmatch {

/// A module `G_from_F` with g's pins that computes g with one instance of the module `f.name`. An
/// empty name stands for "f" or "g". If f has no `module_outputs`, its module is written too. Pins
/// such as a[0], a[1] form a bus. The transform may be that of the padded functions.
std::string verilog_wrapper(const Design& f, const Design& g, const Transform& transform);

}  // namespace boolmatch
