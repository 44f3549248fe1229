// libFuzzer entry point for the genlib reader.
#include "reader_checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  boolmatch::fuzz::check_library_reader("GATE one 0 O=CONST1;\n", data, size);
  return 0;
}
