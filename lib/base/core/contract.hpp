// Preconditions of the public interface.
#pragma once

#include <stdexcept>
#include <string>

namespace boolmatch {

[[noreturn]] inline void throw_misuse(const char* call, const char* need) {
  throw std::invalid_argument(std::string(call) + " needs " + need);
}

inline void require(bool holds, const char* call, const char* need) {
  if (!holds) throw_misuse(call, need);
}

}  // namespace boolmatch
