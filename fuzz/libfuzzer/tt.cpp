// libFuzzer entry point for ABC's binary .tt files.
#include "table_checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  boolmatch::fuzz::check_list_reader("fuzz.tt", data, size);
  return 0;
}
