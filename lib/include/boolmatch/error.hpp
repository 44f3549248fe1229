// Bad text or files throw InputError. A call that breaks a stated precondition throws
// std::invalid_argument, whose message names the call.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

#include "boolmatch/api.hpp"

namespace boolmatch {

/// `what()` reads "FILE:LINE: cause". An empty file or a line of 0 is left out.
class BOOLMATCH_API InputError : public std::runtime_error {
 public:
  InputError(const std::string& file, std::size_t line, const std::string& cause);
  explicit InputError(const std::string& cause) : InputError({}, 0, cause) {}

  const std::string& file() const { return file_; }
  std::size_t line() const { return line_; }
  const std::string& cause() const { return cause_; }

 private:
  std::string file_;
  std::size_t line_;
  std::string cause_;
};

}  // namespace boolmatch
