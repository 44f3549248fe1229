// Feeds any bytes to the verifier as plain claims: as they are, and behind the first bytes of gzip,
// xz and UTF-16, so that each decoder is reached. Only its own Error may come out.
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <sstream>
#include <string>

#include "boolmatch/verifier.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace verifier = boolmatch::verifier;
  verifier::Options options;
  options.threads = 1;
  options.time_limit = std::chrono::milliseconds(100);
  for (const char* start : {"", "\x1f\x8b\x08", "\3757zXZ", "\xff\xfe", "\xfe\xff"}) {
    std::istringstream lines(std::string(start).append(data, data + size));
    try {
      verifier::check_stream(lines, "input", options);
    } catch (const verifier::Error&) {
      // Refusing malformed input is the right answer.
    }
  }
  return 0;
}
