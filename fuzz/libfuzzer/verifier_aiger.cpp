// Feeds any bytes to the verifier's AIGER reader. Only its own Error may come out, and a circuit
// that it reads is never different from itself.
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "boolmatch/verifier.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace verifier = boolmatch::verifier;
  verifier::Record record;
  record.f_aiger.assign(data, data + size);
  // Binary inputs take no bytes, and millions of them would take the whole run.
  if (record.f_aiger.starts_with("aig")) {
    std::istringstream header(record.f_aiger.substr(3));
    std::size_t largest = 0;
    std::size_t inputs = 0;
    if (header >> largest >> inputs && inputs > 10'000) return 0;
  }
  record.g_aiger = record.f_aiger;
  record.claim = verifier::Claim::different;
  verifier::Options options;
  options.time_limit = std::chrono::milliseconds(100);
  try {
    if (verifier::check(record, options).verdict == verifier::Verdict::confirmed) std::abort();
  } catch (const verifier::Error&) {
    // Refusing malformed input is the right answer.
  }
  return 0;
}
