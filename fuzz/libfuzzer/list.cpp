// libFuzzer entry point for lists of tables and of pairs.
#include "table_checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  boolmatch::fuzz::check_list_reader("fuzz.txt", data, size);
  return 0;
}
