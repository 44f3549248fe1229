// libFuzzer entry point for the Liberty reader.
#include "reader_checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  boolmatch::fuzz::check_library_reader("/**/", data, size);
  return 0;
}
