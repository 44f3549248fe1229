// Bad text or files throw InputError. A call that breaks a stated precondition throws
// std::invalid_argument, whose message names the call. A message that points to a setting spells it
// `option "dont_cares"`, after the field, so that each face can put its own spelling there.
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

/// A call whose result cannot say "undecided", such as a reader, reached one of its `Limits`.
class BOOLMATCH_API LimitError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace boolmatch
