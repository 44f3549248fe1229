#include "boolmatch/error.hpp"

#include "base/core/text.hpp"

namespace boolmatch {
namespace {

std::string located(const std::string& file, std::size_t line, const std::string& cause) {
  if (file.empty()) return line == 0 ? cause : concat("line ", line, ": ", cause);
  return line == 0 ? concat(file, ": ", cause) : concat(file, ':', line, ": ", cause);
}

}  // namespace

InputError::InputError(const std::string& file, std::size_t line, const std::string& cause)
    : std::runtime_error(located(file, line, cause)), file_(file), line_(line), cause_(cause) {}

}  // namespace boolmatch
