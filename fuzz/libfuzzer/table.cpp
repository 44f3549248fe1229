// libFuzzer entry point for the text of one table.
#include "table_checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size == 0) return 0;
  const boolmatch::fuzz::SpelledText input(data, size);
  try {
    boolmatch::fuzz::check_table(parse_table(input.text, input.spelling), input.spelling);
  } catch (const boolmatch::InputError&) {
    // Refusing malformed input is the right answer.
  }
  return 0;
}
