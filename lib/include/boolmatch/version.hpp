#pragma once

#include <string_view>

#include "boolmatch/api.hpp"

namespace boolmatch {

/// The release of the library, such as "1.0.0".
BOOLMATCH_API std::string_view version();

}  // namespace boolmatch
