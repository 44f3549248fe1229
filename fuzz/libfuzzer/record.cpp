// Feeds any bytes to the verifier as a file of records. Only its own Error may come out.
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <sstream>
#include <string>

#include "boolmatch/verifier.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace verifier = boolmatch::verifier;
  std::istringstream lines(std::string(data, data + size));
  verifier::Options options;
  options.threads = 1;
  options.pure = size % 2 == 1;
  options.time_limit = std::chrono::milliseconds(100);
  try {
    verifier::check_stream(lines, "input", options);
  } catch (const verifier::Error&) {
    // Refusing malformed input is the right answer.
  }
  return 0;
}
