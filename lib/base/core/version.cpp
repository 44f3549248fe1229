#include "boolmatch/version.hpp"

namespace boolmatch {

std::string_view version() { return BOOLMATCH_VERSION; }

}  // namespace boolmatch
